//! A graph for Graphviz.

use super::{Graph, GraphEdge, GraphKind};
use crate::text::one_line;
use std::fmt::Write;

/// With longer lines in its labels a graph runs downwards: sideways it would be too wide, and loops would cross them.
const SHORT_LINE: usize = 20;
/// So does a minimal automaton with more states, since guards are wider than they are high.
const SHORT_CHAIN: usize = 4;

impl Graph {
    /// The graph in the DOT language. In the SVG that Graphviz makes of it, node `i` has the id `node-i`, edge `i` the
    /// id `edge-i`, and the arrow into an initial node the id `start-i`.
    pub fn to_dot(&self) -> String {
        let labels = self.nodes.iter().map(|node| &node.label).chain(self.edges.iter().map(|edge| &edge.label));
        let is_wordy = labels.flat_map(|label| label.lines()).any(|line| line.chars().count() > SHORT_LINE);
        let has_short_names = matches!(self.kind, GraphKind::Minimal | GraphKind::Strategy);
        let is_long = has_short_names && self.nodes.len() > SHORT_CHAIN;
        let (direction, other_side) = if is_wordy || is_long { ("TB", "w") } else { ("LR", "s") };
        let mut dot = format!(
            "digraph automaton {{\n  rankdir={direction}\n  graph [fontname=\"Helvetica\", fontsize=11, pad=0.2]\n  \
             node [shape=box, style=rounded, margin=\"0.16,0.06\", fontname=\"Helvetica\", fontsize=12]\n  \
             edge [fontname=\"Helvetica\", fontsize=11]\n",
        );
        if has_short_names {
            dot += "  graph [ranksep=0.2]\n  node [shape=circle, margin=0.02, width=0.3, height=0.3]\n";
        }
        if !self.notes.is_empty() {
            _ = writeln!(dot, "  label={}", quoted(&self.notes.join("\n")));
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let border = if node.accepting { ", peripheries=2" } else { "" };
            _ = writeln!(dot, "  n{index} [id=\"node-{index}\", label={}{border}]", quoted(&node.label));
            if node.initial {
                _ = writeln!(
                    dot,
                    "  s{index} [shape=point, style=invis]\n  s{index} -> n{index} [id=\"start-{index}\"]"
                );
            }
        }
        // Loops take turns between two sides of their node, or one would run through the label of another.
        let mut is_side_taken = vec![false; self.nodes.len()];
        for (index, GraphEdge { from, to, label }) in self.edges.iter().enumerate() {
            let turns = from == to && is_side_taken[*from];
            is_side_taken[*from] ^= from == to;
            let ports = if turns { format!(", tailport={other_side}, headport={other_side}") } else { String::new() };
            // Graphviz sets a label so close to a vertical edge that a leading `¬` is lost in it.
            let label =
                if has_short_names && direction == "TB" { format!("\u{a0}\u{a0}{label}") } else { label.clone() };
            _ = writeln!(dot, "  n{from} -> n{to} [id=\"edge-{index}\", label={}{ports}]", quoted(&label));
        }
        dot + "}\n"
    }
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted string.
pub fn quoted(label: &str) -> String {
    let escape = |line| one_line(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", label.split('\n').map(escape).collect::<Vec<_>>().join("\\n"))
}
