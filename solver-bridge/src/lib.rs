//! Carries SMT-LIB between `foltl-core` and z3.

#[cfg(not(target_arch = "wasm32"))]
mod native;

#[cfg(not(target_arch = "wasm32"))]
pub use native::NativeHost;
