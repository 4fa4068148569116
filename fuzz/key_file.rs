//! The command's readers of key and password files never panic, and text reads the same in UTF-16.
#![no_main]

#[allow(dead_code)]
#[path = "../cli/src/format/mod.rs"]
mod format;

use format::key_file::{Collector, Encoding, Key, KeyFile, START_BYTES, signing_key};
use format::problem::Problem;

fn read(file: &[u8]) -> Result<KeyFile, Problem> {
    let (start, rest) = file.split_at(file.len().min(START_BYTES));
    let mut collector = Collector::new(start, Some(file.len() as u64))?;
    rest.chunks(1000).try_for_each(|piece| collector.push(piece))?;
    collector.finish()
}

/// Any 32 bytes under this tag are a key. Generating it would take nearly all of the fuzzer's time.
fn is_seed(octets: &[u8]) -> bool {
    matches!(octets, [0x80, 32, seed @ ..] if seed.len() == 32)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(password) = format::password_file::first_line(data) {
        assert!(!password.iter().any(|byte| b"\0\r\n".contains(byte)));
    }
    format::signature_file::from_text(data);
    let _ = format::hex::parse_digest(&String::from_utf8_lossy(data));
    let Ok(file) = read(data) else { return };
    if file.encoding == Encoding::Pem {
        let wide: Vec<u8> = [0xFF, 0xFE].into_iter().chain(data.iter().flat_map(|&byte| [byte, 0])).collect();
        assert_eq!(read(&wide).unwrap().key().err(), file.key().err());
    }
    match file.key() {
        Ok(Key::Secret(info)) if is_seed(info.private_key.as_bytes()) => {}
        Ok(Key::Secret(info)) => drop(signing_key(info)),
        Ok(Key::Encrypted(info)) => drop(format::encryption::Affordable::new(info)),
        _ => {}
    }
});
