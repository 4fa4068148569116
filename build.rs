//! Tells the crate whether it is optimized, which `cfg` alone cannot. `wiping_stack` needs to know.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    // RUSTFLAGS come after the profile's flags, so the last level in them wins.
    let flags = std::env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let from_flags = flags.rsplit_once("opt-level=").map(|(_, rest)| rest.to_owned());
    if from_flags.or(std::env::var("OPT_LEVEL").ok()).is_some_and(|level| level.starts_with('0')) {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
