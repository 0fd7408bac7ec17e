//! All that an analysis has found so far.

use super::card::{Card, Standing, Summons};
use super::case::Case;
use super::summary::summary;
use super::widgets::{problem, progress_bar, prose};
use crate::analysis::{Analysis, Check, Outcome};
use crate::editor::{EditorHandle, use_editor};
use foltl_core::view::excerpt;
use foltl_core::{Diagnostic, Span};
use foltl_web::settings::View;
use std::rc::Rc;
use yew::prelude::*;

const MAX_QUESTION: usize = 200;
/// On a slide, this many checks start with their views open.
const OPEN_ON_A_SLIDE: usize = 4;

#[derive(PartialEq, Properties)]
pub struct ResultsProps {
    pub analysis: Rc<Analysis>,
    pub view: View,
    /// With it, each check offers all the views, and the caller finds a place for the [`Problems`].
    #[prop_or_default]
    pub on_view: Option<Callback<View>>,
    /// With it, each of several checks can be run alone.
    #[prop_or_default]
    pub on_run: Option<Callback<usize>>,
    /// Whether the editor has left the analysis behind. Its answers then have no `data-answer`.
    #[prop_or_default]
    pub stale: bool,
}

#[component]
pub fn Results(ResultsProps { analysis, view, on_view, on_run, stale }: &ResultsProps) -> Html {
    let summons = use_state(|| None::<Summons>);
    let summon = Callback::from({
        let summons = summons.clone();
        move |(check, takes_focus)| {
            summons.set(Some(Summons { check, takes_focus, count: summons.map_or(0, |last| last.count + 1) }));
        }
    });
    use_effect_with(analysis.alone, {
        let summon = summon.clone();
        move |alone| alone.iter().for_each(|&(check, _)| summon.emit((check, false)))
    });
    let on_run = if analysis.checks.len() > 1 { on_run.clone() } else { None };
    let running = analysis.checks.iter().position(|check| check.outcome == Outcome::Pending);
    let card = |(index, check): (usize, &Rc<Check>)| {
        let standing = match &check.outcome {
            Outcome::Pending if running == Some(index) => Standing::Pending(analysis.progress.clone()),
            Outcome::Pending => Standing::Pending(None),
            Outcome::Skipped => Standing::Skipped,
            Outcome::Refused(_) => Standing::Refused,
            Outcome::Answered(report) if analysis.defers(report) => Standing::Deferred,
            Outcome::Answered(report) => Standing::Answered(Case {
                input: analysis.input.clone(),
                options: analysis.options.clone(),
                reading: analysis.reading.clone(),
                check: index,
                report: report.clone(),
                is_roomy: on_view.is_some(),
                edited: None,
            }),
        };
        let starts_open = *view != View::Answer && index < if on_view.is_some() { 1 } else { OPEN_ON_A_SLIDE };
        let question = excerpt(&check.info.text, MAX_QUESTION);
        let (summons, on_view, on_run) = (summons.filter(|it| it.check == index), on_view.clone(), on_run.clone());
        html!(<Card key={index} {index} {question} {standing} {starts_open} view={*view} {on_view} {on_run} {summons} stale={*stale} />)
    };
    html! {
        <div class="results">
            <p class="unseen" role="status">{(!stale).then(|| spoken(analysis))}</p>
            if on_view.is_none() {
                <Problems analysis={analysis.clone()} />
            } else {
                {summary(analysis, &summon.reform(|check| (check, true)))}
            }
            if let (Some(progress), None) = (&analysis.progress, running) {
                {progress_bar(progress)}
            }
            <>{for analysis.checks.iter().enumerate().map(card)}</>
        </div>
    }
}

/// For a screen reader, once every check has ended.
fn spoken(analysis: &Analysis) -> String {
    let answer = |check: &Rc<Check>| match &check.outcome {
        Outcome::Answered(report) => report.answer.to_string(),
        _ => "none".into(),
    };
    if analysis.progress.is_some() || analysis.checks.is_empty() {
        return String::new();
    }
    excerpt(&format!("Answers: {}", analysis.checks.iter().map(answer).collect::<Vec<_>>().join(", ")), MAX_QUESTION)
}

#[derive(PartialEq, Properties)]
pub struct ProblemsProps {
    pub analysis: Rc<Analysis>,
}

/// The errors and notes of an analysis, which it also underlines in the editor.
#[component]
pub fn Problems(ProblemsProps { analysis }: &ProblemsProps) -> Html {
    let (editor, source) = (use_editor(), &analysis.input.source);
    let refusals = analysis.checks.iter().flat_map(|check| match &check.outcome {
        Outcome::Refused(errors) => &errors[..],
        _ => &[],
    });
    let errors: Vec<Diagnostic> = analysis.errors.iter().chain(refusals).cloned().collect();
    use_effect_with((source.clone(), errors.clone(), analysis.notes.clone()), {
        let editor = editor.clone();
        move |(source, errors, notes)| editor.diagnose(source, errors, notes)
    });
    html! {
        <>
            {analysis.failure.as_ref().map(|cause| problem(&format!("The document was not checked: {cause}.")))}
            {for errors.iter().map(|error| diagnostic(error, true, source, &editor))}
            {for analysis.notes.iter().map(|note| diagnostic(note, false, source, &editor))}
        </>
    }
}

fn diagnostic(diagnostic: &Diagnostic, is_error: bool, source: &Rc<str>, editor: &EditorHandle) -> Html {
    let (span, (line, column)) = (diagnostic.span, diagnostic.span.line_and_column(source));
    let (editor, source) = (editor.clone(), source.clone());
    html! {
        <p class={classes!("notice", is_error.then_some("problem"))} role={is_error.then_some("alert")}>
            if span != Span::default() {
                <button class="link" onclick={move |_| editor.select(&source, span)}>
                    {format!("Line {line}, column {column}")}
                </button>
                {": "}
            }
            {prose(&diagnostic.message)}
            <span class="detail">{prose(&diagnostic.help)}</span>
        </p>
    }
}
