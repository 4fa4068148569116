//! When to prepare a public key. `make headers` gives the OpenSSL provider the same figure.

/// From about this many verifications on, preparing saves more time than it takes. docs/performance.md has the times.
pub const PREPARE_FROM: usize = 16;
