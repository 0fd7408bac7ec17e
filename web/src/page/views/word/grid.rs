//! The rows of the subformulas, beneath the word.

use super::entry::{Number, truth_sign};
use super::state::Action;
use super::table::Table;
use crate::views::widgets::{Pointer, Select, flag, math};
use foltl_core::view::{Binder, Explanation, Grid, Truth, excerpt};
use yew::prelude::*;

/// Deeper rows are indented no further.
const MAX_INDENT: usize = 8;
const MAX_SPOKEN: usize = 60;

pub fn grid_rows(table: &Table, grid: &Grid, explanation: Option<&Explanation>) -> Html {
    let row = |index: usize| {
        let row = &grid.rows[index];
        html! {
            <tr key={index} class={(row.depth == 0).then_some("whole")}>
                <th scope="row" style={format!("--depth: {}", row.depth.min(MAX_INDENT))}>{label(table, grid, index)}</th>
                for step in table.steps() { <td>{(step < row.steps()).then(|| cell(table, grid, (index, step), explanation))}</td> }
                if table.has_end_column() { <td /> }
            </tr>
        }
    };
    grid.shown(&table.state.table.folds).into_iter().map(row).collect()
}

fn label(table: &Table, grid: &Grid, index: usize) -> Html {
    let (row, is_open) = (&grid.rows[index], grid.is_open(index, &table.state.table.folds));
    let title = row.formula.to_string();
    html! {
        <div class="subformula">
            if row.has_operands() {
                <button
                    class="fold"
                    aria-label={format!("The parts of {}", excerpt(row.name.as_ref().unwrap_or(&title), MAX_SPOKEN))}
                    aria-expanded={flag(is_open)}
                    onclick={table.act.reform(move |_| Action::SetOpen(index, !is_open))}
                />
            } else {
                <span />
            }
            <Pointer source={table.case.input.source.clone()} spans={vec![row.span]} {title}>
                if let Some(name) = &row.name { <strong class="math"><var>{name}</var></strong>{" "} }
                {math(&row.formula)}
            </Pointer>
            if let (Some(binder), true) = (&row.binder, is_open) {
                {choice(binder, table.act.reform(move |value| Action::Choose(index, value)))}
            }
        </div>
    }
}

fn choice(Binder { variable, chosen, options, .. }: &Binder, choose: Callback<String>) -> Html {
    let (label, elements) = (format!("The value of {variable} in the rows beneath"), options.clone());
    html! {
        <span class="choice">
            <var class="math">{variable}</var>{" = "}
            if options.is_empty() {
                <Number {label} value={chosen.clone()} on_change={choose} />
            } else {
                <Select
                    {label}
                    options={options.clone()}
                    chosen={options.iter().position(|option| option == chosen).unwrap_or(0)}
                    choose={choose.reform(move |index: usize| elements[index].clone())}
                />
            }
        </span>
    }
}

fn cell(table: &Table, grid: &Grid, at: (usize, usize), explanation: Option<&Explanation>) -> Html {
    let (row, step) = (&grid.rows[at.0], at.1);
    let (value, sign) = match row.truth(step) {
        Truth::Open => ("open", "?"),
        truth => (flag(truth == Truth::True), truth_sign(truth == Truth::True)),
    };
    let is_selected = table.state.selected == Some(at);
    let (part, remark) = match explanation {
        Some(explanation) if explanation.causes.contains(&at) => (Some("cause"), ", a cause"),
        Some(explanation) if explanation.deeper.contains(&at) => (Some("deeper"), ", a deeper cause"),
        None if row.blamed_at == Some(step) => (Some("blamed"), ", on the way to the cause"),
        _ if row.read_at == Some(step) => (None, ", where the check reads it"),
        _ => (None, ""),
    };
    let element = grid.better_choice(at.0, step).map(str::to_string);
    html! {
        <button
            class={classes!("truth", value, part, (row.read_at == Some(step)).then_some("read-here"))}
            tabindex="-1"
            aria-label={format!("{value} at step {step}{remark}")}
            aria-pressed={flag(is_selected)}
            onclick={table.act.reform(move |_| Action::Select(at, element.clone()))}
        >
            {sign}
        </button>
    }
}
