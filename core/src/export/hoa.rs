//! The Hanoi Omega-Automata format. As in Spot, the accepting states of an automaton on finite words have the mark 0.

use super::listed::Listing;
use crate::budget::{Limited, Stop};
use crate::dfa::{atoms_of, is_control};
use crate::logic::{Expr, Map, Op, OrderedSet, Store};
use crate::text::one_line;
use std::fmt::Write;

/// A longer subformula of a guard gets an alias, or shared ones could make the text exponentially long.
const MAX_LABEL: usize = 2000;

pub fn write(Listing { document, store, block, play, notes, .. }: &mut Listing) -> Limited<String> {
    if block.starts.len() > 1 || block.trans != Expr::TRUE {
        let reason = "HOA has no place for a strategy that remembers numbers or depends on the domains; try `json`";
        return Err(Stop::GaveUp(reason.into()));
    }
    let guards: Vec<Expr> = block.transitions.iter().map(|transition| transition.guard).collect();
    let mut atoms = OrderedSet::default();
    if play.is_some() {
        let propositions: Vec<_> =
            document.symbols.iter().filter(|&&symbol| store.symbol(symbol).is_proposition()).collect();
        atoms.extend(propositions.into_iter().map(|symbol| store.nullary(symbol.now())));
    }
    let mut used = atoms_of(store, &guards);
    used.sort_unstable();
    atoms.extend(used);
    let name = |&atom: &Expr| match store.as_nullary(atom) {
        Some(slot) => quoted(&store.symbol(slot.symbol).name),
        None => quoted(&store.print(atom)),
    };
    let mut text = format!(
        "HOA: v1\nname: {}\nStates: {}\nStart: 0\nAP: {}",
        quoted(&block.name),
        block.locations.len(),
        atoms.len()
    );
    atoms.iter().for_each(|atom| _ = write!(text, " {}", name(atom)));
    let has_marks = play.is_none() || block.accepting.contains(&false);
    text += if has_marks { "\nacc-name: Buchi\nAcceptance: 1 Inf(0)\n" } else { "\nacc-name: all\nAcceptance: 0 t\n" };
    _ = writeln!(
        text,
        "properties: trans-labels explicit-labels state-acc{}",
        if play.is_none() { " deterministic" } else { "" }
    );
    match play {
        Some((game, strategy)) => {
            let is_own =
                |&symbol: &_| document.symbols.contains(&symbol) && game.owner(store, symbol) == strategy.player;
            let controlled = atoms.iter().enumerate().filter(|&(_, &atom)| store.symbols(&[atom]).iter().any(is_own));
            _ = writeln!(
                text,
                "controllable-AP:{}",
                String::from_iter(controlled.map(|(index, _)| format!(" {index}")))
            );
        }
        None => notes.iter().for_each(|note| _ = writeln!(text, "note: {}", quoted(note))),
    }
    let labels = labels(store, &guards, &atoms, &mut text);
    text += "--BODY--\n";
    let mut transitions = block.transitions.iter().peekable();
    for (state, name) in block.locations.iter().enumerate() {
        _ = writeln!(
            text,
            "State: {state} {}{}",
            quoted(name),
            if has_marks && block.accepting[state] { " {0}" } else { "" }
        );
        while let Some(transition) = transitions.next_if(|transition| transition.from == state) {
            _ = writeln!(text, "[{}] {}", labels[&transition.guard], transition.to);
        }
    }
    Ok(text + "--END--\n")
}

/// The label of each guard. The aliases that they need are added to `header`.
fn labels(store: &Store, guards: &[Expr], atoms: &OrderedSet<Expr>, header: &mut String) -> Map<Expr, String> {
    let mut labels: Map<Expr, String> = Map::default();
    for node in store.postorder(guards, |node| is_control(store, node)) {
        let operand =
            |&arg: &Expr| if labels[&arg].contains(' ') { format!("({})", labels[&arg]) } else { labels[&arg].clone() };
        let operands: Vec<String> =
            if is_control(store, node) { store.args(node).iter().map(operand).collect() } else { Vec::new() };
        let mut label = match store.op(node) {
            Op::True => "t".into(),
            Op::False => "f".into(),
            Op::Not => format!("!{}", operands[0]),
            Op::And => operands.join(" & "),
            Op::Or => operands.join(" | "),
            Op::Implies => format!("!{} | {}", operands[0], operands[1]),
            Op::Iff => format!("({0} & {1}) | (!{0} & !{1})", operands[0], operands[1]),
            _ => atoms.get_index_of(&node).unwrap_or_default().to_string(),
        };
        if label.len() > MAX_LABEL {
            _ = writeln!(header, "Alias: @a{} {label}", node.index());
            label = format!("@a{}", node.index());
        }
        labels.insert(node, label);
    }
    labels
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
}
