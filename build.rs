//! A release build embeds the profiles. The compiler watches the files that it has read, but would miss a new one.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Any other build reads them at run time.
    if std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        println!("cargo::rerun-if-changed=profiles");
    }
}
