//! A word's table as an SVG picture. It is set in a monospaced font, whose widths are known without a browser.

use super::word_table::{TableRow, WordTable};
use super::{Math, Style};
use crate::text::one_line;
use std::fmt::Write;

/// In pixels, for a font of 13.
const CHARACTER: usize = 8;
const LINE: usize = 17;
const PADDING: usize = 4;
const MARGIN: usize = 10;
const INDENT: usize = 12;

impl WordTable {
    pub(super) fn svg(&self) -> String {
        let rows = || self.sections.iter().flatten();
        let label = |row: &TableRow| row.depth * INDENT + width(&row.label.to_string());
        // Where each column starts, and where the last one ends.
        let mut edges = vec![2 * MARGIN + rows().map(label).fold(width("step"), usize::max)];
        for (column, heading) in self.columns.iter().enumerate() {
            let lines = rows().filter_map(|row| row.cells.get(column)).flatten().chain([heading]);
            edges.push(edges[column] + lines.map(|line| width(line)).max().unwrap_or(0) + 2 * MARGIN);
        }
        let right = edges[edges.len() - 1];
        let cells = self.columns.iter().map(|heading| vec![heading.clone()]).collect();
        let heading = TableRow { depth: 0, label: Math(vec![(Style::Plain, "step".into())]), cells, marked: None };
        let (mut body, mut top) = (String::new(), MARGIN);
        for section in std::iter::once(std::slice::from_ref(&heading)).chain(self.sections.iter().map(|it| &it[..])) {
            for row in section {
                top += draw_row(&mut body, row, &edges, top);
            }
            _ = writeln!(body, r##"<path d="M{MARGIN} {top}H{right}" stroke="#535e70"/>"##);
        }
        for remark in &self.remarks {
            top += LINE + PADDING;
            _ = writeln!(body, r#"<text x="{MARGIN}" y="{top}">{}</text>"#, escape(remark));
        }
        let wide = self.remarks.iter().map(|remark| MARGIN + width(remark)).fold(right, usize::max) + MARGIN;
        let high = top + MARGIN;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{wide}\" height=\"{high}\" viewBox=\"0 0 {wide} {high}\" \
             font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"13\" fill=\"#1b2230\">\n\
             <rect width=\"{wide}\" height=\"{high}\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }
}

/// Returns its height.
fn draw_row(svg: &mut String, row: &TableRow, edges: &[usize], top: usize) -> usize {
    let height = row.cells.iter().map(Vec::len).fold(1, usize::max) * LINE + 2 * PADDING;
    let baseline = |line: usize| top + (line + 1) * LINE;
    _ = write!(svg, r#"<text x="{}" y="{}">"#, MARGIN + row.depth * INDENT, baseline(0));
    for (style, text) in &row.label.0 {
        _ = match style {
            Style::Temporal => write!(svg, r##"<tspan font-weight="bold" fill="#1f4e8c">{}</tspan>"##, escape(text)),
            _ => write!(svg, "{}", escape(text)),
        };
    }
    svg.push_str("</text>\n");
    for (column, (lines, ends)) in row.cells.iter().zip(edges.windows(2)).enumerate() {
        if row.marked == Some(column) {
            let (x, y, wide, high) = (ends[0] + 2, top + 2, ends[1] - ends[0] - 4, height - 4);
            _ = writeln!(
                svg,
                r##"<rect x="{x}" y="{y}" width="{wide}" height="{high}" rx="4" fill="#fdeeb3" stroke="#946600"/>"##
            );
        }
        for (index, line) in lines.iter().enumerate() {
            let (x, y) = ((ends[0] + ends[1]) / 2, baseline(index));
            _ = writeln!(svg, r#"<text x="{x}" y="{y}" text-anchor="middle">{}</text>"#, escape(line));
        }
    }
    _ = writeln!(svg, r##"<path d="M{MARGIN} {}H{}" stroke="#e8ebf0"/>"##, top + height, edges[edges.len() - 1]);
    height
}

/// East Asian scripts and emoji take two columns.
fn width(text: &str) -> usize {
    one_line(text).chars().map(|c| if c >= '\u{2e80}' { 2 * CHARACTER } else { CHARACTER }).sum()
}

fn escape(text: &str) -> String {
    one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
