//! Tells the crate how it is optimized, which `cfg` alone cannot. `wiping_stack` and `unroll!` need to know.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized, optimized_for_size)");
    // RUSTFLAGS come after the profile's flags, so the last level in them wins.
    let flags = std::env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let from_flags = flags.rsplit_once("opt-level=").map(|(_, rest)| rest.to_owned());
    let level = from_flags.or(std::env::var("OPT_LEVEL").ok()).unwrap_or_default();
    if level.starts_with('0') {
        println!("cargo::rustc-cfg=unoptimized");
    }
    if level.starts_with(['s', 'z']) {
        println!("cargo::rustc-cfg=optimized_for_size");
    }
}
