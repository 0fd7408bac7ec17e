//! Words that are too long for an unrolling.

mod acceleration;
mod dice;
mod loops;
mod simulation;
mod stepper;

pub use acceleration::ACCELERATION;
pub use simulation::SIMULATION;
