//! What can be wrong with the file of a signature or a hint, whatever was signed. It is asked once one has failed.

use std::ops::RangeInclusive;
use wave_sign::ParameterSet;

/// Signatures vary in length, by far less than this tenth.
pub fn sizes(set: ParameterSet) -> RangeInclusive<usize> {
    set.signature_bytes() * 9 / 10..=set.signature_bytes()
}

/// Why this is no signature of the set.
pub fn signature_flaw(file: &[u8], set: ParameterSet) -> Option<String> {
    let is_whole_for = |set: &ParameterSet| set.signature_length(file) == Ok(file.len());
    if is_whole_for(&set) {
        return None;
    }
    if let Some(other) = ParameterSet::all().filter(|other| other.has_digests()).find(is_whole_for) {
        return Some(format!("the signature file is for a key of {other}"));
    }
    // A signature's code tells where it ends, and one changed bit can move that end either way.
    let flaw = form_flaw(file).or_else(|| size_flaw(file, sizes(set))).unwrap_or_else(|| {
        if set.signature_length(file).is_ok() { "is too long or damaged" } else { "is cut short or damaged" }
    });
    Some(format!("the signature file {flaw}"))
}

/// Why this is no hint of the set.
pub fn hint_flaw(file: &[u8], set: ParameterSet) -> Option<String> {
    let flaw = form_flaw(file).or_else(|| size_flaw(file, set.hint_bytes()..=set.hint_bytes()))?;
    Some(format!("the hint file {flaw}"))
}

fn form_flaw(file: &[u8]) -> Option<&'static str> {
    // Without byte-order marks and the zeros of UTF-16, text is ASCII. Random bytes are all but never so.
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let text = marks.iter().find_map(|mark| file.strip_prefix(*mark)).unwrap_or(file);
    let characters = || text.iter().filter(|&&byte| byte != 0 && !byte.is_ascii_whitespace());
    if text.trim_ascii().is_empty() {
        Some("is empty")
    } else if characters().count() < 8 {
        None
    } else if characters().all(u8::is_ascii_hexdigit) {
        Some("is hexadecimal text. Decode it to bytes")
    } else if characters().all(|byte| byte.is_ascii_alphanumeric() || b"+/-_=".contains(byte)) {
        Some("is base64 text. Decode it to bytes")
    } else if characters().all(u8::is_ascii_graphic) {
        Some("is text, where bytes are needed")
    } else {
        None
    }
}

fn size_flaw(file: &[u8], sizes: RangeInclusive<usize>) -> Option<&'static str> {
    if file.len() < *sizes.start() {
        Some("is cut short")
    } else {
        (file.len() > *sizes.end()).then_some("is too long")
    }
}
