//! A public key's fingerprint: the SHA3-256 of its bytes, whole or in pieces.

use crate::error::{Error, Result};
use sha3::digest::common::hazmat::SerializableState;
use sha3::{Digest, Sha3_256};

pub type Fingerprint = [u8; 32];

/// A hash that is under way, as plain bytes: Keccak's state, and the place in its block.
pub type SavedHash = [u8; 201];

pub fn of(public_key: &[u8]) -> Fingerprint {
    Sha3_256::digest(public_key).into()
}

pub fn start() -> SavedHash {
    Sha3_256::new().serialize().into()
}

pub fn update(saved: &mut SavedHash, piece: &[u8]) -> Result<()> {
    let mut hash = restore(saved)?;
    hash.update(piece);
    *saved = hash.serialize().into();
    Ok(())
}

pub fn finish(saved: &SavedHash) -> Result<Fingerprint> {
    Ok(restore(saved)?.finalize().into())
}

fn restore(saved: &SavedHash) -> Result<Sha3_256> {
    Sha3_256::deserialize(saved.into()).map_err(|_| Error::State)
}
