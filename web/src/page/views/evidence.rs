//! What backs an answer that has no word: an offence, an invariant, a certificate, or the conjuncts in conflict.

use super::case::{Asked, Case, CaseProps, use_reply};
use super::scenes::InductionScenes;
use super::widgets::{Pointer, button, detail, notice, omission, problem, progress_bar};
use super::word::fixed_entry;
use crate::editor::{Light, use_editor};
use foltl_core::view::{Entry, excerpt};
use foltl_core::{Answer, OffencePart, Report, RunOptions, Span};
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

const MAX_LISTED: usize = 50;
const MAX_CONJUNCT: usize = 300;

#[component]
pub fn Evidence(CaseProps { case }: &CaseProps) -> Html {
    let (report, kind) = (&case.report, case.kind());
    let is_empty = kind.seeks_a_word && report.answer != Answer::Unknown && report.word.is_none();
    let tables = || html!(<div class="offence">{for report.offence.iter().map(offence)}</div>);
    html! {
        <>
            if !report.offence.is_empty() {
                <h3>{if kind.is_induction { "Counterexample to induction" } else { "Where it fails" }}</h3>
                if kind.is_induction && case.reading.signature.has_elements() {
                    <InductionScenes case={case.clone()} />
                    <details><summary class="detail">{"The same as tables"}</summary>{tables()}</details>
                } else {
                    {tables()}
                }
            }
            if !kind.seeks_a_word && !kind.names_a_word && !kind.is_game && report.answer == Answer::Yes {
                if kind.is_induction {
                    <p>{"The claim and the lemmas hold initially, and every step keeps them. So they hold in every state that a run reaches."}</p>
                } else {
                    <p>{"This holds for every state and every letter, whether a run reaches them or not."}</p>
                }
                if case.is_roomy { <Certificate case={case.clone()} /> }
            }
            if kind.is_game && report.answer != Answer::Unknown && case.is_roomy { <Certificate case={case.clone()} /> }
            if is_empty {
                <p>{if report.answer == Answer::No { "There is no such word, of any length." } else { "There is no counterexample, of any length." }}</p>
                if kind.has_conjuncts { <Conflict case={case.clone()} /> }
                if !report.lemmas.is_empty() {
                    <h3>{"Lemmas"}</h3>
                    {detail("Paste them into the automaton, and the proof is one step of induction.")}
                    for lemma in &report.lemmas { <p class="listing">{lemma}</p> }
                }
                if case.is_roomy { <Certificate case={case.clone()} /> }
                if let (Some(invariant), true) = (&report.invariant, report.lemmas.is_empty()) {
                    <details class="invariant detail">
                        <summary>{"The invariant behind the proof"}</summary>
                        <p>{"It holds along every run, for a formula between any two steps, and rules out acceptance. Subformulas stand for their surrogates."}</p>
                        <p class="listing">{invariant}</p>
                    </details>
                }
            }
        </>
    }
}

fn offence(part: &OffencePart) -> Html {
    html! {
        <table class="valuation">
            <caption class="sentence">{&part.role}</caption>
            for (name, value) in part.values.iter().take(MAX_LISTED) {
                <tr>
                    if *name != part.role || part.values.len() > 1 { <th scope="row">{name}</th> }
                    <td>{fixed_entry(&Entry::of(value))}</td>
                </tr>
            }
            if part.values.is_empty() { <tr><td>{"no symbols"}</td></tr> }
            if part.values.len() > MAX_LISTED { <tr><td colspan="2">{omission(part.values.len() - MAX_LISTED)}</td></tr> }
        </table>
    }
}

/// The check run again with one more option, once its button is pressed.
struct Rerun {
    asked: Asked,
    /// The button, or the progress.
    control: Html,
}

impl Rerun {
    fn report(&self) -> Option<&Report> {
        match self.asked.fresh()? {
            Ok(Reply::Report(report)) => Some(report),
            _ => None,
        }
    }

    /// `found` shows the new report. If it cannot, the reason is given.
    fn show(&self, purpose: &str, found: impl FnOnce(&Report) -> Option<Html>) -> Html {
        let failure = |cause: &str| problem(&format!("That did not finish: {cause}."));
        let outcome = match (self.asked.fresh(), self.report()) {
            (_, Some(report)) => {
                found(report).unwrap_or_else(|| failure(report.reason.as_deref().unwrap_or("it ran out of time")))
            }
            (Some(Err(cause)), _) => failure(cause),
            _ => Html::default(),
        };
        html! {
            <div class="action">
                <div class="row">{self.control.clone()}<span class="detail">{purpose}</span></div>
                <div role="status">{outcome}</div>
            </div>
        }
    }
}

#[hook]
fn use_rerun(case: &Case, caption: &'static str, ask_for: fn(&mut RunOptions)) -> Rerun {
    let wanted_for = use_state(|| None::<Rc<Report>>);
    let (mut options, is_wanted) =
        (case.options.clone(), wanted_for.as_ref().is_some_and(|own| Rc::ptr_eq(own, &case.report)));
    ask_for(&mut options);
    let asked =
        use_reply(case, is_wanted.then(|| Request::Run { input: case.input.clone(), check: case.check, options }));
    let (is_running, report) = (is_wanted && !asked.is_fresh, case.report.clone());
    let caption = if is_running {
        "Cancel"
    } else if is_wanted {
        "Hide"
    } else {
        caption
    };
    let toggle = button(caption, move || wanted_for.set((!is_wanted).then(|| report.clone())));
    Rerun { control: html!(<>{toggle}{is_running.then(|| progress_bar(&asked.progress))}</>), asked }
}

#[component]
fn Certificate(CaseProps { case }: &CaseProps) -> Html {
    let rerun = use_rerun(case, "Check the proof", |options| options.certify = true);
    rerun.show("A small, separate checker verifies the proof’s certificate.", |report| {
        let certificate = report.certificate.as_ref()?;
        Some(match certificate.verified {
            Some(true) => notice(&format!("✓ Certified: {}.", certificate.detail)),
            Some(false) => problem(&format!("✗ Do not trust this answer: {}. Please report this.", certificate.detail)),
            None => notice(&format!("Not certified: {}.", certificate.detail)),
        })
    })
}

#[component]
fn Conflict(CaseProps { case }: &CaseProps) -> Html {
    let caption = if case.report.answer == Answer::No { "Why not?" } else { "Why?" };
    let (rerun, editor) = (use_rerun(case, caption, |options| options.explain = true), use_editor());
    let spans: Vec<Span> = rerun.report().iter().flat_map(|report| &report.conflict).map(|part| part.span).collect();
    use_effect_with((case.input.source.clone(), spans), move |(source, spans)| {
        let lit = (!spans.is_empty()).then(|| source.clone());
        lit.iter().for_each(|source| editor.light(Light::Conflict, source, spans));
        move || lit.iter().for_each(|source| editor.light(Light::Conflict, source, &[]))
    });
    let (purpose, heading) = match case.report.answer {
        Answer::No => ("Finds a minimal set of conjuncts that conflict.", "These conjuncts conflict:"),
        _ => ("Finds a minimal set of the left side’s conjuncts that suffice.", "These conjuncts suffice:"),
    };
    rerun.show(purpose, |report| {
        let news = report.notes.iter().filter(|note| !case.report.notes.contains(note));
        (report.answer != Answer::Unknown).then(|| {
            html! {
                <>
                    if !report.conflict.is_empty() { <p>{heading}</p> }
                    <ul class="conflict">
                        for conjunct in report.conflict.iter().take(MAX_LISTED) {
                            <li>
                                <Pointer source={case.input.source.clone()} spans={vec![conjunct.span]} focusable=true>
                                    <code>{excerpt(&conjunct.text, MAX_CONJUNCT)}</code>
                                </Pointer>
                            </li>
                        }
                    </ul>
                    {omission(report.conflict.len().saturating_sub(MAX_LISTED))}
                    {for news.map(|note| notice(note))}
                </>
            }
        })
    })
}
