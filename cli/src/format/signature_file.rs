//! The file of a signature or a hint: a signature as text, and what can be wrong with either, whatever was signed.

use super::{pem, wrapping};
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD};
use base64::{Engine, alphabet};
use std::ops::RangeInclusive;
use wave_sign::ParameterSet;

/// One line of base64.
pub fn to_text(signature: &[u8]) -> Vec<u8> {
    (STANDARD.encode(signature) + "\n").into_bytes()
}

/// The bytes that a file holds as base64, however that is wrapped or quoted. It takes the alphabet of URLs too, and
/// needs no padding.
pub fn from_text(file: &[u8]) -> Option<Vec<u8>> {
    // A web page adds its own quotation marks and spaces.
    let is_typeset = |text: &str| text.chars().all(|c| c.is_ascii() || !c.is_alphanumeric());
    let is_text = characters(file).all(u8::is_ascii_graphic) || str::from_utf8(file).is_ok_and(is_typeset);
    if !is_text || characters(file).all(u8::is_ascii_hexdigit) {
        return None;
    }
    let mut visible = Vec::new();
    pem::extend_visible(&mut visible, file);
    let decode = |text: &[u8]| {
        let to_standard = |byte| match byte {
            b'-' => b'+',
            b'_' => b'/',
            _ => byte,
        };
        let mut text: Vec<u8> = wrapping::unquote(text).into_iter().map(to_standard).collect();
        while text.pop_if(|byte| *byte == b'=').is_some() {}
        GeneralPurpose::new(&alphabet::STANDARD, NO_PAD).decode(text).ok()
    };
    decode(&visible).or_else(|| decode(&wrapping::from_quoted_printable(&visible)))
}

/// Without byte-order marks, spaces and the zeros of UTF-16, text is ASCII. Random bytes are all but never so.
fn characters(file: &[u8]) -> impl Iterator<Item = &u8> {
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let text = marks.iter().find_map(|mark| file.strip_prefix(*mark)).unwrap_or(file);
    text.iter().filter(|&&byte| byte != 0 && !byte.is_ascii_whitespace())
}

/// Signatures vary in length, by far less than this tenth.
pub fn sizes(set: ParameterSet) -> RangeInclusive<usize> {
    set.signature_bytes() * 9 / 10..=set.signature_bytes()
}

/// Whether these bytes have the form of a signature of the set, with nothing after it.
pub fn is_whole(bytes: &[u8], set: ParameterSet) -> bool {
    set.signature_length(bytes) == Ok(bytes.len())
}

/// Why this is no signature of the set.
pub fn signature_flaw(file: &[u8], set: ParameterSet) -> Option<String> {
    if is_whole(file, set) {
        return None;
    }
    if let Some(other) = ParameterSet::all().find(|&other| other.has_digests() && is_whole(file, other)) {
        return Some(format!("the signature file is for a key of {other}"));
    }
    // A signature's code tells where it ends, and one changed bit can move that end either way.
    let flaw = form_flaw(file, "is text, but not whole base64")
        .or_else(|| size_flaw(file, sizes(set)))
        .unwrap_or_else(|| {
            if set.signature_length(file).is_ok() {
                "is too long or damaged"
            } else {
                "is cut short or damaged"
            }
        });
    Some(format!("the signature file {flaw}"))
}

/// Why this is no hint of the set.
pub fn hint_flaw(file: &[u8], set: ParameterSet) -> Option<String> {
    let flaw = form_flaw(file, "is text, where bytes are needed")
        .or_else(|| size_flaw(file, set.hint_bytes()..=set.hint_bytes()))?;
    Some(format!("the hint file {flaw}"))
}

fn form_flaw(file: &[u8], if_text: &'static str) -> Option<&'static str> {
    let count = characters(file).count();
    if count == 0 && !file.starts_with(&[0]) {
        Some("is empty")
    } else if count < 8 {
        None
    } else if characters(file).all(u8::is_ascii_hexdigit) {
        Some("is hexadecimal text. Decode it to bytes")
    } else {
        characters(file).all(u8::is_ascii_graphic).then_some(if_text)
    }
}

fn size_flaw(file: &[u8], sizes: RangeInclusive<usize>) -> Option<&'static str> {
    if file.len() < *sizes.start() {
        Some("is cut short")
    } else {
        (file.len() > *sizes.end()).then_some("is too long")
    }
}
