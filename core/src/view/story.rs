//! The structures that are drawn one after another: a word's steps, the states of a run, or those of a counterexample
//! to induction.

use super::facts::{Element, Fact, beside, facts};
use super::{Signature, SymbolInfo};
use crate::{OffencePart, Run, Valuation, ValueRecord, WordRecord};

/// A longer word is drawn only so far.
const MAX_MOMENTS: usize = 200;

#[derive(Clone, Default, PartialEq)]
pub struct Story {
    pub(super) elements: Vec<Element>,
    pub(super) rigid: Vec<Fact>,
    pub(super) moments: Vec<Moment>,
    /// How many more moments there are.
    pub omitted: usize,
    /// The step that follows the word's last, if it is infinite.
    pub loop_start: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Moment {
    pub title: String,
    /// The action or edge that leads here.
    pub reached_by: Option<String>,
    pub facts: Vec<Fact>,
    /// False for the state after the last step: no letter goes with it, which does not make a letter's facts false.
    pub has_letter: bool,
}

impl Story {
    /// Each letter goes with the state before it, if one of `runs` is that of an automaton block.
    pub fn of_word(signature: &Signature, word: &WordRecord, runs: &[Run]) -> Story {
        let runs: Vec<&Run> = runs.iter().filter(|run| signature.automata.contains(&run.automaton)).collect();
        // The last state of an infinite run only repeats an earlier one.
        let length = |run: &&Run| run.states.len() - usize::from(run.loop_start.is_some());
        let count = runs.iter().map(length).fold(word.steps.len(), usize::max);
        let mut story = Story::over(signature, &word.rigid, |sort| word.domains.get(sort).cloned());
        story.loop_start = word.loop_start;
        story.omitted = count.saturating_sub(MAX_MOMENTS);
        for step in 0..count.min(MAX_MOMENTS) {
            // On a lasso, a run may take several rounds of the loop to repeat.
            let read = match word.loop_start {
                Some(start) if step >= word.steps.len() => start + (step - start) % (word.steps.len() - start),
                _ => step,
            };
            let letter = word.steps.get(read);
            let title = match letter {
                Some(_) if read < step => format!("Step {read} again"),
                Some(_) => format!("Step {step}"),
                None => "End".into(),
            };
            let mut moment = Moment { title, reached_by: None, facts: Vec::new(), has_letter: letter.is_some() };
            for run in &runs {
                let Some(state) = run.states.get(step) else { continue };
                let mut own = facts(signature, signature.state_of(&run.automaton), &state.values);
                own.extend(state.location.iter().map(|location| beside("location", &format!("at {location}"))));
                if runs.len() > 1 {
                    own.iter_mut().for_each(|fact| fact.text = format!("{}: {}", run.automaton, fact.text));
                }
                moment.facts.extend(own);
                if moment.reached_by.is_none() && step > 0 {
                    moment.reached_by.clone_from(&run.states[step - 1].edge);
                }
            }
            moment.facts.extend(letter.into_iter().flat_map(|letter| facts(signature, &signature.symbols, letter)));
            story.moments.push(moment);
        }
        story
    }

    /// `offence` is the counterexample to induction of the block `automaton`.
    pub fn of_induction(signature: &Signature, automaton: &str, offence: &[OffencePart]) -> Story {
        let nothing = Valuation::new();
        let part = |role: &str| offence.iter().find(|part| part.role == role).map(|part| &part.values);
        let domain = |sort: &str| match part("domains")?.get(sort)? {
            ValueRecord::Rows(rows) => Some(rows.concat()),
            _ => None,
        };
        let mut story = Story::over(signature, part("rigid").unwrap_or(&nothing), domain);
        for (role, title) in
            [("initial state", "Initial state"), ("state before", "Some state"), ("state after", "Next state")]
        {
            let Some(state) = part(role) else { continue };
            let mut facts = facts(signature, signature.state_of(automaton), state);
            let (mut reached_by, has_letter) = (None, role == "state before");
            if has_letter {
                facts.extend(self::facts(signature, &signature.symbols, part("letter").unwrap_or(&nothing)));
            } else if let Some(ValueRecord::Value(action)) = part("action").and_then(|action| action.get("action")) {
                reached_by = Some(action.clone());
            }
            story.moments.push(Moment { title: title.into(), reached_by, facts, has_letter });
        }
        story
    }

    fn over(signature: &Signature, rigid: &Valuation, domain: impl Fn(&str) -> Option<Vec<String>>) -> Story {
        let mut story = Story { rigid: facts(signature, &signature.symbols, rigid), ..Story::default() };
        for (index, sort) in signature.sorts.iter().enumerate() {
            let is_argument = signature.all_symbols().any(|symbol| symbol.args.contains(&sort.name));
            let names =
                domain(&sort.name).unwrap_or_else(|| if is_argument { sort.elements.clone() } else { Vec::new() });
            story.elements.extend(names.into_iter().map(|name| (index, name)));
        }
        story
    }
}

impl Signature {
    fn state_of(&self, automaton: &str) -> &[SymbolInfo] {
        self.automata.iter().position(|own| own == automaton).map_or(&[], |index| &self.states[index])
    }

    fn all_symbols(&self) -> impl Iterator<Item = &SymbolInfo> {
        self.symbols.iter().chain(self.states.iter().flatten())
    }

    /// Whether some symbol says something of elements, so that a graph has something to show.
    pub fn has_elements(&self) -> bool {
        self.all_symbols().any(|symbol| {
            let is_result =
                |sort: &super::SortInfo| sort.elements.is_empty() && symbol.result.as_ref() == Some(&sort.name);
            self.sorts.iter().any(|sort| symbol.args.contains(&sort.name) || is_result(sort))
        })
    }
}
