//! A word over a document's symbols, with its values as text.

use super::Document;
use crate::logic::{Sort, Store, SymbolId};
use crate::model::Word;
use crate::semantics::Recorder;
use crate::{Valuation, ValueRecord, WordRecord};

impl Document {
    /// Elements without a name get their sort's initial and a number, such as `p1`.
    pub(crate) fn recorder(&self, word: &Word) -> Recorder {
        let (store, mut names) = (&self.store, word.names.clone());
        let unnamed: Vec<Sort> = store.open_sorts().iter().copied().filter(|sort| !names.contains_key(sort)).collect();
        if !unnamed.is_empty() {
            let mut taken = self.names_of_the_word();
            taken.reserve(store.symbol_names().chain(self.named.keys().cloned()));
            for sort in unnamed {
                let elements = (0..word.size(store, sort).unwrap_or(1)).map(|_| taken.element(store.sort_name(sort)));
                names.insert(sort, elements.map(|name| name.to_string()).collect());
            }
        }
        Recorder { names }
    }

    /// The domains as an offence lists them.
    pub(crate) fn domains(&self, store: &Store, recorder: &Recorder) -> Valuation {
        let rows = |names: &Vec<String>| ValueRecord::Rows(names.iter().map(|name| vec![name.clone()]).collect());
        self.sorts
            .iter()
            .filter_map(|sort| Some((store.sort_name(*sort).to_string(), rows(recorder.names.get(sort)?))))
            .collect()
    }

    pub(crate) fn record(&self, store: &mut Store, recorder: &Recorder, word: &Word) -> WordRecord {
        let (rigid, non_rigid): (Vec<SymbolId>, Vec<SymbolId>) =
            self.symbols.iter().partition(|&&symbol| store.symbol(symbol).rigid);
        let domains = self
            .sorts
            .iter()
            .filter_map(|sort| Some((store.sort_name(*sort).to_string(), recorder.names.get(sort)?.clone())));
        WordRecord {
            domains: domains.collect(),
            rigid: recorder.valuation(store, &rigid, word, 0),
            steps: (0..word.steps.len()).map(|step| recorder.valuation(store, &non_rigid, word, step)).collect(),
            loop_start: word.loop_start,
        }
    }
}
