//! A check's answer in plain words, with how it was found.

use super::widgets::{notice, problem, prose};
use foltl_core::{Answer, Report};
use yew::prelude::*;

pub fn verdict(report: &Report) -> Html {
    let (class, sign) = match report.answer {
        Answer::Yes => ("verdict yes", "✓"),
        Answer::No => ("verdict no", "✗"),
        Answer::Unknown => ("verdict unknown", "?"),
    };
    html!(<span {class}><span aria-hidden="true">{sign}</span>{&report.verdict}</span>)
}

/// What must always be said beside a verdict and, `in_full`, all the rest.
pub fn circumstances(report: &Report, in_full: bool) -> Html {
    let contradicted = if report.contradicts_expectation() { report.expect } else { None };
    html! {
        <>
            {contradicted.map(|expected| problem(&format!("The document expects {expected}.")))}
            if let Some(reason) = &report.reason {
                <p class="reason sentence">{prose(reason)}{"."}</p>
            }
            <p class="detail facts">{for facts(report, in_full).iter().map(|fact| html!(<span>{prose(fact)}</span>))}</p>
            {for report.notes.iter().map(|note| notice(note))}
        </>
    }
}

fn facts(report: &Report, in_full: bool) -> Vec<String> {
    // A check that was stopped early has no class: the field is then only its default.
    let is_classified = !report.fragment.is_empty();
    let (is_answered, milliseconds) = (report.answer != Answer::Unknown, (report.seconds * 1000.0) as u64);
    let standing = if report.decidable { "decidable" } else { "no decision procedure" };
    let facts = [
        is_classified.then(|| format!("{} automaton", report.class)),
        (is_classified && in_full).then(|| format!("{standing}: {}", report.fragment)),
        is_answered.then(|| {
            format!(
                "by {}{}",
                report.engine,
                if report.smt && !report.engine.contains("z3") { ", with z3" } else { "" }
            )
        }),
        (is_answered && in_full).then(|| format!("{} ms", milliseconds.max(1))),
        (in_full && report.expect == Some(report.answer)).then(|| "as expected".into()),
    ];
    facts.into_iter().flatten().collect()
}
