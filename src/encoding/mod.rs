//! Keys and signatures as bytes. Every value has one encoding, and all others are refused.

mod codewords;
pub mod compact_key;
pub mod public_key;
pub mod secret_key;
pub mod signature;
