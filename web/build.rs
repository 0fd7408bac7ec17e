//! Sets the engine's memory limits.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        // As much stack as a native main thread has.
        println!("cargo::rustc-link-arg-bin=engine=-zstack-size={}", 8 << 20);
        // An allocation that fails ends one worker; a browser that runs out of memory ends the tab.
        println!("cargo::rustc-link-arg-bin=engine=--max-memory={}", 1536 << 20);
    }
}
