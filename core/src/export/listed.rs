//! What has listed states: the minimal automaton of a language, and the strategy of a game.

use super::guard::Guard;
use super::labels::{label, mathematical};
use super::{Exhibit, Format, Graph, GraphEdge, GraphKind, GraphNode, GraphRun, aiger, hoa};
use crate::budget::{Budget, Limited, Stop};
use crate::config::MAX_SHORTENED_GUARDS;
use crate::dfa::{Guarding, minimal_automaton};
use crate::document::Block;
use crate::logic::{Expr, Map, Printer, Store};
use crate::model::{Game, Strategy, Word};
use crate::semantics::Judge;
use crate::solving::Oracle;
use crate::{Document, Host, Player, RunOptions, Subject};
use serde_json::{Value, json};
use std::rc::Rc;

/// More of a guard does not fit in a label.
const MAX_TEXT: usize = 300;

pub struct Listing<'a> {
    pub document: &'a Document,
    pub store: Store,
    pub block: Block,
    pub notes: Vec<String>,
    /// For a strategy.
    pub play: Option<(Game, Strategy)>,
    pub budget: Budget,
}

impl<'a> Listing<'a> {
    pub fn minimal(
        document: &'a Document,
        mut store: Store,
        subject: &Subject,
        guarding: Guarding,
        budget: Budget,
    ) -> Limited<Self> {
        if document.is_infinite() {
            let reason = "on infinite words a language need not have a deterministic automaton, let alone a least one";
            return Err(Stop::GaveUp(format!("{reason}; ask about finite words, or show the paper's construction")));
        }
        let (language, axioms) = (document.language_of(subject).map_err(Stop::GaveUp)?, document.theory(&mut store));
        let found = minimal_automaton(&mut store, &mut Oracle::default(), &language, axioms, guarding, &budget);
        let (mut automaton, notes) = found.map_err(|stop| match stop {
            Stop::GaveUp(reason) => Stop::GaveUp(format!("there is no minimal automaton, since {reason}")),
            stop => stop,
        })?;
        if guarding == Guarding::Readable && automaton.transitions.len() <= MAX_SHORTENED_GUARDS {
            let mut shortened = Map::default();
            for transition in &mut automaton.transitions {
                let guard = transition.guard;
                transition.guard = *shortened.entry(guard).or_insert_with(|| {
                    Guard::new(&mut store, guard, &budget).map_or(guard, |it| it.simplified(&mut store))
                });
            }
        }
        let block = document.block_of_automaton(&Exhibit::name_of(document, subject, &language), automaton);
        Ok(Listing { document, store, block, notes, play: None, budget })
    }

    pub fn of_strategy(
        document: &'a Document,
        mut store: Store,
        game: Game,
        strategy: Strategy,
        budget: Budget,
    ) -> Self {
        let block = document.block_of_strategy(&mut store, &strategy, game.is_infinite);
        let ending = if strategy.player == Player::System && !game.is_infinite {
            " It ends the word in an accepting state."
        } else {
            ""
        };
        let notes = vec![format!("The plays in which the {} follows its strategy.{ending}", strategy.player)];
        Listing { document, store, block, notes, play: Some((game, strategy)), budget }
    }

    /// For a format of signals, a strategy is over fixed domains.
    pub fn new(
        document: &'a Document,
        subject: &Subject,
        format: Format,
        options: &RunOptions,
        host: Rc<dyn Host>,
    ) -> Limited<Self> {
        let budget = Budget::new(host.clone(), options.timeout, options.smt);
        let &Subject::Strategy { check } = subject else {
            let guarding = if format == Format::Hoa { Guarding::Exact } else { Guarding::Readable };
            return Listing::minimal(document, document.store.clone(), subject, guarding, budget);
        };
        let (store, game, strategy) =
            document.strategy(document.store.clone(), check, options, host, |game, general| {
                let is_one_plan =
                    matches!(&general.plans[..], [only] if only.domains.is_none() || format == Format::Hoa);
                let needs_sizes = matches!(format, Format::Aiger | Format::Hoa) && !is_one_plan;
                let is_scoped = general
                    .plans
                    .iter()
                    .flat_map(|plan| plan.sizes.iter().flatten())
                    .all(|(sort, _)| game.scopes.contains_key(sort));
                (needs_sizes && is_scoped).then(|| game.scopes.clone())
            })?;
        Ok(Listing::of_strategy(document, store, game, strategy, budget))
    }

    pub fn written(mut self, format: Format) -> Limited<String> {
        match format {
            Format::Foltl => {
                let remarks: String = self.notes.iter().map(|note| format!("# {note}\n")).collect();
                let axioms = self.document.theory(&mut self.store);
                let declarations =
                    self.document.declarations(&self.store, &self.document.sorts, axioms, self.document.kind)?;
                Ok(format!("{declarations}\n{remarks}{}", self.block.text(&self.store)?))
            }
            Format::Dot => Ok(self.picture(None).to_dot()),
            Format::Tikz => Ok(self.picture(None).to_tikz()),
            Format::Json => self.json(),
            Format::Hoa => hoa::write(&mut self),
            Format::Aiger => aiger::write(&mut self),
            Format::Latex | Format::Smt2 | Format::Vmt => Err(Stop::GaveUp(
                "that format is for the paper's construction; write this automaton as `foltl`, and show that file"
                    .into(),
            )),
        }
    }

    fn json(&self) -> Limited<String> {
        let (block, text) = (&self.block, |formula| self.store.print(formula));
        // The block has the same formulas, and refuses those that are too long to write out.
        block.text(&self.store)?;
        let states = block
            .locations
            .iter()
            .zip(&block.accepting)
            .map(|(name, accepts)| json!({"name": **name, "accepting": accepts}));
        let edges =
            block.transitions.iter().map(|edge| json!({"from": edge.from, "to": edge.to, "guard": text(edge.guard)}));
        let mut record = json!({"states": Value::from_iter(states), "initial": 0, "edges": Value::from_iter(edges)});
        if let Some((_, strategy)) = &self.play {
            record["player"] = json!(strategy.player);
        }
        if !block.state.is_empty() || block.starts.len() > 1 {
            record["memory"] = block.state.iter().map(|&symbol| self.store.declaration(symbol)).collect();
            record["starts"] =
                block.starts.iter().map(|&(state, condition)| json!({"state": state, "if": text(condition)})).collect();
            (record["init"], record["trans"]) = (text(block.init).into(), text(block.trans).into());
        }
        if self.play.is_none() && !self.notes.is_empty() {
            record["notes"] = json!(self.notes);
        }
        Ok(record.to_string() + "\n")
    }

    pub fn picture(&mut self, run: Option<GraphRun>) -> Graph {
        let Listing { store, block, .. } = self;
        let mut text = |formula| {
            let formula = store.without_negated_comparisons(formula);
            mathematical(&Printer { limit: MAX_TEXT, ..Printer::new(store) }.print(formula))
        };
        let mut graph =
            Graph { run, ..Graph::new(if self.play.is_some() { GraphKind::Strategy } else { GraphKind::Minimal }) };
        let marks_ends = self.play.is_none() || block.accepting.contains(&false);
        for (name, &accepts) in block.locations.iter().zip(&block.accepting) {
            graph.nodes.push(GraphNode { label: name.to_string(), initial: false, accepting: accepts && marks_ends });
        }
        graph.edges =
            block.transitions.iter().map(|it| GraphEdge { from: it.from, to: it.to, label: String::new() }).collect();
        graph.notes.clone_from(&self.notes);
        for &(start, condition) in &block.starts {
            graph.nodes[start].initial = true;
            if condition != Expr::TRUE {
                graph.notes.push(format!("It starts in {} if {}.", block.locations[start], text(condition)));
            }
        }
        if !block.state.is_empty() && block.trans != Expr::TRUE {
            graph.notes.push(format!("At first {}, and in every step {}.", text(block.init), text(block.trans)));
        }
        let (_, kept) = graph.cut_to_size();
        for (edge, index) in graph.edges.iter_mut().zip(kept) {
            edge.label = label(&[text(block.transitions[index].guard)]);
        }
        graph
    }

    /// The run of a minimal automaton. It stops where the word enters the rejecting sink.
    pub fn run_on(&mut self, word: &Word) -> Limited<GraphRun> {
        let (mut oracle, mut run) = (Oracle::default(), GraphRun { nodes: vec![0], ..GraphRun::default() });
        let (mut judge, transitions) =
            (Judge::new(&mut self.store, &mut oracle, &self.budget, word), &self.block.transitions);
        'steps: for step in 0..word.steps.len() {
            let state = run.nodes[step];
            let first = transitions.partition_point(|it| it.from < state);
            for (index, transition) in transitions.iter().enumerate().skip(first).take_while(|(_, it)| it.from == state)
            {
                if judge.holds(transition.guard, step..step + 1, 0)? {
                    run.nodes.push(transition.to);
                    run.edges.push(index);
                    continue 'steps;
                }
            }
            return Ok(run);
        }
        run.accepted = self.block.accepting[run.nodes[word.steps.len()]] && judge.keeps(&self.document.axioms)?;
        Ok(run)
    }
}
