//! One check: its question and how far it has come. It holds what must outlast another run.

use super::answered::Answered;
use super::case::Case;
use super::widgets::{detail, progress_bar, sign_button};
use super::word::WordState;
use crate::client::Progress;
use crate::workspace::EditedWords;
use foltl_web::settings::View;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub enum Standing {
    /// With its progress, once its turn has come.
    Pending(Option<Progress>),
    /// Not answered by the quick run that follows typing.
    Deferred,
    /// Another check was run alone before this one had an answer.
    Skipped,
    Refused,
    Answered(Case),
}

/// A call for a card to open and come into sight.
#[derive(Clone, Copy, PartialEq)]
pub struct Summons {
    pub check: usize,
    /// Tells one call from the next.
    pub count: u32,
    pub takes_focus: bool,
}

#[derive(PartialEq, Properties)]
pub struct CardProps {
    pub index: usize,
    pub question: String,
    pub standing: Standing,
    pub starts_open: bool,
    pub view: View,
    pub on_view: Option<Callback<View>>,
    /// Runs one check alone.
    pub on_run: Option<Callback<usize>>,
    pub summons: Option<Summons>,
    pub stale: bool,
}

#[component]
pub fn Card(props: &CardProps) -> Html {
    let CardProps { index, question, standing, starts_open, view, on_view, on_run, summons, stale } = props;
    let (toggled, word, section) =
        (use_state(|| None), use_reducer(|| WordState::new(on_view.is_some())), use_node_ref());
    use_effect_with(*summons, {
        let (toggled, section) = (toggled.clone(), section.clone());
        move |summons| {
            let Some((summons, section)) = summons.zip(section.cast::<HtmlElement>()) else { return };
            toggled.set(Some(true));
            if summons.takes_focus {
                _ = section.focus();
            }
            // Once it is open, there is enough beneath it to scroll to.
            gloo_timers::callback::Timeout::new(0, move || section.scroll_into_view()).forget();
        }
    });
    // A word that came with a link or a draft is what its reader is to see.
    let edited: EditedWords = use_context().unwrap_or_default();
    let came_edited = *use_state(|| edited.words.iter().any(|word| word.check == *index));
    let is_open = toggled.unwrap_or(*starts_open || came_edited);
    let question = html!(<code class="question">{question}</code>);
    let waiting = |state: Html| html!(<div class="check-head">{question.clone()}{state}</div>);
    let (mut answer, mut is_pending) = (None, false);
    let body = match standing {
        Standing::Pending(progress) => {
            is_pending = true;
            waiting(progress.as_ref().map_or_else(|| detail("Waiting"), progress_bar))
        }
        Standing::Deferred => waiting(detail("This needs z3 or more time than typing allows. Press Run.")),
        Standing::Skipped => waiting(detail("Not run yet.")),
        Standing::Refused => waiting(detail("Not answered, because of the error above.")),
        Standing::Answered(case) => {
            answer = (!stale).then(|| case.report.answer.to_string());
            let on_toggle = Callback::from(move |()| toggled.set(Some(!is_open)));
            let (case, on_view) = (case.clone(), on_view.clone());
            html!(<Answered {case} {question} {word} {is_open} {on_toggle} view={*view} {on_view} stale={*stale} />)
        }
    };
    let alone = on_run.clone().map(|on_run| {
        let index = *index;
        sign_button("▷", "Run only this check", !stale && !is_pending, move || on_run.emit(index))
    });
    html! {
        <section ref={section} class={classes!("check", alone.is_some().then_some("runs-alone"))} data-answer={answer} tabindex="-1">
            {body}
            {alone}
        </section>
    }
}
