//! A graph for Graphviz.

use super::{Graph, one_line};
use crate::logic::Map;
use std::fmt::Write;

/// With longer lines in its labels a graph runs downwards: sideways it would be too wide, and loops would cross them.
const SHORT_LINE: usize = 20;

impl Graph {
    /// The graph in the DOT language. In the SVG that Graphviz makes of it, node `i` has the id `node-i`, edge `i` the
    /// id `edge-i`, and the arrow into an initial node the id `start-i`.
    pub fn to_dot(&self) -> String {
        let labels = self.nodes.iter().map(|node| &node.label).chain(self.edges.iter().map(|edge| &edge.label));
        let is_wordy = labels.flat_map(|label| label.lines()).any(|line| line.chars().count() > SHORT_LINE);
        let direction = if is_wordy { "TB" } else { "LR" };
        let mut dot = format!(
            "digraph automaton {{\n  rankdir={direction}\n  graph [fontname=\"Helvetica\", fontsize=11]\n  \
             node [shape=box, style=rounded, fontname=\"Helvetica\", fontsize=12]\n  \
             edge [fontname=\"Helvetica\", fontsize=11]\n",
        );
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
        let mut loops: Map<usize, usize> = Map::default();
        for (index, edge) in self.edges.iter().enumerate() {
            // Loops on one side of a node run through each other's labels.
            let count =
                (edge.from == edge.to).then(|| *loops.entry(edge.from).and_modify(|count| *count += 1).or_default());
            let side = if count.is_some_and(|count| count % 2 == 1) { ", tailport=s, headport=s" } else { "" };
            _ = writeln!(
                dot,
                "  n{} -> n{} [id=\"edge-{index}\", label={}{side}]",
                edge.from,
                edge.to,
                quoted(&edge.label)
            );
        }
        dot + "}\n"
    }
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted string.
fn quoted(label: &str) -> String {
    let escape = |line| one_line(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", label.split('\n').map(escape).collect::<Vec<_>>().join("\\n"))
}
