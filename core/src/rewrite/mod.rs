//! Transformations of formulas that keep their meaning.

mod bounds;
mod conditions;
mod counting;
mod divisors;
mod equalities;
mod equivalences;
mod factor;
mod finite;
mod ground;
mod implications;
mod infinite;
mod linear;
mod looks;
mod miniscope;
mod monodic;
mod nnf;
mod stratification;
mod temporal;

pub use bounds::{Lowered, lower_bounds, lower_bounds_for};
pub use conditions::lift_conditions;
pub use divisors::positive_divisors;
pub use equalities::eliminate_by_equalities;
pub use equivalences::restore_equivalences;
pub use factor::factor;
pub use finite::simplify_finite;
pub use ground::{Grounder, expand_quantifiers};
pub use implications::as_implications;
pub use infinite::simplify_infinite;
pub use linear::tidy_comparisons;
pub use looks::Looks;
pub use miniscope::{dependent_existential, is_epr, separate};
pub use monodic::{make_monodic, non_monodic_parts, skolemize, skolemize_across_time};
pub use nnf::{Nnf, Polarity, negate, negate_skeleton, nnf, polarities};
pub use stratification::unstratified;
pub use temporal::quantifiers_into_time;
