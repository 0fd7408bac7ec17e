//! Sorted formulas and terms, shared in one [`Store`].
//!
//! Equal expressions are one node, and no function here recurses on a formula's depth.

mod build;
mod interval;
mod layered;
mod names;
pub mod number;
mod op;
mod portable;
mod print;
mod signature;
mod size;
mod spelling;
mod store;
mod substitute;
mod traverse;

pub use interval::{End, Interval};
pub use names::Names;
pub use number::Number;
pub use op::{Arith, Compare, Look, Op, Temporal};
pub use portable::Portable;
pub use print::{Notation, Printer, quote_name};
pub use signature::{Moment, Slot, Sort, Symbol, SymbolId, Var};
pub use spelling::{PRIME_LETTERS, continues_name, is_plain_name};
pub use store::{Args, Expr, Has, Store};
pub use traverse::fold;

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<K> = rustc_hash::FxHashSet<K>;
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub type OrderedSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
