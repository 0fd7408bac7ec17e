//! All that an analysis has found so far.

use super::answer::AnswerLine;
use super::word::WordTable;
use crate::analysis::{Analysis, Check, Outcome};
use crate::client::Progress;
use foltl_core::Diagnostic;
use foltl_web::settings::View;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ResultsProps {
    pub analysis: Rc<Analysis>,
    pub view: View,
}

#[component]
pub fn Results(ResultsProps { analysis, view }: &ResultsProps) -> Html {
    let source = &analysis.input.source;
    let running = analysis.checks.iter().position(|check| check.outcome == Outcome::Pending);
    html! {
        <div class="results" aria-live="polite" aria-busy={analysis.progress.is_some().to_string()}>
            if let Some(cause) = &analysis.failure {
                <p class="notice problem" role="alert">{format!("The document was not checked: {cause}.")}</p>
            }
            {diagnostics("notice problem", &analysis.errors, source)}
            {diagnostics("notice", &analysis.notes, source)}
            if let (Some(progress), None) = (&analysis.progress, running) {
                {progress_bar(progress)}
            }
            for (index, check) in analysis.checks.iter().enumerate() {
                {check_card(check, analysis.progress.as_ref().filter(|_| running == Some(index)), *view, source)}
            }
        </div>
    }
}

fn check_card(check: &Check, progress: Option<&Progress>, view: View, source: &str) -> Html {
    let (answer, body) = match &check.outcome {
        Outcome::Pending => (None, progress.map_or_else(|| html!(<p class="detail">{"Waiting"}</p>), progress_bar)),
        Outcome::Refused(errors) => (None, diagnostics("notice problem", errors, source)),
        Outcome::Answered(report) => {
            let word = report.word.clone().filter(|_| view != View::Answer);
            let body = html! {
                <>
                    <AnswerLine report={report.clone()} />
                    if let Some(word) = word { <WordTable {word} /> }
                </>
            };
            (Some(report.answer.to_string()), body)
        }
    };
    html! {
        <section class="check" data-answer={answer}>
            <code class="question">{&check.info.text}</code>
            {body}
        </section>
    }
}

fn progress_bar(progress: &Progress) -> Html {
    let message = if progress.message.is_empty() { "Working" } else { &progress.message };
    let percent = progress.fraction.map(|fraction| ((fraction * 100.0) as u32).to_string());
    html! {
        <label class="progress detail"><progress max="100" value={percent} />{message}</label>
    }
}

fn diagnostics(class: &'static str, diagnostics: &[Diagnostic], source: &str) -> Html {
    html! {
        for diagnostic in diagnostics {
            <p {class}>
                {format!("Line {}: {}", diagnostic.span.line_and_column(source).0, diagnostic.message)}
                <span class="detail">{&diagnostic.help}</span>
            </p>
        }
    }
}
