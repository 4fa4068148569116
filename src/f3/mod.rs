//! Linear algebra over the field with three elements, in constant time unless a name says `_vartime`.

pub mod digit_order;
pub mod dot_product;
mod factor;
mod matrix;
mod matrix_product;
mod network;
pub mod packed_product;
pub mod packed_rows;
pub mod packing;
mod permutation;
mod pivot;
pub mod row_sum;
mod rows;
pub mod sliced;
mod sort;
mod swaps;
#[cfg(test)]
mod tests;
mod trit;
mod vector_product;

pub use crate::backend::Trits64;
pub use factor::Factors;
pub use matrix::Matrix;
pub use matrix_product::Multiplier;
pub use permutation::{Permutation, SortedKeys};
pub use rows::Rows;
pub use trit::{Trit, Vector, store_band, weight};
pub use vector_product::{LaneSums, row_times};
