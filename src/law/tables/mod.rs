//! The laws of the shipped sets, as `make laws` writes them.

#[rustfmt::skip]
mod level_1;
#[rustfmt::skip]
mod level_3;
#[rustfmt::skip]
mod level_5;
#[rustfmt::skip]
mod paper;

pub use level_1::LAWS as LEVEL_1;
pub use level_3::LAWS as LEVEL_3;
pub use level_5::LAWS as LEVEL_5;
pub use paper::LAWS as PAPER;
