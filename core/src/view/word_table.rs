//! A word's table as plain rows and cells, for a slide or a paper.

use super::{Entry, Folds, Inspection, Line, Math, Signature, Style, Timeline, Truth, WordQuery, inspect};
use crate::{Document, Host, RunOptions};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A longer word is cut, and the table says so.
const MAX_STEPS: usize = 100;
const MAX_LABEL: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableFormat {
    Svg,
    Latex,
}

/// What the page shows of the table, which is what is exported.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableView {
    pub folds: Folds,
    pub shows_grid: bool,
    pub shows_background: bool,
}

pub(super) struct WordTable {
    pub columns: Vec<String>,
    /// Each is set off by a rule.
    pub sections: Vec<Vec<TableRow>>,
    /// The domains, the rigid symbols and what is left out.
    pub remarks: Vec<String>,
}

pub(super) struct TableRow {
    pub depth: usize,
    pub label: Math,
    /// The lines of each cell. Cells at the end may be missing.
    pub cells: Vec<Vec<String>>,
    /// The column that lies on the way to the cause.
    pub marked: Option<usize>,
}

/// # Errors
/// What is wrong with the word, in one clause.
pub fn word_table(
    document: &Document,
    query: &WordQuery,
    view: &TableView,
    format: TableFormat,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Result<String, String> {
    let inspection = inspect(document, &WordQuery { judge: true, ..query.clone() }, options, host)?;
    let table = WordTable::new(&super::reading::signature(document), &inspection, view);
    Ok(match format {
        TableFormat::Svg => table.svg(),
        TableFormat::Latex => table.latex(),
    })
}

impl WordTable {
    fn new(signature: &Signature, inspection: &Inspection, view: &TableView) -> WordTable {
        let Inspection { word, runs, grid, .. } = inspection;
        let steps = word.steps.len().min(MAX_STEPS);
        let mut columns: Vec<String> = (0..steps).map(|step| step.to_string()).collect();
        if let Some(start) = word.loop_start {
            columns.iter_mut().skip(start).for_each(|column| *column += " ↺");
        } else if steps == word.steps.len() && runs.iter().any(|run| run.states.len() > steps) {
            columns.push("end".into());
        }
        let letters = Timeline::of_steps(signature, word, 0..steps);
        let (mut is_cut, (mut lines, background)) = (letters.is_cut, letters.split(&inspection.background));
        if view.shows_background {
            lines.extend(background);
        }
        let mut sections = vec![lines.iter().map(|line| row(line, "")).collect::<Vec<_>>()];
        for run in runs {
            let states = Timeline::of_run(run, 0..columns.len());
            let owner = if runs.len() > 1 { format!("{}: ", run.automaton) } else { String::new() };
            sections.push(states.lines.iter().map(|line| row(line, &owner)).collect());
            is_cut |= states.is_cut;
        }
        if view.shows_grid {
            sections
                .push(grid.shown(&view.folds).into_iter().map(|index| subformula(&grid.rows[index], steps)).collect());
        }
        sections.retain(|section| !section.is_empty());

        let domains = word.domains.iter().map(|(sort, elements)| format!("{sort} = {{{}}}", elements.join(", ")));
        let rigid = Timeline::of_rigid(signature, word).lines;
        let rigid = rigid.iter().map(|line| format!("rigid {}: {}", line.label, text(&line.entries[0]).join("; ")));
        let mut remarks: Vec<String> =
            domains.chain(rigid).map(|remark| super::excerpt(&remark, 3 * MAX_LABEL)).collect();
        if let Some(start) = word.loop_start {
            remarks.push(format!("After step {} comes step {start} again, for ever.", word.steps.len() - 1));
            let is_longer =
                runs.iter().any(|run| run.states.len() > steps + 1) || grid.rows.iter().any(|row| row.steps() > steps);
            remarks.extend(
                is_longer.then(|| "Only the first round of the loop is shown; some rows differ in later ones.".into()),
            );
        }
        if steps < word.steps.len() {
            remarks.push(format!("Only the first {steps} of {} steps are shown.", word.steps.len()));
        }
        remarks.extend(is_cut.then(|| "Some symbols are left out.".into()));
        WordTable { columns, sections, remarks }
    }
}

fn row(line: &Line, owner: &str) -> TableRow {
    let label = Math(vec![(Style::Name, format!("{owner}{}", line.label))]).cut(MAX_LABEL);
    TableRow { depth: 0, label, cells: line.entries.iter().map(text).collect(), marked: None }
}

fn subformula(row: &super::Row, steps: usize) -> TableRow {
    let mut label =
        row.name.as_ref().map_or_else(|| row.formula.clone(), |name| Math(vec![(Style::Name, name.clone())]));
    label = label.cut(MAX_LABEL);
    if let Some(binder) = &row.binder {
        label
            .0
            .push((Style::Plain, format!("  [{} = {}]", binder.variable, super::excerpt(&binder.chosen, MAX_LABEL))));
    }
    let cell = |step| match row.truth(step) {
        Truth::Open => vec!["?".into()],
        truth => text(&Entry::Truth(truth == Truth::True, None)),
    };
    TableRow { depth: row.depth, label, cells: (0..steps).map(cell).collect(), marked: row.blamed_at }
}

fn text(entry: &Entry) -> Vec<String> {
    let lines = match entry {
        Entry::Truth(truth, _) => vec![if *truth { "●" } else { "○" }.into()],
        Entry::Element { value, .. } | Entry::Number(value, _) | Entry::Text(value) => {
            vec![super::excerpt(value, MAX_LABEL)]
        }
        Entry::Table(rows) => rows.clone(),
        Entry::Matrix { columns, rows } => {
            let cells = rows.iter().flat_map(|(first, cells)| columns.iter().zip(cells).map(move |cell| (first, cell)));
            let pairs = cells.filter(|(_, (_, cell))| matches!(cell, Entry::Truth(true, _)));
            pairs.map(|(first, (second, _))| format!("{first}, {second}")).collect()
        }
    };
    if lines.is_empty() { vec!["∅".into()] } else { lines }
}
