//! A check's answer in plain words, and apart from it how it was found.

use super::Mark;
use super::widgets::{notice, problem, prose};
use foltl_core::{Answer, Report};
use yew::prelude::*;

pub fn verdict(report: &Report) -> Html {
    let mark = Mark::of(report);
    html! {
        <span class={classes!("verdict", mark.class())}>
            <span aria-hidden="true">{mark.sign()}</span>
            {&report.verdict}
            if report.infinite { <small>{" on infinite words"}</small> }
            if mark == Mark::Met { <small>{", "}{mark.words()}</small> }
        </span>
    }
}

/// While the user's word is shown, what it is to the check takes the verdict's place.
pub fn edited_verdict(verdict: Option<&str>) -> Html {
    html!(<span class="verdict answered"><small>{"your word: "}</small>{verdict.unwrap_or("…")}</span>)
}

/// What must always be said beside a verdict.
pub fn circumstances(report: &Report) -> Html {
    let contradicted = if report.contradicts_expectation() { report.expect } else { None };
    html! {
        <>
            {contradicted.map(|expected| problem(&format!("The document expects {expected}.")))}
            if let Some(reason) = &report.reason {
                <p class="reason sentence">{prose(reason)}{"."}</p>
            }
            if let Some(cause) = &report.cause { <p class="went-wrong">{prose(&cause.sentence)}</p> }
            {report.on_the_other_kind.map(|answer| on_the_other_kind(report, answer))}
            {for report.notes.iter().map(|note| notice(note))}
        </>
    }
}

fn on_the_other_kind(report: &Report, answer: Answer) -> Html {
    let other = if report.infinite { "finite" } else { "infinite" };
    html!(<p class="other-kind detail">{format!("The kind of word matters here: on {other} words the answer is {answer}.")}</p>)
}

/// It starts open only for an `unknown`, which it helps to explain.
pub fn method(report: &Report, is_roomy: bool) -> Html {
    // A check that was stopped early has no class: the field is then only its default.
    if report.fragment.is_empty() {
        return Html::default();
    }
    let (is_answered, milliseconds) = (report.answer != Answer::Unknown, (report.seconds * 1000.0) as u64);
    let standing = if report.decidable { "Decidable" } else { "No decision procedure" };
    let solver = if report.smt && !report.engine.contains("z3") { ", with z3" } else { "" };
    html! {
        <details class="method detail" open={is_roomy && !is_answered}>
            <summary>{format!("Method and class: {} automaton", report.class)}</summary>
            <p>{prose(&format!("{standing}: {}.", report.fragment))}</p>
            if is_answered { <p>{format!("Answered by {}{solver}, in {} ms.", report.engine, milliseconds.max(1))}</p> }
        </details>
    }
}
