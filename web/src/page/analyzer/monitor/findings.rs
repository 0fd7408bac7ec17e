//! The violations of a log, its cases, and the monitor's state at one step.

use crate::views::widgets::{detail, omission};
use foltl_core::view::{MonitorState, StateRelation, excerpt};
use foltl_core::{CaseOutcome, CaseSummary, Violation};
use foltl_web::logs::Findings;
use yew::prelude::*;

/// A value may be as long as a line of the log.
const MAX_TEXT: usize = 400;
const MAX_CASE: usize = 60;

#[derive(Clone, PartialEq)]
pub struct Place {
    pub case: Option<String>,
    pub step: usize,
}

/// `choose` is told of the step whose state the user wants, if that can be had now.
pub fn violations(findings: &Findings, chosen: Option<&Place>, choose: Option<&Callback<Place>>) -> Html {
    let has_cases = findings.violations.iter().any(|violation| violation.case.is_some());
    let has_values = findings.violations.iter().any(|violation| !violation.bindings.is_empty());
    let row = |violation: &Violation| {
        let place = Place { case: violation.case.clone(), step: violation.step };
        let current = (chosen == Some(&place)).then_some("true");
        let onclick = choose.map(|choose| choose.reform(move |_| place.clone()));
        html! {
            <tr aria-current={current}>
                <th scope="row">
                    <button class="link" disabled={choose.is_none()} {onclick}>{format!("step {}", violation.step)}</button>
                </th>
                if has_cases { <td>{violation.case.as_ref().map(|case| excerpt(case, MAX_CASE))}</td> }
                <td>{violation.line}</td>
                <td class="wraps"><code>{violation.text.clone()}</code></td>
                if has_values { <td class="wraps">{excerpt(&violation.offenders(), MAX_TEXT)}</td> }
            </tr>
        }
    };
    html! {
        if findings.count > 0 {
            <div class="violations" role="group" aria-label="Violations" tabindex="0">
                <table>
                    <tr>
                        <th scope="col">{"Violated at"}</th>
                        if has_cases { <th scope="col">{"Case"}</th> }
                        <th scope="col">{"Line"}</th>
                        <th scope="col">{"In the log"}</th>
                        if has_values { <th scope="col">{"For"}</th> }
                    </tr>
                    {for findings.violations.iter().map(row)}
                </table>
            </div>
            {omission(findings.count - findings.violations.len())}
        }
    }
}

/// Those with the most violations come first.
pub fn cases(summary: &CaseSummary) -> Html {
    let mut listed: Vec<&CaseOutcome> = summary.listed.iter().collect();
    listed.sort_by_key(|outcome| std::cmp::Reverse(outcome.violations));
    html! {
        if summary.violated > 0 {
            <div class="cases" role="group" aria-label="Violated cases" tabindex="0">
                <table>
                    <tr><th scope="col">{"Case"}</th><th scope="col">{"Steps"}</th><th scope="col">{"Violations"}</th></tr>
                    for CaseOutcome { case, steps, violations, .. } in listed {
                        <tr><th scope="row">{excerpt(case, MAX_CASE)}</th><td>{steps}</td><td>{violations}</td></tr>
                    }
                </table>
            </div>
            {omission(summary.violated - summary.listed.len())}
        }
    }
}

pub fn state(state: &MonitorState) -> Html {
    let what = match state.relations.is_empty() {
        true => "The formula has no temporal operator, so there is nothing to remember.",
        false => "Each temporal subformula is shown with the values for which it holds.",
    };
    html! {
        <>
            {detail(&format!("The step is on line {}. {what}", state.line))}
            <dl class="relations">{for state.relations.iter().map(relation)}</dl>
        </>
    }
}

fn relation(StateRelation { formula, variables, rows, truncated, .. }: &StateRelation) -> Html {
    let tuple = |cells: &Vec<String>| if cells.len() == 1 { cells.concat() } else { format!("({})", cells.join(", ")) };
    html! {
        <>
            <dt><code>{formula}</code></dt>
            <dd>
                if variables.is_empty() {
                    {if rows.is_empty() { "false" } else { "true" }}
                } else if rows.is_empty() {
                    {format!("for no {}", tuple(variables))}
                } else {
                    {format!("for {} = ", tuple(variables))}
                    for row in rows { <span class="tuple">{excerpt(&tuple(row), MAX_TEXT)}</span>{" "} }
                    {truncated.then_some("and more")}
                }
            </dd>
        </>
    }
}
