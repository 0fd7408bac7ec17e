//! An automaton's definition as a LaTeX document. Formulas are inline, so TeX breaks their lines.

use super::foltl::too_long;
use super::{Exhibit, tex};
use crate::automaton::classify;
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Moment, Printer, Sort, SymbolId};
use crate::model::{Language, WordKind};
use std::fmt::Write;

const MAX_BYTES: usize = 2 << 20;
/// TeX reads a line into a buffer of 200,000 bytes.
const MAX_FORMULA_BYTES: usize = 100_000;
const MAX_MEANING_BYTES: usize = 1000;

impl Exhibit<'_> {
    pub(super) fn latex(&mut self) -> Limited<String> {
        let (sorts, written) = (self.sorts_with_locations(), self.written.clone());
        let automaton = &written.automaton;
        let mut text = format!(
            "{}\\begin{{document}}\n\\raggedright\n\\section*{{The {} automaton {}}}\n",
            tex::PREAMBLE,
            classify(&self.store, &automaton.state),
            tex::escape(&written.name)
        );
        let mut section = |heading: &str, lines: Vec<String>| {
            if !lines.is_empty() {
                _ = writeln!(text, "\\subsection*{{{heading}}}");
            }
            lines.iter().for_each(|line| _ = writeln!(text, "\\hangindent2em ${line}$\\par"));
        };
        match *self.language {
            Language::Formula(formula) => section("Formula", self.tex_conjuncts(formula)?),
            Language::AtEnd(formula) => section("Formula, read at the last step", self.tex_conjuncts(formula)?),
            _ => {}
        }
        section("Sorts", sorts.iter().map(|&sort| self.tex_sort(sort)).collect());
        section("Word signature $\\Sigma$", self.tex_symbols(&self.document.symbols)?);
        if self.axioms != Expr::TRUE {
            section("Axioms", self.tex_conjuncts(self.axioms)?);
        }
        section("State signature $\\Gamma$", self.tex_symbols(&automaton.state)?);
        section("Initial condition $\\phi_0$", self.tex_conjuncts(automaton.init)?);
        section("Transition relation $\\phi_T$", self.tex_conjuncts(automaton.trans)?);
        if self.kind == WordKind::Finite {
            section("Acceptance condition $\\phi_F$", self.tex_conjuncts(automaton.accept)?);
        } else {
            let conditions = self.acceptance();
            let acceptance = self.store.and(conditions);
            section("Acceptance condition, on the infinite run", self.tex_conjuncts(acceptance)?);
        }
        Ok(text + "\\end{document}\n")
    }

    fn tex(&self, expr: Expr, limit: usize) -> String {
        Printer { notation: &tex::NOTATION, limit, ..Printer::new(&self.store) }.print(expr)
    }

    fn tex_conjuncts(&self, formula: Expr) -> Limited<Vec<String>> {
        let conjuncts = self.store.conjuncts(formula);
        let (mut lines, mut bytes) = (Vec::new(), 0);
        for &conjunct in if conjuncts.is_empty() { &[Expr::TRUE][..] } else { &conjuncts } {
            self.budget.check(&self.store)?;
            let line = self.tex(conjunct, MAX_FORMULA_BYTES);
            bytes += line.len();
            if line.len() > MAX_FORMULA_BYTES {
                return Err(Stop::GaveUp("one of its formulas is too long for TeX; try `foltl` or `smt2`".into()));
            } else if bytes > MAX_BYTES {
                return Err(too_long(MAX_BYTES));
            }
            let is_bare = conjuncts.len() < 2 || self.store.is_literal(conjunct);
            let line = if is_bare { line } else { format!("({line})") };
            lines.push(if lines.is_empty() { line } else { format!("{{}} \\land {line}") });
        }
        Ok(lines)
    }

    fn tex_sort(&self, sort: Sort) -> String {
        let elements: Vec<_> = self.store.elements(sort).iter().map(|element| tex::name(element)).collect();
        let name = tex::name(self.store.sort_name(sort));
        if elements.is_empty() { name.into() } else { format!("{name} = \\{{{}\\}}", elements.join(",\\allowbreak\n")) }
    }

    fn tex_symbols(&mut self, symbols: &[SymbolId]) -> Limited<Vec<String>> {
        let mut lines = Vec::new();
        for &id in symbols {
            self.budget.check(&self.store)?;
            let symbol = self.store.symbol(id).clone();
            if let Some(meaning) = symbol.stands_for {
                let applied = self.store.app_to_vars(id, Moment::Now, &symbol.params);
                let meaning = self.tex(meaning, MAX_MEANING_BYTES).replace('…', "\\ldots");
                lines.push(format!("{} \\quad\\mbox{{for}}\\quad {meaning}", self.tex(applied, MAX_FORMULA_BYTES)));
                continue;
            }
            let sort = |sort: &Sort| tex::name(self.store.sort_name(*sort));
            let args = symbol.args.iter().map(sort).collect::<Vec<_>>().join(" \\times ");
            let shape = match (symbol.is_predicate(), args.is_empty()) {
                (true, true) => String::new(),
                (true, false) => format!(" \\subseteq {args}"),
                (false, true) => format!(" \\in {}", sort(&symbol.result)),
                (false, false) => format!(" : {args} \\to {}", sort(&symbol.result)),
            };
            let rigid = if symbol.rigid { " \\quad\\mbox{(rigid)}" } else { "" };
            lines.push(format!("{}{shape}{rigid}", tex::name(&symbol.name)));
        }
        Ok(lines)
    }
}
