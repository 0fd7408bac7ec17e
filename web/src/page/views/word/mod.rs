//! A check's word: its timeline, the runs on it and the truth of the subformulas, all of which follow an edit.

mod as_text;
mod entry;
mod grid;
mod kept;
mod state;
mod table;

pub use entry::fixed_entry;
pub use state::WordState;

use super::case::{Case, use_reply};
use super::widgets::{button, detail, flag, math, notice, problem, progress_bar};
use as_text::AsText;
use foltl_core::view::{Edit, Inspection, Membership, Timeline, WordQuery, WordSource, excerpt};
use foltl_core::{Answer, WordRecord};
use foltl_web::protocol::{Reply, Request};
use kept::use_kept_word;
use state::Action;
use std::rc::Rc;
use table::Table;
use yew::prelude::*;

const MAX_DOMAIN_TEXT: usize = 300;

#[derive(PartialEq, Properties)]
pub struct WordProps {
    pub case: Case,
    pub state: UseReducerHandle<WordState>,
}

#[component]
pub fn WordView(WordProps { case, state }: &WordProps) -> Html {
    let act = use_callback(state.dispatcher(), |action, dispatcher| dispatcher.dispatch(action));
    let (source, is_edited) = (case.word(), case.edited.is_some());
    let mut options = case.view_options();
    options.smt |= state.allows_solver;
    let request = source.clone().map(|word| Request::Inspect {
        input: case.input.clone(),
        query: WordQuery { check: case.check, word, judge: is_edited, choices: state.choices.clone() },
        options,
    });
    let asked = use_reply(case, request);
    // The last word that could be read stays in sight while a typed one has an error.
    let last_good = use_mut_ref(|| None::<Rc<Inspection>>);
    match asked.reply.as_deref() {
        Some(Ok(Reply::Inspection(inspection))) => _ = last_good.replace(Some(inspection.clone())),
        _ if !is_edited => _ = last_good.take(),
        _ => {}
    }
    let (inspection, error) = (last_good.borrow().clone(), asked.fresh().and_then(|reply| reply.as_ref().err()));
    let is_current = asked.is_fresh && error.is_none();
    let block = match &source {
        Some(WordSource::Block(typed)) => Some(typed.clone()),
        _ => inspection.as_ref().map(|inspection| inspection.block.clone()),
    };
    let is_typed = matches!(source, Some(WordSource::Block(_)));
    let is_worth_keeping = is_edited && (is_typed || is_current);
    use_kept_word(case, if is_worth_keeping { block.clone() } else { None }, &act);
    let word = match (&source, &inspection) {
        (None, _) => return invitation(case, &act),
        (Some(WordSource::Record(word)), _) if !is_current => Some(word),
        (_, inspection) => inspection.as_ref().map(|inspection| &inspection.word),
    };
    let error = error.map(|cause| problem(&format!("The word was not evaluated: {cause}.")));
    let undo = action_button("Undo my changes", &act, || Action::Restore);
    let as_text = |block: String| html!(<AsText text={block} on_change={act.reform(Action::Typed)} />);
    let Some(word) = word else {
        let Some(error) = error else { return progress_bar(&asked.progress) };
        let typed = if is_typed { block.map(as_text) } else { None };
        return html!(<>{error}{typed}{is_edited.then_some(undo)}</>);
    };

    let edit = act.reform({
        let (word, reading) = (word.clone(), case.reading.clone());
        move |edit: Edit| Action::Edited(edit.apply(&word, &reading.signature))
    });
    let runs = match &inspection {
        _ if !is_edited => &case.report.runs[..],
        Some(inspection) => &inspection.runs,
        None => &[],
    };
    let grid = inspection.as_ref().map(|inspection| &inspection.grid);
    let findings = if is_current { inspection.as_ref() } else { None };
    html! {
        <div class={classes!("word", (!is_current).then_some("outdated"))} aria-busy={flag(!asked.is_fresh)}>
            if is_edited {
                <div class="row lead edited" role="status">
                    <div class="grows">
                        <strong>{"Your word"}</strong>
                        <span class="follows">{for inspection.iter().flat_map(|it| &it.memberships).map(membership)}</span>
                    </div>
                    {undo}
                </div>
            } else if case.is_roomy {
                <div class="row lead">{introduction(case)}</div>
            }
            {whole_word(case, word, &edit)}
            {Table { case, word, runs, grid, state, act: &act, edit: &edit }.html()}
            <div>
                {state.complaint.as_deref().map(problem)}
                {error}
                {for findings.iter().flat_map(|it| &it.notes).map(|note| notice(note))}
            </div>
            if !asked.is_fresh && state.allows_solver { {progress_bar(&asked.progress)} }
            if findings.is_some_and(|it| it.needs_solver) {
                <div class="notice row">
                    <span class="grows">{"What is marked ? takes a solver: no one number settles it."}</span>
                    {action_button("Ask z3", &act, || Action::AllowSolver)}
                </div>
            }
            <div class="row word-tools">
                {action_button("Add a step", &edit, || Edit::AddStep)}
                if !word.steps.is_empty() { {action_button("Remove the last", &edit, || Edit::RemoveStep)} }
                <button aria-expanded={flag(state.shows_text)} onclick={act.reform(|_| Action::ToggleText)}>{"Edit as text"}</button>
            </div>
            if state.shows_text { {block.map(as_text)} }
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
    html! {
        if case.is_roomy {
            <div class="action row">
                {action_button("Try a word", act, || Action::Typed("word w {\n  step\n}\n".into()))}
                <span class="detail">{"Write one of your own, and see what becomes of it."}</span>
            </div>
        }
    }
}

fn membership(Membership { language, holds }: &Membership) -> Html {
    let relation = holds.map_or("? may or may not be in ", |holds| if holds { "✓ is in " } else { "✗ is not in " });
    html!(<span class="membership">{relation}{math(language)}</span>)
}

/// The domains and the rigid symbols.
fn whole_word(case: &Case, word: &WordRecord, edit: &Callback<Edit>) -> Html {
    let rigid = Timeline::of_rigid(&case.reading.signature, word);
    let domain = |(sort, elements): (&String, &Vec<String>)| {
        let (text, owned) = (excerpt(&elements.join(", "), MAX_DOMAIN_TEXT), sort.clone());
        let (label, onclick) =
            (format!("Add an element to {sort}"), edit.reform(move |_| Edit::AddElement(owned.clone())));
        html! {
            <li>
                <span class="math"><var>{sort}</var>{format!(" = {{{text}}}")}</span>
                <button class="sign" title={label.clone()} aria-label={label} {onclick}>{"+"}</button>
            </li>
        }
    };
    html! {
        <>
            if !word.domains.is_empty() || !rigid.lines.is_empty() {
                <ul class="whole-word" aria-label="Domains and rigid symbols">
                    {for word.domains.iter().map(domain)}
                    for line in &rigid.lines {
                        <li>
                            <span class="detail">{"rigid"}</span>
                            <span class="math"><var>{&line.label}</var>{":"}</span>
                            {for line.entries.iter().map(|own| entry::entry(own, edit, true))}
                        </li>
                    }
                </ul>
            }
            if rigid.is_cut { {detail("More rigid symbols are in the word’s text.")} }
        </>
    }
}
