//! The public key: the k rows of M, of r trits each, packed with nothing between rows.

use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::Rows;
use crate::f3::public::packed_rows;
use crate::params::Params;

pub fn encode_vartime(params: &Params, minus_r: &Rows) -> Result<Buffer<u8>> {
    let mut bytes = Buffer::zeros(params.public_key_bytes())?;
    write_vartime(&mut bytes, params, minus_r)?;
    Ok(bytes)
}

/// Fills `bytes`, which must be zeros of a public key's length.
pub fn write_vartime(bytes: &mut [u8], params: &Params, minus_r: &Rows) -> Result<()> {
    packed_rows::pack_vartime(bytes, minus_r, params.shape.k(), params.shape.r())
}

pub fn decode_vartime(params: &Params, bytes: &[u8]) -> Result<Rows> {
    packed_rows::unpack_vartime(bytes, params.shape.k(), params.shape.r())
}
