//! Invariants by abstract interpretation: a union of convex polyhedra, each with its congruences.

mod analysis;
mod cone;
mod describe;
mod lattice;
mod order;
mod partition;
mod polyhedra;
mod program;
mod region;
mod transfer;
mod vector;

pub use polyhedra::POLYHEDRA;
