//! An automaton as a whole document. Locations become an enumerated sort, and second-order symbols become state.

use super::Exhibit;
use crate::budget::{Limited, Stop};
use crate::logic::{Args, Compare, Expr, Moment, Op, Printer, Set, Sort, Store, SymbolId, quote_name};
use crate::model::{Action, Recurrence, WordKind};
use crate::text::one_line;
use crate::{Document, ReadOptions, limits};
use std::fmt::Write;

impl Document {
    /// The lines that declare `sorts`, the word's symbols with their owners, the scopes and the axioms.
    pub(super) fn declarations(&self, store: &Store, sorts: &[Sort], axioms: Expr, kind: WordKind) -> Limited<String> {
        let mut text = String::from(if kind == WordKind::Infinite { "words infinite\n" } else { "" });
        for &sort in sorts {
            let elements: Vec<_> = store.elements(sort).iter().map(|element| quote_name(element)).collect();
            let listed = if elements.is_empty() { String::new() } else { format!(" = {{{}}}", elements.join(", ")) };
            _ = writeln!(text, "sort {}{listed}", quote_name(store.sort_name(sort)));
        }
        for &symbol in &self.symbols {
            _ = writeln!(text, "{}", store.declaration(symbol));
        }
        let inputs: Vec<_> = self
            .symbols
            .iter()
            .filter(|&&it| self.is_input(it))
            .map(|&it| quote_name(&store.symbol(it).name))
            .collect();
        if !inputs.is_empty() {
            _ = writeln!(text, "input {}", inputs.join(", "));
        }
        for scope in &self.scopes {
            _ = writeln!(text, "scope {} = {}", quote_name(store.sort_name(scope.sort)), scope.size);
        }
        for axiom in store.conjuncts(axioms) {
            if self.scopes.iter().all(|scope| scope.axiom != axiom) {
                write_line(store, &mut text, "axiom", axiom)?;
            }
        }
        Ok(text)
    }
}

fn write_line(store: &Store, text: &mut String, keyword: &str, formula: Expr) -> Limited<()> {
    let limit = limits::DOCUMENT_BYTES.saturating_sub(text.len());
    _ = writeln!(text, "{keyword} {}", Printer { limit, ..Printer::new(store) }.print(formula));
    if text.len() > limits::DOCUMENT_BYTES { Err(too_long(limits::DOCUMENT_BYTES)) } else { Ok(()) }
}

impl Exhibit<'_> {
    pub(super) fn foltl(&mut self) -> Limited<String> {
        let sorts = self.sorts_with_locations();
        let mut text = self.document.declarations(&self.store, &sorts, self.axioms, self.kind)?;
        // What each element owes is a formula over the state, which stands beside the block.
        let (name, by_element) = (self.written.name.clone(), self.acceptance_by_element());
        let mut names = self.document.names_of_the_word();
        names.reserve(self.written.automaton.state.iter().map(|&symbol| self.store.symbol(symbol).name.clone()));
        let block = if by_element.is_empty() { name.clone() } else { names.fresh(&format!("{name}_steps")) };
        _ = writeln!(text, "{}automaton {} {{", if text.is_empty() { "" } else { "\n" }, quote_name(&block));
        let automaton = &self.written.automaton;
        for &symbol in &automaton.state {
            self.budget.check(&self.store)?;
            let meaning = self.store.symbol(symbol).stands_for;
            let remark = meaning.map(|meaning| format!("  # {}", one_line(&self.store.excerpt(meaning))));
            _ = writeln!(text, "  {}{}", self.store.declaration(symbol), remark.unwrap_or_default());
        }
        let written = self.written.clone();
        self.write_lines(&mut text, "  init", written.automaton.init)?;
        for action in &written.actions {
            self.write_action(&mut text, action)?;
        }
        let trans = if written.actions.is_empty() { written.automaton.trans } else { written.lines };
        self.write_lines(&mut text, "  trans", trans)?;
        self.write_lines(&mut text, "  accept", written.automaton.accept)?;
        for &Recurrence { goal, premise } in &written.recurrences {
            self.write_line(&mut text, "  recur", goal)?;
            if premise != Expr::TRUE {
                text.pop();
                self.write_line(&mut text, " if", premise)?;
            }
        }
        for lemma in &written.lemmas {
            self.write_line(&mut text, &format!("  lemma {}:", quote_name(&lemma.name)), lemma.formula)?;
        }
        text += "}\n";
        if !by_element.is_empty() {
            let (opening, owed) = (
                format!("automaton {} = inter({},", quote_name(&name), quote_name(&block)),
                self.store.and(by_element),
            );
            self.write_line(&mut text, &opening, owed)?;
            text.insert(text.len() - 1, ')');
        }
        // A construction can pass a limit that the user's own text kept to, such as that on variables in scope.
        match Document::read_basic(&text, &ReadOptions::default()) {
            Some(Err(errors)) => Err(Stop::GaveUp(format!("the result would not read back: {}", errors[0].message))),
            _ => Ok(text),
        }
    }

    /// Assignments are written as what they require of the next state.
    fn write_action(&mut self, text: &mut String, action: &Action) -> Limited<()> {
        let (store, state) = (&mut self.store, &self.written.automaton.state);
        // Variables that are named like nothing else keep their names in every line.
        let mut names = self.document.names_of_the_word();
        names.reserve(state.iter().map(|&symbol| store.symbol(symbol).name.clone()));
        let nodes = store.nodes_under(&[action.effect]);
        names.reserve(nodes.iter().filter_map(|&node| Some(store.var_name(store.op(node).bound_var()?).into())));
        let frame: Set<Expr> = state.iter().map(|&symbol| store.unchanged(symbol)).collect();
        let (mut params, mut renamed) = (Vec::new(), Args::new());
        for &param in &action.params {
            let (name, sort) = (names.fresh(store.var_name(param)), store.var_sort(param));
            params.push(format!("{}: {}", quote_name(&name), quote_name(store.sort_name(sort))));
            let var = store.named_var(&name, sort);
            renamed.push(store.var(var));
        }
        let effect = store.instantiate(action.effect, &action.params, &renamed);
        let params = if params.is_empty() { String::new() } else { format!("({})", params.join(", ")) };
        _ = writeln!(text, "  action {}{params} {{", quote_name(&action.name));

        let (kept, mut lines): (Vec<Expr>, Vec<Expr>) =
            store.conjuncts(effect).iter().partition(|line| frame.contains(line));
        let primed = store.slots(&lines);
        for &symbol in state {
            let (next, keeps) = (store.slot(symbol, Moment::Next), store.unchanged(symbol));
            match (kept.contains(&keeps), primed.contains(&next)) {
                _ if store.symbol(symbol).rigid => {}
                (true, true) => lines.push(keeps),
                (false, false) => lines.push(any_next_value(store, symbol)),
                _ => {}
            }
        }
        for line in lines {
            self.write_line(text, "    require", line)?;
        }
        *text += "  }\n";
        Ok(())
    }

    fn write_lines(&self, text: &mut String, keyword: &str, formula: Expr) -> Limited<()> {
        self.store.conjuncts(formula).into_iter().try_for_each(|conjunct| self.write_line(text, keyword, conjunct))
    }

    fn write_line(&self, text: &mut String, keyword: &str, formula: Expr) -> Limited<()> {
        self.budget.check(&self.store)?;
        write_line(&self.store, text, keyword, formula)
    }
}

/// `x' = x'`, which says nothing, but keeps an action from leaving `x` as it is.
fn any_next_value(store: &mut Store, symbol: SymbolId) -> Expr {
    let vars = store.parameters(symbol);
    let next = store.app_to_vars(symbol, Moment::Next, &vars);
    let same = if store.symbol(symbol).is_predicate() { Op::Iff } else { Op::Compare(Compare::Eq) };
    let trivial = store.verbatim(same, &[next, next]);
    store.quantify(true, &vars, trivial)
}

pub fn too_long(bytes: usize) -> Stop {
    Stop::GaveUp(format!(
        "the text would be longer than {} MB, since it must repeat each shared subformula; `smt2` and `vmt` name them",
        bytes >> 20
    ))
}
