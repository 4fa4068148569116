//! Finds the key in PEM text, as people keep it.
//!
//! Only the visible ASCII characters count. Dropping all other bytes undoes line ends, indentation, wrapping,
//! byte-order marks and UTF-16 at one stroke. RustCrypto's own reader takes only RFC 7468's strict form.
//!
//! The text may be secret. Each test here gives one answer for all of base64's characters, so it shows only
//! the layout, and `base64ct` is constant-time.

use super::problem::Problem;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use base64ct::{Base64, Encoding};
use std::ops::Range;

const DASHES: &[u8] = b"-----";

/// The labels, without their spaces, of the blocks that may hold a Wave key.
const KEY_LABELS: [&str; 3] = [PUBLIC_LABEL, "PRIVATEKEY", "ENCRYPTEDPRIVATEKEY"];
const PUBLIC_LABEL: &str = "PUBLICKEY";

/// How other labels start, and what they hold.
const FOREIGN_LABELS: [(&str, &str); 6] = [
    ("RSA", "an RSA key"),
    ("DSA", "a DSA key"),
    ("EC", "an elliptic-curve key"),
    ("OPENSSH", "an OpenSSH key"),
    ("PGP", "an OpenPGP file"),
    ("CERTIFICATE", "a certificate"),
];

/// Appends the visible ASCII characters of `piece`.
pub fn extend_visible(text: &mut Vec<u8>, piece: &[u8]) {
    // As signed numbers, the bytes beyond ASCII are below the space too.
    for run in piece.split(|&byte| byte as i8 <= b' ' as i8) {
        text.extend_from_slice(run);
    }
}

/// Decodes the one key among these visible characters.
pub fn decode(text: &[u8]) -> Result<Vec<u8>, Problem> {
    let (label, body) = find_key(text)?;
    let body = &text[body];
    // A public key has megabytes and no secret, so it takes the decoder that uses a table.
    if label == PUBLIC_LABEL {
        return STANDARD.decode(body).map_err(|_| Problem::Damaged);
    }
    let mut der = vec![0; body.len() / 4 * 3];
    let length = Base64::decode(body, &mut der).map_err(|_| Problem::Damaged)?.len();
    der.truncate(length);
    Ok(der)
}

fn find_key(text: &[u8]) -> Result<(&'static str, Range<usize>), Problem> {
    let mut found = None;
    let mut problem = Problem::NotAKey;
    let mut position = 0;
    while let Some(dash) = next_dash(text, position) {
        position = dash + 1;
        let Some(rest) = text[dash..].strip_prefix(b"-----BEGIN") else { continue };
        let Some(label) = KEY_LABELS.iter().find(|label| starts_with_label(rest, label)) else {
            let foreign = FOREIGN_LABELS.iter().find(|(start, _)| rest.starts_with(start.as_bytes()));
            if let (Some((_, what)), Problem::NotAKey) = (foreign, &problem) {
                problem = Problem::Foreign(what.to_string());
            }
            continue;
        };
        let start = text.len() - rest.len() + label.len() + DASHES.len();
        let end = next_dash(text, start).unwrap_or(text.len());
        position = end;
        if !text[end..].strip_prefix(b"-----END").is_some_and(|rest| starts_with_label(rest, label)) {
            // Either the key has lost its end, or this is prose that quotes a first line.
            problem = Problem::Cut;
        } else if found.replace((*label, start..end)).is_some() {
            return Err(Problem::SeveralKeys);
        }
    }
    found.ok_or(problem)
}

fn starts_with_label(text: &[u8], label: &str) -> bool {
    text.strip_prefix(label.as_bytes()).is_some_and(|rest| rest.starts_with(DASHES))
}

fn next_dash(text: &[u8], from: usize) -> Option<usize> {
    memchr::memchr(b'-', &text[from..]).map(|offset| from + offset)
}
