//! A strategy or a deterministic automaton as an automaton block with locations.

use super::Document;
use crate::Player;
use crate::budget::{Limited, Stop};
use crate::limits;
use crate::logic::{Compare, Expr, Map, Names, Op, OrderedMap, Printer, Sort, Store, Symbol, SymbolId, quote_name};
use crate::model::{Deterministic, Plan, Strategy, Transition};
use std::fmt::Write;
use std::rc::Rc;

/// An automaton with listed locations, whose names clash with nothing in its document.
pub struct Block {
    pub name: Rc<str>,
    pub locations: Vec<Rc<str>>,
    /// Each with the condition on the domains for starting there.
    pub starts: Vec<(usize, Expr)>,
    pub accepting: Vec<bool>,
    pub transitions: Vec<Transition>,
    /// Its state besides the location, and its `init` and `trans` lines.
    pub state: Vec<SymbolId>,
    pub init: Expr,
    pub trans: Expr,
}

impl Document {
    /// Also those of the named formulas and automata, so that a block can be pasted into the document.
    fn all_names(&self) -> Names {
        let mut names = self.names_of_the_word();
        names.reserve(self.named.keys().chain(self.definitions.keys()).cloned());
        names
    }

    pub(crate) fn block_of_automaton(
        &self,
        name: &str,
        Deterministic { accepting, transitions }: Deterministic,
    ) -> Block {
        let mut names = self.names_of_the_word();
        let name = names.fresh(name);
        let locations = (0..accepting.len()).map(|index| names.fresh(&format!("q{index}"))).collect();
        let (starts, state) = (vec![(0, Expr::TRUE)], Vec::new());
        Block { name, locations, starts, accepting, transitions, state, init: Expr::TRUE, trans: Expr::TRUE }
    }

    /// It accepts the plays that follow the strategy: for the system on finite words, those that it ends.
    pub(crate) fn block_of_strategy(&self, store: &mut Store, strategy: &Strategy, is_infinite: bool) -> Block {
        let (mut names, empty) = (self.all_names(), Deterministic { accepting: Vec::new(), transitions: Vec::new() });
        let mut block =
            Block { name: names.fresh("strategy"), starts: Vec::new(), ..self.block_of_automaton("", empty) };
        let mut elements = Elements::default();
        for plan in &strategy.plans {
            let first = block.accepting.len();
            let domains = plan.domains.unwrap_or_else(|| elements.declare(store, &mut names, plan));
            block.starts.push((first, domains));
            let ends = strategy.player == Player::System && !is_infinite;
            block.accepting.extend(plan.settled.iter().map(|&is_settled| is_settled || !ends));
            for &Transition { from, to, guard } in &plan.transitions {
                block.transitions.push(Transition {
                    from: first + from,
                    to: first + to,
                    guard: elements.name(store, guard),
                });
            }
            for &register in &plan.memory.registers {
                let name = names.fresh(&store.symbol(register).name);
                store.rename_symbol(register, name);
                block.state.push(register);
            }
            let (init, update) = (elements.name(store, plan.memory.init), elements.name(store, plan.memory.update));
            (block.init, block.trans) = (store.and([block.init, init]), store.and([block.trans, update]));
        }
        block.state.extend(elements.constants.values().flatten());
        block.locations = (0..block.accepting.len()).map(|index| names.fresh(&format!("s{index}"))).collect();
        block
    }
}

/// Rigid constants that name the elements of the open sorts.
#[derive(Default)]
struct Elements {
    constants: OrderedMap<Sort, Vec<SymbolId>>,
}

impl Elements {
    /// The sentence that the plan's domains consist of the first so many constants.
    fn declare(&mut self, store: &mut Store, names: &mut Names, plan: &Plan) -> Expr {
        let mut sizes: Vec<(Sort, usize)> = plan.sizes.iter().flatten().map(|(&sort, &size)| (sort, size)).collect();
        sizes.sort_unstable();
        let mut conditions = Vec::new();
        for (sort, size) in sizes {
            let constants = self.constants.entry(sort).or_default();
            while constants.len() < size {
                let name = names.element(store.sort_name(sort));
                constants.push(store.add_symbol(Symbol::new(&name, Vec::new(), sort, true)));
            }
            let listed: Vec<Expr> = constants[..size].iter().map(|constant| store.nullary(constant.now())).collect();
            for (index, &one) in listed.iter().enumerate() {
                for &other in &listed[..index] {
                    let same = store.equal(other, one);
                    conditions.push(store.not(same));
                }
            }
            let var = store.named_var("x", sort);
            let any = store.var(var);
            let options: Vec<Expr> =
                listed.iter().map(|&one| store.verbatim(Op::Compare(Compare::Eq), &[any, one])).collect();
            let is_listed = store.or(options);
            conditions.push(store.quantify(true, &[var], is_listed));
        }
        let all = store.and(conditions);
        store.without_negated_comparisons(all)
    }

    fn name(&self, store: &mut Store, formula: Expr) -> Expr {
        let mut constants = Map::default();
        for (&sort, own) in &self.constants {
            for (index, constant) in own.iter().enumerate() {
                constants.insert(store.element(sort, index), store.nullary(constant.now()));
            }
        }
        if constants.is_empty() { formula } else { store.replace(formula, |_, part| constants.get(&part).copied()) }
    }
}

impl Block {
    pub fn text(&self, store: &Store) -> Limited<String> {
        let mut text = format!("automaton {} {{\n", quote_name(&self.name));
        let location = |index: usize| quote_name(&self.locations[index]);
        let line = |text: &mut String, start: &str, formula: Expr| {
            let limit = limits::BLOCK_BYTES.saturating_sub(text.len());
            _ = writeln!(text, "  {start} {}", Printer { limit, ..Printer::new(store) }.print(formula));
            if text.len() > limits::BLOCK_BYTES { Err(Stop::TooLarge("its text")) } else { Ok(()) }
        };
        for &symbol in &self.state {
            _ = writeln!(text, "  {}", store.declaration(symbol));
        }
        let starts: Vec<_> = self.starts.iter().map(|&(start, _)| location(start)).collect();
        _ = writeln!(text, "  start {}", starts.join(", "));
        let finals: Vec<_> = (0..self.accepting.len()).filter(|&index| self.accepting[index]).map(location).collect();
        if finals.is_empty() {
            text += "  accept false\n";
        } else if finals.len() < self.accepting.len() {
            _ = writeln!(text, "  final {}", finals.join(", "));
        }
        for &(start, condition) in self.starts.iter().filter(|&&(_, condition)| condition != Expr::TRUE) {
            let premise = if starts.len() == 1 { "init".into() } else { format!("init at = {} ->", location(start)) };
            line(&mut text, &premise, condition)?;
        }
        for (keyword, formula) in [("init", self.init), ("trans", self.trans)] {
            store.conjuncts(formula).into_iter().try_for_each(|conjunct| line(&mut text, keyword, conjunct))?;
        }
        // A block with locations must have an edge.
        let none = self.transitions.is_empty().then_some(Transition { from: 0, to: 0, guard: Expr::FALSE });
        for &Transition { from, to, guard } in self.transitions.iter().chain(&none) {
            line(&mut text, &format!("edge {} -> {}:", location(from), location(to)), guard)?;
        }
        Ok(text + "}\n")
    }
}
