//! Carries SMT-LIB between `foltl-core` and z3.

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(any(target_arch = "wasm32", test))]
mod global_declarations;
#[cfg(not(target_arch = "wasm32"))]
mod native;

#[cfg(target_arch = "wasm32")]
pub use browser::{BrowserHost, WorkerServices};
#[cfg(not(target_arch = "wasm32"))]
pub use native::NativeHost;
