//! Bounds on a document, well above real use. `docs/limits.md` states them for users.

pub const DOCUMENT_BYTES: usize = 16 << 20;
/// Variables in scope at once. Evaluation recurses once per variable.
pub const VARIABLES_IN_SCOPE: usize = 100;
/// Nesting of `union`, `concat` and their kin, through names too.
pub const LANGUAGE_DEPTH: usize = 100;
/// Operands of a language once its names are unfolded.
pub const LANGUAGE_SIZE: usize = 10_000;
/// Errors reported at once.
pub const ERRORS: usize = 20;
/// Terms of `distinct` and of BLACK's `equal`, which are compared in pairs.
pub const PAIRWISE_TERMS: usize = 200;
/// Subterms visited while a VMT or Horn file is translated. `define-fun`s that call each other can make them many.
pub const IMPORT_WORK: usize = 20_000_000;
/// Bytes of the formulas that the translation builds.
pub const IMPORT_BYTES: usize = 200 << 20;
/// The size of a `scope`, whose axiom has a variable for each element.
pub const SCOPE: usize = 64;
/// Bytes of the copies that the uses of definitions with parameters make.
pub const DEFINITION_BYTES: usize = 200 << 20;
/// Conditions of `ite`s in one atom that have a quantifier or look at another step. Each doubles the atom.
pub const HARD_CONDITIONS: usize = 8;
/// A student's file.
pub const ANSWERS_BYTES: usize = 256 << 10;
/// The statements of one that has an error. Each is then read by itself, together with the sheet.
pub const ANSWERS_PIECES: usize = 500;
/// Of a temporal operator's bound, above and below the line: 30 digits always fit.
pub const BOUND_BITS: u64 = 256;
/// Signals of one bus in a TLSF file.
pub const BUS_WIDTH: usize = 4096;
/// The text of a strategy or a minimal automaton, which must still fit in a document with others.
pub const BLOCK_BYTES: usize = 8 << 20;
