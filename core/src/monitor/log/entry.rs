//! A symbol of the document, as a log gives it values.

use super::column::Column;
use crate::Document;
use crate::logic::{Sort, SymbolId};
use crate::monitor::letter::{Cells, Fact};
use crate::text::{counted, quoted};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

pub struct Entry {
    pub symbol: SymbolId,
    pub name: Rc<str>,
    /// The arguments, then any result.
    pub columns: Vec<Column>,
    /// What the document calls those, or else the fields that its first event had.
    declared_names: Option<Vec<String>>,
    learned_names: OnceCell<Vec<String>>,
    pub is_predicate: bool,
    /// Whether the log has named it in its place, if only as in `"alarm": false`.
    pub is_named: Cell<bool>,
    pub has_occurred: Cell<bool>,
}

impl Entry {
    pub fn new(document: &Document, id: SymbolId) -> Entry {
        let (store, symbol) = (&document.store, document.store.symbol(id));
        let result = (!symbol.is_predicate()).then_some(&symbol.name);
        let names = document.parameter_names.get(&id);
        Entry {
            symbol: id,
            name: symbol.name.clone(),
            columns: symbol.sorts().filter(|&sort| sort != Sort::BOOL).map(|sort| Column::new(store, sort)).collect(),
            declared_names: names.map(|names| names.iter().chain(result).map(ToString::to_string).collect()),
            learned_names: OnceCell::new(),
            is_predicate: symbol.is_predicate(),
            is_named: Cell::new(false),
            has_occurred: Cell::new(false),
        }
    }

    pub fn is_nullary(&self) -> bool {
        self.columns.len() == usize::from(!self.is_predicate)
    }

    pub fn names(&self) -> Option<&Vec<String>> {
        self.declared_names.as_ref().or(self.learned_names.get())
    }

    pub fn has_names(&self) -> bool {
        self.names().is_some()
    }

    pub fn learn_names(&self, names: Vec<String>) {
        self.learned_names.get_or_init(|| names);
    }

    pub fn note_on_learned_names(&self) -> Option<String> {
        let names: Vec<String> = self.learned_names.get()?.iter().map(|name| quoted(name)).collect();
        let (name, order) = (&self.name, names.join(", "));
        (names.len() > 1).then(|| format!("The values of `{name}` are {order}, in the order of its first step."))
    }

    /// With `decimal_comma`, `1,5` is a number.
    pub fn fact(&self, cells: &[impl AsRef<str>], decimal_comma: bool) -> Result<Fact, String> {
        if cells.len() != self.columns.len() {
            return Err(format!(
                "`{}` takes {}, but has {} here",
                self.name,
                counted(self.columns.len(), "value"),
                cells.len()
            ));
        }
        self.has_occurred.set(true);
        let mut fact = Fact { symbol: self.symbol, cells: Cells::new() };
        for (column, cell) in self.columns.iter().zip(cells) {
            let value = column.value(cell.as_ref(), decimal_comma);
            fact.cells.push(value.map_err(|cause| format!("in `{}`, {cause}", self.name))?);
        }
        Ok(fact)
    }
}
