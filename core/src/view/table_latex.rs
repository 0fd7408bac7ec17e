//! A word's table as a LaTeX document, whose `tabular`s can be pasted into another.

use super::Style;
use super::word_table::{TableRow, WordTable};
use crate::export::tex::{PREAMBLE, escape};
use std::fmt::Write;
use std::ops::Range;

/// A longer word goes on in another table.
const STEPS_PER_TABLE: usize = 12;

/// Shrinks what is wider or higher than the page.
const FIT: &str = r"\usepackage{graphicx}
\newcommand{\fit}[1]{\sbox0{#1}%
  \ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>0.9\textheight \sbox0{\resizebox*{!}{0.9\textheight}{\usebox0}}\fi
  \noindent\usebox0\par\medskip}
";

impl WordTable {
    pub(super) fn latex(&self) -> String {
        let mut tex = format!("{PREAMBLE}{FIT}\\pagestyle{{empty}}\n\\begin{{document}}\n");
        for first in (0..self.columns.len().max(1)).step_by(STEPS_PER_TABLE) {
            let columns = first..self.columns.len().min(first + STEPS_PER_TABLE);
            _ = writeln!(tex, "\\fit{{\\begin{{tabular}}{{l{}}}", "c".repeat(columns.len()));
            let headings: String =
                self.columns[columns.clone()].iter().map(|heading| format!(" & {}", escape(heading))).collect();
            _ = writeln!(tex, "  step{headings} \\\\ \\hline");
            for section in &self.sections {
                section.iter().for_each(|row| tex += &line(row, columns.clone()));
                tex += "  \\hline\n";
            }
            tex += "\\end{tabular}}\n";
        }
        for remark in &self.remarks {
            _ = writeln!(tex, "\\noindent {}\\par", escape(remark));
        }
        tex + "\\end{document}\n"
    }
}

fn line(row: &TableRow, columns: Range<usize>) -> String {
    let mut tex = format!("  {}", "\\enspace ".repeat(row.depth));
    for (style, text) in &row.label.0 {
        _ = match style {
            Style::Plain => write!(tex, "{}", escape(text)),
            Style::Temporal => write!(tex, "\\textsf{{{}}}", escape(text)),
            Style::Name | Style::State(_) => write!(tex, "\\textit{{{}}}", escape(text)),
        };
    }
    for column in columns {
        let lines: Vec<String> = row.cells.get(column).into_iter().flatten().map(|line| escape(line)).collect();
        let cell = match &lines[..] {
            [] | [_] => lines.concat(),
            _ => format!("\\begin{{tabular}}[t]{{@{{}}c@{{}}}}{}\\end{{tabular}}", lines.join(" \\\\ ")),
        };
        _ = if row.marked == Some(column) { write!(tex, " & \\fbox{{{cell}}}") } else { write!(tex, " & {cell}") };
    }
    tex + " \\\\\n"
}
