//! A check's word: its timeline, the runs on it and the truth of the subformulas, all of which follow an edit.

mod as_text;
mod entry;
mod grid;
mod inspected;
mod kept;
mod lasso;
mod others;
mod play;
mod state;
mod table;
mod whole;

pub use entry::fixed_entry;
pub use inspected::{Inspected, use_inspection};
pub use others::use_other_words;
pub use play::PlayView;
pub use state::WordState;

use super::case::Case;
use super::widgets::{button, flag, math, notice, problem, progress_bar, prose};
use as_text::AsText;
use foltl_core::Answer;
use foltl_core::view::{Edit, Inspection, Membership, WordSource};
use state::Action;
use table::Table;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use whole::whole_word;
use yew::prelude::*;

#[wasm_bindgen(raw_module = "@ts/table-keys")]
extern "C" {
    #[wasm_bindgen(js_name = revealFault)]
    fn reveal_fault(word: &Element);
}

#[derive(PartialEq, Properties)]
pub struct WordProps {
    pub case: Case,
    pub state: UseReducerHandle<WordState>,
    pub inspected: Inspected,
    /// The buttons that ask for other words.
    pub others: Html,
}

#[component]
pub fn WordView(WordProps { case, state, inspected, others }: &WordProps) -> Html {
    let (act, node) =
        (use_callback(state.dispatcher(), |action, dispatcher| dispatcher.dispatch(action)), use_node_ref());
    let (Inspected { inspection, block, .. }, is_edited) = (inspected, case.edited.is_some());
    use_effect_with((case.report.cause.clone(), inspected.is_fresh && !is_edited), {
        let (node, is_untouched) = (node.clone(), !is_edited && state.choices.is_empty());
        move |_| {
            if is_untouched && let Some(word) = node.cast() {
                reveal_fault(&word);
            }
        }
    });
    let Some(source) = case.word() else { return invitation(case, &act) };
    let error = inspected.error.as_ref().map(|cause| problem(&format!("The word was not evaluated: {cause}.")));
    let undo = action_button("Undo my changes", &act, || Action::Restore);
    let as_text = |block: String| html!(<AsText text={block} on_change={act.reform(Action::Typed)} />);
    let Some(word) = inspected.word(&source) else {
        let Some(error) = error else { return progress_bar(&inspected.progress) };
        let typed = if let WordSource::Block(typed) = &source { Some(as_text(typed.clone())) } else { None };
        return html!(<>{error}{typed}{is_edited.then_some(undo)}</>);
    };

    let edit = act.reform({
        let (word, reading) = (word.clone(), case.reading.clone());
        move |edit: Edit| Action::Edited(edit.apply(&word, &reading.signature))
    });
    let (runs, cause) = match inspection {
        _ if !is_edited => (&case.report.runs[..], &case.report.cause),
        Some(inspection) => (&inspection.runs[..], &inspection.cause),
        None => (&[][..], &None),
    };
    let (grid, at_fault) = (inspection.as_ref().map(|it| &it.grid), cause.as_ref().and_then(|cause| cause.step));
    let background = inspection.as_ref().map_or(&[][..], |inspection| &inspection.background);
    let findings = if inspected.is_current() { inspection.as_ref() } else { None };
    html! {
        <div ref={node} class={classes!("word", (!inspected.is_current()).then_some("outdated"))} aria-busy={flag(!inspected.is_fresh)}>
            if is_edited {
                <div class="row lead edited" role="status">{own_word(inspection.as_deref())}{undo}</div>
            } else if case.is_roomy {
                <div class="row lead"><span class="grows">{introduction(case)}</span>{others.clone()}</div>
            }
            {whole_word(case, word, &[], &edit)}
            {Table { case, word, runs, grid, background, locked: &[], at_fault, state, act: &act, edit: &edit }.html()}
            <div>
                if let (Some(cause), true) = (cause, is_edited) {
                    <p class="went-wrong follows" role="status">{prose(&cause.sentence)}</p>
                }
                {state.complaint.as_deref().map(problem)}
                {error}
                {for findings.iter().flat_map(|it| &it.notes).map(|note| notice(note))}
            </div>
            if !inspected.is_fresh && state.allows_solver { {progress_bar(&inspected.progress)} }
            if findings.is_some_and(|it| it.needs_solver) {
                <div class="notice row">
                    <span class="grows">{"What is marked ? takes a solver: no one number settles it."}</span>
                    {action_button("Ask z3", &act, || Action::AllowSolver)}
                </div>
            }
            <div class="row word-tools">
                {action_button("Add a step", &edit, || Edit::AddStep)}
                if word.steps.len() > usize::from(word.loop_start.is_some()) { {action_button("Remove the last", &edit, || Edit::RemoveStep)} }
                <button aria-expanded={flag(state.shows_text)} onclick={act.reform(|_| Action::ToggleText)}>{"Edit as text"}</button>
                if !case.is_roomy { {others.clone()} }
            </div>
            if state.shows_text { {block.clone().map(as_text)} }
        </div>
    }
}

fn own_word(inspection: Option<&Inspection>) -> Html {
    let verdict = inspection.and_then(|inspection| inspection.verdict.as_ref());
    html! {
        <div class="grows follows">
            <strong>{"Your word"}{verdict.map(|verdict| format!(" is {verdict}"))}</strong>
            {for inspection.iter().flat_map(|it| &it.memberships).map(membership)}
        </div>
    }
}

fn introduction(case: &Case) -> &'static str {
    match case.report.answer {
        _ if case.kind().names_a_word => "The word in question:",
        Answer::Yes => "A word that satisfies it:",
        _ => "A counterexample:",
    }
}

fn action_button<A: 'static>(caption: &str, act: &Callback<A>, action: impl Fn() -> A + 'static) -> Html {
    let act = act.clone();
    button(caption, move || act.emit(action()))
}

/// Where there is no word, the user may still see how any word of their own fares.
fn invitation(case: &Case, act: &Callback<Action>) -> Html {
    let shortest = if case.report.infinite { "word w {\n  step\n  loop from 0\n}\n" } else { "word w {\n  step\n}\n" };
    html! {
        if case.is_roomy {
            <div class="action row">
                {action_button("Try a word", act, move || Action::Typed(shortest.into()))}
                <span class="detail">{"Write one of your own, and see what becomes of it."}</span>
            </div>
        }
    }
}

fn membership(Membership { language, holds }: &Membership) -> Html {
    let relation = holds.map_or("? may or may not be in ", |holds| if holds { "✓ is in " } else { "✗ is not in " });
    html!(<span class="membership">{relation}{math(language)}</span>)
}
