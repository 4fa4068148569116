//! Where an operation's random bytes come from, and what is made of them.

mod generator;
mod sample;
mod stream;

#[cfg(feature = "internals")]
pub use generator::Generator;
pub use generator::Source;
pub use sample::Sampler;
pub use stream::Random;
