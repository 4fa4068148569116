//! What the bytes of key and password files mean. Nothing here touches a file, so that all of it can be fuzzed.

pub mod key_file;
pub mod password_file;

pub mod encryption;
mod pem;

pub mod problem;
