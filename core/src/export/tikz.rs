//! A graph for TikZ. pdfLaTeX has no layout engine, so nodes stand in columns by their distance from the start.

use super::{Graph, tex};
use crate::logic::{Map, OrderedMap};
use std::fmt::Write;

/// Rough sizes in centimetres.
const CHARACTER_WIDTH: f64 = 0.17;
const LINE_HEIGHT: f64 = 0.42;
/// TeX's lengths end at 575 cm.
const MAX_EXTENT: f64 = 400.0;
/// How far a curve's control points lie from its ends, at most.
const MAX_REACH: f64 = 20.0;

const BEGINNING: &str = r"\usepackage{tikz}
\newsavebox{\automaton}
\begin{document}
\begin{lrbox}{\automaton}
\begin{tikzpicture}[>=stealth, auto, align=center,
    state/.style={draw, rounded corners=3mm, minimum size=8mm, inner sep=2mm},
    accepting/.style={double, double distance=1.5pt, outer sep=1pt},
    guard/.style={font=\small, inner sep=2pt}]
";

const END: &str = r"\end{tikzpicture}
\end{lrbox}
% The page takes the size of the picture.
\pdfpagewidth=\dimexpr\wd\automaton+1cm\relax
\pdfpageheight=\dimexpr\ht\automaton+\dp\automaton+1cm\relax
\hoffset=\dimexpr5mm-1in\relax \voffset=\hoffset
\shipout\box\automaton
\end{document}
";

impl Graph {
    /// The graph as a LaTeX document with one `tikzpicture`.
    pub fn to_tikz(&self) -> String {
        let mut text = format!("{}{BEGINNING}", tex::PREAMBLE);
        let cells = self.cells();
        let positions = self.positions(&cells);
        for (index, (node, (x, y))) in self.nodes.iter().zip(&positions).enumerate() {
            let style = if node.accepting { "state, accepting" } else { "state" };
            _ = writeln!(text, "  \\node[{style}] (n{index}) at ({x:.1}, {y:.1}) {{{}}};", lines(&node.label));
            if node.initial {
                _ = writeln!(text, "  \\draw[<-] (n{index}.west) -- ++(-0.6, 0);");
            }
        }
        // Parallel edges share an arrow, with a label each.
        let mut arrows: OrderedMap<(usize, usize), Vec<String>> = Default::default();
        self.edges.iter().for_each(|edge| arrows.entry((edge.from, edge.to)).or_default().push(lines(&edge.label)));
        for (&(from, to), labels) in &arrows {
            let guard = format!("node[guard] {{{}}}", labels.join(" \\\\[2pt] "));
            let bend = match cells[from].0.abs_diff(cells[to].0) {
                0 => 55,
                1 if arrows.contains_key(&(to, from)) => 12,
                1 => 0,
                _ => 35,
            };
            _ = if from == to {
                let [left, right] = [-2, 2].map(|shift| format!("([xshift={shift}mm]n{from}.north)"));
                writeln!(text, "  \\draw[->] {left} to[out=115, in=65, min distance=9mm] {guard} {right};")
            } else {
                writeln!(text, "  \\draw[->] (n{from}) {} {guard} (n{to});", path(positions[from], positions[to], bend))
            };
        }
        if !self.notes.is_empty() {
            let notes = lines(&self.notes.join("\n"));
            _ = writeln!(
                text,
                "  \\node[guard, below=4mm, text width=12cm] at (current bounding box.south) {{{notes}}};"
            );
        }
        text + END
    }

    /// Each node's column and row.
    fn cells(&self) -> Vec<(usize, usize)> {
        let initial = (0..self.nodes.len()).filter(|&node| self.nodes[node].initial);
        let mut order = self.reached(initial, true);
        order.extend(0..self.nodes.len());
        let (sources, mut heights) = (self.neighbours(false), Map::<usize, usize>::default());
        let mut cells: Vec<Option<(usize, usize)>> = vec![None; self.nodes.len()];
        for node in order {
            let nearest = sources[node].iter().filter_map(|&(source, _)| cells[source]).min();
            let column = match nearest {
                Some((column, _)) if !self.nodes[node].initial => column + 1,
                _ => 0,
            };
            let height = heights.entry(column).or_default();
            cells[node] = Some((column, *height));
            *height += 1;
        }
        cells.into_iter().flatten().collect()
    }

    fn positions(&self, cells: &[(usize, usize)]) -> Vec<(f64, f64)> {
        let (node_width, node_height) = extent(self.nodes.iter().map(|node| &node.label));
        let (edge_width, edge_height) = extent(self.edges.iter().map(|edge| &edge.label));
        let (columns, rows) = cells.iter().fold((1, 1), |(x, y), cell| (x.max(cell.0 + 1), y.max(cell.1 + 1)));
        let across = (node_width + edge_width + 2.0).min(MAX_EXTENT / columns as f64);
        let down = (node_height + edge_height + 2.4).min(MAX_EXTENT / rows as f64);
        cells.iter().map(|&(column, row)| (column as f64 * across, 0.0 - row as f64 * down)).collect()
    }
}

/// A line that bends left by `degrees`. TikZ's own `bend left` overflows on lines of some 40 cm.
fn path(from: (f64, f64), to: (f64, f64), degrees: u8) -> String {
    if degrees == 0 {
        return "--".into();
    }
    let (across, down) = (to.0 - from.0, to.1 - from.1);
    let (direction, reach) = (down.atan2(across), (0.4 * across.hypot(down)).min(MAX_REACH));
    let control = |(x, y): (f64, f64), degrees: f64| {
        let (sine, cosine) = (direction + degrees.to_radians()).sin_cos();
        format!("({:.1}, {:.1})", x + reach * cosine, y + reach * sine)
    };
    format!(".. controls {} and {} ..", control(from, degrees.into()), control(to, 180.0 - f64::from(degrees)))
}

/// The width and height of the largest labels.
fn extent<'a>(labels: impl Iterator<Item = &'a String>) -> (f64, f64) {
    let size = |label: &String| (label.lines().map(|line| line.chars().count()).max(), label.lines().count());
    let (width, height) = labels.map(size).fold((0, 0), |(x, y), (w, h)| (x.max(w.unwrap_or(0)), y.max(h)));
    (width as f64 * CHARACTER_WIDTH, height as f64 * LINE_HEIGHT)
}

fn lines(label: &str) -> String {
    label.split('\n').map(|line| format!("\\strut {}", tex::escape(line))).collect::<Vec<_>>().join(" \\\\ ")
}
