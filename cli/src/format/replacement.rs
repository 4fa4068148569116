//! Puts a secret key into its file anew, and keeps all else that the file holds.

use super::key_file::{Encoding, KeyFile};
use super::pem::{self, DASHES};
use super::problem::Problem;
use super::wrapping;
use memchr::memmem;
use std::ops::Range;
use wave_sign::pkcs8::der::Decode;
use wave_sign::pkcs8::der::pem::PemLabel;
use wave_sign::pkcs8::{EncryptedPrivateKeyInfoRef, LineEnding, PrivateKeyInfoRef, SecretDocument};

/// The PEM of a secret key, encrypted or not.
pub fn secret_pem(key: &SecretDocument, line_end: LineEnding) -> Result<Vec<u8>, Problem> {
    let is_encrypted = EncryptedPrivateKeyInfoRef::from_der(key.as_bytes()).is_ok();
    let label =
        if is_encrypted { EncryptedPrivateKeyInfoRef::PEM_LABEL } else { PrivateKeyInfoRef::PEM_LABEL };
    Ok(key.to_pem(label, line_end).map_err(|_| Problem::Damaged)?.as_bytes().to_vec())
}

/// `file` with `key` in place of its secret key.
pub fn replace_secret(file: &[u8], key: &SecretDocument) -> Result<Vec<u8>, Problem> {
    let old = KeyFile::parse(file)?;
    let splice = |place: Range<usize>, new: &[u8]| [&file[..place.start], new, &file[place.end..]].concat();
    let new = if old.encoding == Encoding::Der {
        // The secret key is first, unless the public half is.
        let start = old.public_half.as_ref().filter(|half| file.starts_with(half)).map_or(0, Vec::len);
        splice(start..start + old.bytes.len(), key.as_bytes())
    } else if let Some(block) = plain_secret_block(file) {
        let has_return = file[block.clone()].contains(&b'\r');
        splice(
            block,
            secret_pem(key, if has_return { LineEnding::CRLF } else { LineEnding::LF })?.trim_ascii_end(),
        )
    } else if old.public_half.is_none() && has_no_other_text(file) {
        secret_pem(key, LineEnding::LF)?
    } else {
        return Err(Problem::Embedded);
    };
    // The old file is about to go, so read the new one as its next user will.
    let is_right = |read: KeyFile| read.bytes == key.as_bytes() && read.public_half == old.public_half;
    if KeyFile::parse(&new).is_ok_and(is_right) { Ok(new) } else { Err(Problem::Embedded) }
}

/// Where the secret key's block is, if it stands on lines of its own with nothing quoted or escaped.
fn plain_secret_block(file: &[u8]) -> Option<Range<usize>> {
    [PrivateKeyInfoRef::PEM_LABEL, EncryptedPrivateKeyInfoRef::PEM_LABEL].into_iter().find_map(|label| {
        let (first_line, last_line) = (format!("-----BEGIN {label}-----"), format!("-----END {label}-----"));
        let end = memmem::find(file, last_line.as_bytes())?;
        let start = memmem::rfind(&file[..end], first_line.as_bytes())?;
        let body = &file[start + first_line.len()..end];
        let mut visible = Vec::new();
        pem::extend_visible(&mut visible, body);
        let is_unquoted = wrapping::unquote(&visible) == visible.trim_ascii_end();
        (is_unquoted && body.ends_with(b"\n")).then_some(start..end + last_line.len())
    })
}

/// Whether the file is one block, or base64 alone.
fn has_no_other_text(file: &[u8]) -> bool {
    let mut visible = Vec::new();
    pem::extend_visible(&mut visible, file);
    let text = wrapping::unquote(&visible);
    match memmem::find_iter(&text, DASHES).count() {
        0 => true,
        4 => text.starts_with(DASHES) && text.ends_with(DASHES),
        _ => false,
    }
}
