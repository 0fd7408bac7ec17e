//! One table, with a column for each step, for the word, the runs and the grid.

use super::entry::entry;
use super::grid::grid_rows;
use super::lasso::{loop_remark, loop_row};
use super::state::{Action, WordState};
use crate::views::case::Case;
use crate::views::widgets::{detail, flag, sign_button};
use foltl_core::view::{Edit, Grid, Line, Timeline, excerpt};
use foltl_core::{Run, WordRecord};
use std::ops::Range;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

/// Steps in sight at once.
const PAGE: usize = 25;
const FEW_LINES: usize = 6;
const MAX_NAME: usize = 60;

#[wasm_bindgen(raw_module = "@ts/table-keys")]
extern "C" {
    #[wasm_bindgen(js_name = moveFocus)]
    fn move_focus(event: &KeyboardEvent, table: &Element);
}

pub struct Table<'a> {
    pub case: &'a Case,
    pub word: &'a WordRecord,
    pub runs: &'a [Run],
    pub grid: Option<&'a Grid>,
    /// The symbols that tell little.
    pub background: &'a [String],
    /// The symbols that a strategy sets.
    pub locked: &'a [String],
    /// The column in which it goes wrong.
    pub at_fault: Option<usize>,
    pub state: &'a WordState,
    pub act: &'a Callback<Action>,
    pub edit: &'a Callback<Edit>,
}

impl Table<'_> {
    pub fn html(&self) -> Html {
        let (length, steps) = (self.length(), self.steps());
        let timeline = Timeline::of_steps(&self.case.reading.signature, self.word, steps.clone()).locking(self.locked);
        let (is_cut, (lines, background)) = (timeline.is_cut, timeline.split(self.background));
        let shows_background = self.state.table.shows_background;
        let column = |step: usize, caption: String| {
            let is_at_fault = self.at_fault == Some(step);
            html!(<th scope="col" class={classes!(is_at_fault.then_some("at-fault"))} title={is_at_fault.then_some("It goes wrong here")}>{caption}</th>)
        };
        let grid = self.grid.filter(|grid| !grid.rows.is_empty());
        let shown_grid = if self.state.table.shows_grid { grid } else { None };
        let repeats_steps = shown_grid.is_some() && (lines.len() > FEW_LINES || !self.runs.is_empty());
        let explanation = shown_grid.zip(self.state.selected).map(|(grid, (row, step))| grid.explain(row, step));
        let hint = "● true, ○ false. The check reads the underlined cell; yellow ones lead to the cause. Press a cell to see why it is so, or to change the word.";
        let onkeydown = |event: KeyboardEvent| {
            let table = event.target_unchecked_into::<Element>().closest(".scrolls").ok().flatten();
            table.inspect(|table| move_focus(&event, table));
        };
        html! {
            <>
                if length == 0 { <p>{"The word is empty: it has no steps."}</p> }
                if length > PAGE { {self.pager()} }
                <div class="scrolls" tabindex="0" role="group" aria-label="The word, step by step. Arrow keys move." {onkeydown}>
                    <table class="timeline">
                        <thead>
                            <tr>
                                <th scope="col">{"step"}</th>
                                for step in steps.clone() { {column(step, step.to_string())} }
                                if self.has_end_column() { {column(length, "end".into())} }
                            </tr>
                            {self.word.loop_start.map(|start| loop_row(self, start))}
                        </thead>
                        <tbody>if !self.word.steps.is_empty() { {for lines.iter().map(|line| self.line(line))} }</tbody>
                        // A list of its own, or a change in its length would rebuild the rows that have the focus.
                        <>{for self.runs.iter().enumerate().map(|(index, run)| self.run(index, run))}</>
                        if length > 0 && !background.is_empty() {
                            <tbody>
                                {self.heading("Other symbols", shows_background, self.act.reform(|_| Action::ToggleBackground))}
                                if shows_background { {for background.iter().map(|line| self.line(line))} }
                            </tbody>
                        }
                        if let Some(grid) = grid {
                            <tbody class="grid follows">
                                <tr class="heading">
                                    <th scope="rowgroup">
                                        <button aria-expanded={flag(shown_grid.is_some())} onclick={self.act.reform(|_| Action::ToggleGrid)}>{"Subformulas"}</button>
                                    </th>
                                    // The first row of the table may be out of sight by now.
                                    for step in steps.start..steps.start + self.columns() {
                                        <td class="detail">{(repeats_steps && step < length).then_some(step)}</td>
                                    }
                                </tr>
                                if self.state.table.shows_grid { {grid_rows(self, grid, explanation.as_ref())} }
                            </tbody>
                        }
                    </table>
                </div>
                if shown_grid.is_some() {
                    <p class="explanation follows" role="status">
                        {explanation.map(|it| it.sentence).filter(|it| !it.is_empty()).map_or(html!(<span class="detail">{hint}</span>), Html::from)}
                    </p>
                }
                {self.word.loop_start.map(|start| loop_remark(self, start))}
                if is_cut { {detail("More symbols are in the word’s text.")} }
                if shown_grid.is_some_and(|grid| grid.is_cut) { {detail("The deepest subformulas are left out.")} }
            </>
        }
    }

    /// A lasso is shown until its open runs and its subformulas repeat too.
    pub fn length(&self) -> usize {
        let of_grid = self.grid.filter(|grid| self.state.table.shows_grid && grid.period.is_some()).map(Grid::steps);
        let open =
            self.runs.iter().enumerate().filter(|&(index, run)| run.loop_start.is_some() && self.shows_run(index));
        open.map(|(_, run)| run.states.len() - 1).chain(of_grid).fold(self.word.steps.len(), usize::max)
    }

    pub fn steps(&self) -> Range<usize> {
        let length = self.length();
        let first = self
            .state
            .first
            .unwrap_or(self.at_fault.unwrap_or(0).saturating_sub(PAGE - 5))
            .min(length.saturating_sub(PAGE));
        first..length.min(first + PAGE)
    }

    /// For the state after the last step.
    pub fn has_end_column(&self) -> bool {
        self.word.loop_start.is_none()
            && (0..self.runs.len()).any(|run| self.shows_run(run))
            && self.steps().end == self.word.steps.len()
    }

    fn columns(&self) -> usize {
        self.steps().len() + usize::from(self.has_end_column())
    }

    /// The run of an automaton that the user wrote starts open, and that of a constructed one closed.
    fn shows_run(&self, index: usize) -> bool {
        self.case.reading.signature.automata.contains(&self.runs[index].automaton)
            != self.state.toggled_runs.contains(&index)
    }

    fn pager(&self) -> Html {
        let (Range { start, end }, length) = (self.steps(), self.length());
        let turn = |sign, label, enabled, first| {
            let act = self.act.clone();
            sign_button(sign, label, enabled, move || act.emit(Action::ShowFrom(first)))
        };
        let oninput = self.act.reform(|event: InputEvent| {
            Action::ShowFrom(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize)
        });
        html! {
            <div class="row pager">
                {turn("←", "Earlier steps", start > 0, start.saturating_sub(PAGE))}
                {turn("→", "Later steps", end < length, end)}
                <input class="grows" type="range" aria-label="First step shown" max={(length - PAGE).to_string()} value={start.to_string()} {oninput} />
                <span class="detail">{format!("Steps {start} to {} of {length}", end - 1)}</span>
            </div>
        }
    }

    fn heading(&self, text: &str, is_open: bool, onclick: Callback<MouseEvent>) -> Html {
        html! {
            <tr class="heading">
                <th scope="rowgroup" colspan={(self.columns() + 1).to_string()}>
                    <button aria-expanded={flag(is_open)} {onclick}>{text}</button>
                </th>
            </tr>
        }
    }

    fn line(&self, line: &Line) -> Html {
        let has_changed = |column: usize| {
            line.marks_changes
                && (1..line.entries.len()).contains(&column)
                && line.entries[column] != line.entries[column - 1]
        };
        html! {
            <tr class={line.is_locked.then_some("locked")}>
                <th scope="row">
                    <var class="math">{&line.label}</var>
                    if !self.locked.is_empty() { <span class="owner detail">{if line.is_locked { "strategy" } else { "you" }}</span> }
                </th>
                for column in 0..self.columns() {
                    <td class={classes!(line.plot.is_some().then_some("plotted"), has_changed(column).then_some("changed"))}>
                        {line.plot.as_ref().and_then(|heights| plot(heights, column))}
                        {line.entries.get(column).map(|own| entry(own, self.edit, false))}
                    </td>
                }
            </tr>
        }
    }

    fn run(&self, index: usize, run: &Run) -> Html {
        let fate = match run.dies_at {
            _ if run.claim_holds == Some(false) => "reaches a state that breaks the claim".into(),
            _ if run.claim_holds == Some(true) => "ends in a state that keeps the claim".into(),
            _ if run.accepted => "accepts".into(),
            _ if run.states.is_empty() => "has no initial state".into(),
            Some(step) => format!("rejects: every run dies at step {step} at the latest"),
            None if self.word.loop_start.is_some() => "rejects: every run dies later or fails a recur line".into(),
            None => "rejects: no run ends in an accepting state".into(),
        };
        let (first, is_open) = (self.steps().start, self.shows_run(index));
        let timeline = Timeline::of_run(run, first..first + if is_open { self.columns() } else { 0 });
        let heading = format!("{} {fate}", excerpt(&run.automaton, MAX_NAME));
        let heading = if self.case.reading.signature.automata.contains(&run.automaton) {
            heading
        } else {
            format!("Its automaton {fate}")
        };
        html! {
            <tbody class={classes!("run", self.state.edited.is_some().then_some("follows"))}>
                {self.heading(&heading, is_open, self.act.reform(move |_| Action::ToggleRun(index)))}
                {for timeline.lines.iter().map(|line| self.line(line))}
                if let Some(step) = run.dies_at.filter(|step| is_open && self.steps().contains(step)) {
                    <tr>
                        <th scope="row">{"run"}</th>
                        for column in 0..self.columns() { <td class="death">{(first + column == step).then_some("✗ dies")}</td> }
                    </tr>
                }
                if timeline.is_cut { <tr><td colspan={(self.columns() + 1).to_string()}>{detail("More state symbols are left out.")}</td></tr> }
            </tbody>
        }
    }
}

/// One column's piece of a line through `heights`. Each cell draws its own, so columns may differ in width.
fn plot(heights: &[f64], column: usize) -> Option<Html> {
    let here = *heights.get(column)?;
    let y = |height: f64| format!("{}%", (88.0 - 76.0 * height) as u32);
    let half = |x: &'static str, neighbour: Option<&f64>| {
        neighbour.map(|there| html!(<line x1="50%" y1={y(here)} x2={x} y2={y((here + there) / 2.0)} />))
    };
    Some(html! {
        <svg class="plot" aria-hidden="true">
            {half("0", column.checked_sub(1).and_then(|before| heights.get(before)))}
            {half("100%", heights.get(column + 1))}
            <circle cx="50%" cy={y(here)} r="3" />
        </svg>
    })
}
