//! A grade in plain words, with the words that show it.

use super::attempts::Submission;
use crate::analysis::use_analysis;
use crate::editor::use_editor;
use crate::views::Results;
use crate::views::widgets::{button, detail, prose};
use foltl_core::{Diagnostic, Grade, Mark, RunOptions, Span, Witness};
use foltl_web::protocol::Input;
use foltl_web::settings::View;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct FeedbackProps {
    pub submission: Submission,
    pub mark: Rc<Mark>,
    pub options: RunOptions,
    /// Whether the answer has been edited since.
    pub is_stale: bool,
}

#[component]
pub fn Feedback(FeedbackProps { submission, mark, options, is_stale }: &FeedbackProps) -> Html {
    // After a reload the words wait for a click, or they would bury the tasks.
    let (shows_words, editor) = (use_state(|| submission.is_fresh), use_editor());
    use_effect_with((submission.clone(), mark.clone()), move |(submission, mark)| {
        let errors: Vec<Diagnostic> = mark.errors.iter().filter_map(|error| in_the_field(error, submission)).collect();
        editor.diagnose(&submission.text, &errors, &[]);
    });
    let (class, verdict) = match mark.grade {
        Grade::Right => ("yes", "✓ Right"),
        Grade::TooWeak => ("no", "✗ Too weak"),
        Grade::TooStrong => ("no", "✗ Too strong"),
        Grade::Both => ("no", "✗ Too weak and too strong"),
        Grade::Missing => ("unknown", "There is no answer yet"),
        Grade::Error => ("no", "✗ It cannot be read"),
        Grade::Unknown if mark.allows.is_some() || mark.forbids.is_some() => ("no", "✗ Not right"),
        Grade::Unknown => ("unknown", "? Not decided"),
    };
    let word = |witness: &Option<Witness>, sentence: &str| {
        let document = Rc::<str>::from(&*witness.as_ref()?.document);
        Some(html!(<div class="witness"><p>{sentence}</p><Shown {document} options={options.clone()} /></div>))
    };
    let error = |error: &Diagnostic| {
        let elsewhere = in_the_field(error, submission).is_none().then_some("In an answer that this one uses: ");
        html!(<p class="notice problem">{elsewhere}{prose(&error.message)}<span class="detail">{prose(&error.help)}</span></p>)
    };
    html! {
        <div class="feedback">
            <div class="row" role="status">
                <strong class={classes!("grade", if *is_stale { "unknown" } else { class })}>{verdict}</strong>
                if *is_stale { <span class="detail">{"That was your earlier answer. Press Check."}</span> }
                if !*shows_words && (mark.allows.is_some() || mark.forbids.is_some()) {
                    {button("Show why", { let shows_words = shows_words.clone(); move || shows_words.set(true) })}
                }
            </div>
            <>{for mark.errors.iter().map(error)}</>
            {mark.reason.as_ref().map(|reason| detail(&format!("A comparison was left open: {reason}.")))}
            if *shows_words {
                {word(&mark.allows, "Your formula allows this word, but the task forbids it.")}
                {word(&mark.forbids, "Your formula forbids this word, but the task allows it.")}
            }
        </div>
    }
}

fn in_the_field(error: &Diagnostic, Submission { text, start, .. }: &Submission) -> Option<Diagnostic> {
    let inside = |at: usize| at.checked_sub(*start).filter(|&at| at <= text.len());
    let mut moved = error.clone();
    // An error about the whole statement starts in its heading, which the field does not show.
    let end = inside(error.span.end)?;
    moved.span = Span { start: inside(error.span.start).unwrap_or(0), end };
    Some(moved)
}

#[derive(PartialEq, Properties)]
struct ShownProps {
    document: Rc<str>,
    options: RunOptions,
}

/// A witness's document has no solution in it, so it may have every view of a word.
#[component]
fn Shown(ShownProps { document, options }: &ShownProps) -> Html {
    let handle = use_analysis();
    let (run, options) = (handle.run, options.clone());
    use_effect_with(document.clone(), move |source| {
        run.emit((Input { source: source.clone(), ..Input::default() }, options));
    });
    html!(<Results analysis={handle.analysis} view={View::Word} />)
}
