//! `libwave_verify`: the part of `wave.h` that needs no heap and no operating system. See docs/firmware.md.
//!
//! Its functions are `libwave`'s own files, and need of their callers what that library's do.
#![no_std]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

#[path = "../../libwave/src/compact.rs"]
mod compact;
#[path = "../../libwave/src/hasher.rs"]
mod hasher;
#[path = "../../libwave/src/set.rs"]
mod set;
#[path = "../../libwave/src/signature.rs"]
mod signature;
#[path = "../../libwave/src/state.rs"]
mod state;
#[path = "../../libwave/src/status.rs"]
mod status;
#[path = "../../libwave/src/stream.rs"]
mod stream;

mod runtime;
