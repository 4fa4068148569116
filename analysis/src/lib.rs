pub mod ideal;
pub mod laws;
mod numeric;
pub mod renyi;
