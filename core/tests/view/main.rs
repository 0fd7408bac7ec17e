//! The data behind the page's views.

mod construction;
mod grid;
mod text;
mod word;

use foltl_core::view::*;
use foltl_core::{Document, Host, ReadOptions, RunOptions, WordRecord};
use std::rc::Rc;

/// A clock that stands still, so that no test depends on the machine's speed.
struct Stopped;

impl Host for Stopped {
    fn seconds(&self) -> f64 {
        0.0
    }
}

fn document(source: &str) -> Document {
    Document::read(source, &ReadOptions::default()).unwrap_or_else(|errors| panic!("{errors:?}"))
}

fn reading(source: &str) -> Reading {
    read(&document(source), &ReadOptions::default())
}

fn try_inspect(source: &str, word: WordSource, choices: &[(usize, &str)]) -> Result<Inspection, String> {
    let choices = choices.iter().map(|&(row, value)| (row, value.into())).collect();
    let mut options = RunOptions::default();
    options.smt = false;
    inspect(&document(source), &WordQuery { check: 0, word, judge: true, choices }, &options, Rc::new(Stopped))
}

fn inspected(source: &str, steps: &str) -> Inspection {
    try_inspect(source, WordSource::Block(format!("word w {{ {steps} }}")), &[]).unwrap()
}

fn rows(grid: &Grid) -> Vec<String> {
    let mark = |truth| match truth {
        Truth::True => 'T',
        Truth::False => '.',
        Truth::Open => '?',
    };
    let cells = |row: &Row| (0..row.steps()).map(|step| mark(row.truth(step))).collect::<String>();
    grid.rows.iter().map(|row| format!("{} {}{}", cells(row), " ".repeat(row.depth), row.formula)).collect()
}

fn constructed(source: &str) -> Construction {
    construct(&document(source), 0, &RunOptions::default(), Rc::new(Stopped))
}
