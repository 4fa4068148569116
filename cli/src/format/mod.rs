//! What the bytes of files and passwords mean. Nothing here touches a file, so that all of it can be fuzzed.

pub mod replacement;

pub mod key_file;
pub mod old_prompt;
pub mod password_file;
pub mod signature_file;

pub mod encryption;
mod shape;

pub mod pem;
mod wrapping;

pub mod hex;
pub mod problem;
