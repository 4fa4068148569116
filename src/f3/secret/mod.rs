//! Constant-time code: only sizes steer a branch or an address.
//!
//! The one exception has `_vartime` in its name, and takes pivots that have been made public.

pub mod dot_product;
mod factor;
mod matrix;
mod matrix_product;
mod network;
mod permutation;
mod pivot;
mod sort;
mod swaps;
mod vector_product;

pub use factor::Factors;
pub use matrix::Matrix;
pub use matrix_product::Multiplier;
pub use permutation::{Permutation, SortedKeys};
pub use vector_product::{LaneSums, row_times};
