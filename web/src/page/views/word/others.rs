//! "Another word" and "A longer word", and the way back to those already seen.

use super::state::{Action, WordState};
use crate::views::case::{Case, use_reply};
use crate::views::widgets::{button, flag, progress_bar, prose, sign_button};
use foltl_core::Report;
use foltl_core::view::Wish;
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone)]
struct Words {
    /// The check's own comes first.
    seen: Vec<Rc<Report>>,
    shown: usize,
    wish: Option<Wish>,
}

/// The check's report with the word that is chosen, and the buttons. A search ends once the answer is `stale`, or the
/// checks of the new text would wait for it.
#[hook]
pub fn use_other_words(case: &Case, state: &UseReducerHandle<WordState>, stale: bool) -> (Rc<Report>, Html) {
    let held = use_state(|| None::<Words>);
    let words = match &*held {
        Some(words) if Rc::ptr_eq(&words.seen[0], &case.report) => words.clone(),
        _ => Words { seen: vec![case.report.clone()], shown: 0, wish: None },
    };
    let (input, options) = (case.input.clone(), case.options.clone());
    let wish = if stale { None } else { words.wish.clone() };
    let request = wish.clone().map(|wish| Request::OtherWord { input, check: case.check, wish, options });
    let asked = use_reply(case, request);
    let set = Callback::from({
        let (state, shown) = (state.dispatcher(), words.shown);
        move |words: Words| {
            if words.shown != shown {
                state.dispatch(Action::Restore);
            }
            held.set(Some(words));
        }
    });
    use_effect_with(asked.is_fresh, {
        let (asked, mut seen, set) = (asked.clone(), words.seen.clone(), set.clone());
        move |_| {
            let Some(Ok(Reply::Report(found))) = asked.fresh() else { return };
            let shown = seen.iter().position(|own| own.word == found.word).unwrap_or(seen.len());
            if shown == seen.len() {
                seen.push(Rc::new(with_word_of(&seen[0], found)));
            }
            set.emit(Words { seen, shown, wish: None });
        }
    });

    let report = words.seen[words.shown].clone();
    // The user's own word is never replaced.
    let (Some(word), None) = (&report.word, &state.edited) else { return (report, Html::default()) };
    if !case.kind().seeks_a_word {
        return (report, Html::default());
    }
    let is_searching = wish.is_some() && !asked.is_fresh;
    let change = |shown: usize, wish: Option<Wish>| {
        let (set, words) = (set.clone(), Words { shown, wish, seen: words.seen.clone() });
        move || set.emit(words.clone())
    };
    let ask = |caption: &'static str, wish: Wish| {
        let ask = change(words.shown, Some(wish));
        html!(<button aria-disabled={flag(is_searching)} onclick={move |_| if !is_searching { ask() }}>{caption}</button>)
    };
    let (shown, count) = (words.shown, words.seen.len());
    let controls = html! {
        <div class="others">
            <div class="row">
                {ask("Another word", Wish::Another(words.seen.iter().filter_map(|own| own.word.clone()).collect()))}
                {ask("A longer word", Wish::Longer(word.clone()))}
                if count > 1 {
                    {sign_button("‹", "The word before", shown > 0, change(shown.saturating_sub(1), None))}
                    <span role="status">{format!("{} of {count}", shown + 1)}</span>
                    {sign_button("›", "The word after", shown + 1 < count, change(shown + 1, None))}
                }
                if is_searching { {button("Cancel", change(shown, None))}{progress_bar(&asked.progress)} }
            </div>
            <div role="status">
                if let Some(Err(cause)) = asked.fresh() { <p class="notice sentence">{prose(cause)}{"."}</p> }
            </div>
        </div>
    };
    (report.clone(), controls)
}

/// The answer and its method stay those of the check.
fn with_word_of(report: &Report, other: &Report) -> Report {
    let (mut report, other) = (report.clone(), other.clone());
    (report.word, report.word_block, report.runs, report.cause) =
        (other.word, other.word_block, other.runs, other.cause);
    report.smt |= other.smt;
    report
}
