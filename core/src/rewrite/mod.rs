//! Transformations of formulas that keep their meaning.

mod conditions;
mod counting;
mod divisors;
mod equivalences;
mod factor;
mod ground;
mod linear;
mod looks;
mod miniscope;
mod monodic;
mod nnf;
mod temporal;

pub use conditions::lift_conditions;
pub use divisors::positive_divisors;
pub use equivalences::restore_equivalences;
pub use factor::factor;
pub use ground::{Grounder, expand_quantifiers};
pub use linear::tidy_comparisons;
pub use looks::Looks;
pub use miniscope::{dependent_existential, is_epr, separate};
pub use monodic::{make_monodic, non_monodic_parts, skolemize};
pub use nnf::{Nnf, Polarity, negate, negate_skeleton, nnf, polarities};
pub use temporal::simplify_temporal;
