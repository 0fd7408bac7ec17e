//! Diagrams as formulas that can be read: cut into conjunctions and disjunctions wherever they allow it.

use super::atoms::is_control;
use super::translate::connective;
use super::{Diagram, Diagrams, Machine, Variable};
use crate::budget::Limited;
use crate::logic::{Args, Expr, Map, Op, Store, fold};
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeSet;

pub struct Guards {
    atoms: Map<Variable, Expr>,
    shapes: Map<Diagram, Shape>,
    formulas: Map<Diagram, Expr>,
}

#[derive(Clone, Copy)]
enum Shape {
    Junction(Op),
    /// The first variable, and the diagrams for its two values.
    Cases,
}

impl Guards {
    /// In the user's terms.
    pub fn new(store: &mut Store, machine: &Machine) -> Guards {
        let atoms = machine.letter.iter().map(|(&atom, &variable)| (variable, store.in_users_terms(atom))).collect();
        Guards { atoms, ..Guards::over_pieces(machine) }
    }

    /// Over the machine's own atoms.
    pub fn over_pieces(machine: &Machine) -> Guards {
        let atoms = machine.letter.iter().map(|(&atom, &variable)| (variable, atom)).collect();
        Guards { atoms, shapes: Map::default(), formulas: Map::default() }
    }

    /// `guard` mentions no latch.
    pub fn formula(&mut self, store: &mut Store, diagrams: &mut Diagrams, guard: Diagram) -> Limited<Expr> {
        let needs = |(diagrams, shapes): &mut (&mut Diagrams, &mut Map<Diagram, Shape>), diagram: Diagram| {
            if diagram.is_constant() {
                return SmallVec::new();
            }
            let (shape, parts) = if let Some((upper, lower)) = factors(diagrams, diagram) {
                (Shape::Junction(Op::And), smallvec![upper, lower])
            } else if let Some((upper, lower)) = factors(diagrams, !diagram) {
                (Shape::Junction(Op::Or), smallvec![!upper, !lower])
            } else {
                let (low, high) = diagrams.branches(diagram, diagrams.top(diagram));
                (Shape::Cases, smallvec![low, high])
            };
            shapes.insert(diagram, shape);
            parts
        };
        let mut context = (diagrams, &mut self.shapes);
        fold(&mut context, guard, &mut self.formulas, needs, |(diagrams, shapes), diagram, parts| {
            Ok(match shapes.get(&diagram) {
                None => Expr::truth(diagram == Diagram::TRUE),
                Some(&Shape::Junction(op)) => store.junction(op, parts.iter().copied()),
                Some(Shape::Cases) => {
                    let top = diagrams.top(diagram);
                    let (atom, (low, high)) = (self.atoms[&top], diagrams.branches(diagram, top));
                    if low == !high { store.iff(atom, parts[1]) } else { store.choose(atom, parts[1], parts[0]) }
                }
            })
        })
    }
}

/// The other way: `formula` as a diagram over the variables of its atoms.
pub fn diagram_of(
    store: &Store,
    diagrams: &mut Diagrams,
    formula: Expr,
    variable_of: impl Fn(Expr) -> Variable,
    known: &mut Map<Expr, Diagram>,
) -> Limited<Diagram> {
    let needs = |_: &mut Diagrams, node| match store.op(node) {
        op @ (Op::And | Op::Or) => store.operands(op, node).into(),
        _ if is_control(store, node) => store.parts(node).1,
        _ => Args::new(),
    };
    fold(diagrams, formula, known, needs, |diagrams, node, parts| {
        if is_control(store, node) {
            connective(diagrams, store.op(node), parts)
        } else {
            Ok(diagrams.literal(variable_of(node)))
        }
    })
}

/// Two diagrams whose conjunction is `diagram`, if all its paths to true pass through one inner node.
fn factors(diagrams: &mut Diagrams, diagram: Diagram) -> Option<(Diagram, Diagram)> {
    let (mut frontier, mut above) = (BTreeSet::from([(diagrams.top(diagram), diagram)]), Vec::new());
    let lower = loop {
        let (top, node) = frontier.pop_first()?;
        if frontier.is_empty() && node != diagram {
            break node;
        }
        above.push(node);
        for branch in <[Diagram; 2]>::from(diagrams.branches(node, top)) {
            if branch == Diagram::TRUE {
                return None;
            }
            if branch != Diagram::FALSE {
                frontier.insert((diagrams.top(branch), branch));
            }
        }
    };
    let mut rebuilt = Map::from_iter([(lower, Diagram::TRUE), (Diagram::FALSE, Diagram::FALSE)]);
    for node in above.into_iter().rev() {
        let top = diagrams.top(node);
        let (low, high) = diagrams.branches(node, top);
        rebuilt.insert(node, diagrams.node(top, rebuilt[&low], rebuilt[&high]));
    }
    Some((rebuilt[&diagram], lower))
}
