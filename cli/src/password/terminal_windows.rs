//! Asks at the Windows console, which gives characters and not bytes.

use std::io;

pub fn exists() -> bool {
    true
}

pub fn ask(question: &str) -> io::Result<Vec<u8>> {
    rpassword::prompt_password(question).map(String::into_bytes)
}
