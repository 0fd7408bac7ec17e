//! The data behind the page's views.

mod cause;
mod construction;
mod grid;
mod others;
mod outline;
mod scenes;
mod table;
mod text;
mod word;

use foltl_core::view::*;
use foltl_core::{Document, Host, ReadOptions, Report, RunOptions, WordRecord};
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

const LOCK_SERVICE: &str = include_str!("../cases/lock-service.foltl");
/// A token is passed on, but its giver keeps it too.
const RING: &str = "sort Node  rigid pred before(Node, Node)
    automaton ring {
      pred token(Node), sent(Node, Node)
      init forall a, b . !sent(a, b) & (token(a) & token(b) -> a = b)
      action send(a, b: Node) { require token(a)  sent(a, b) := true }
      action take(a, b: Node) { require sent(a, b)  sent(a, b) := false  token(b) := true }
    }
    formula alone = forall a, b . token(a) & token(b) -> a = b";

fn without_z3() -> RunOptions {
    let mut options = RunOptions::default();
    options.smt = false;
    options
}

fn report(source: &str) -> Report {
    document(source).run(0, &without_z3(), Rc::new(Stopped)).unwrap()
}

/// The lock service with this one check.
fn lock_service(check: &str) -> String {
    format!("{} check {check}", LOCK_SERVICE.split("\ncheck").next().unwrap())
}

fn reading(source: &str) -> Reading {
    read(&document(source), &ReadOptions::default())
}

fn try_inspect(source: &str, word: WordSource, choices: &[(usize, &str)]) -> Result<Inspection, String> {
    let choices = choices.iter().map(|&(row, value)| (row, value.into())).collect();
    inspect(&document(source), &WordQuery { check: 0, word, judge: true, choices }, &without_z3(), Rc::new(Stopped))
}

/// On it, c2 asks after c1 and is served first.
const OVERTAKING: &str = "domain Client = {c1, c2}  rigid admin = c1
    step request(c1), mode = idle
    step waiting(c1), request(c2), mode = idle
    step waiting(c1), waiting(c2), grant(c2), mode = idle";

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
