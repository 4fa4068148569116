//! Figures that follow from a set's parameters.

pub mod attacks_2023;
pub mod hash_bias;
pub mod paper;
