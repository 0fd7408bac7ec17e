//! A game's strategy, and the table in which the user plays against it.

use super::action_button;
use super::state::{Action, WordState};
use super::table::Table;
use super::whole::whole_word;
use crate::views::case::{CaseProps, use_reply};
use crate::views::picture::Picture;
use crate::views::widgets::{flag, problem, progress_bar, prose};
use foltl_core::Answer;
use foltl_core::view::{Edit, Play, WordSource, excerpt};
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

const MAX_LISTING: usize = 20_000;

/// It starts anew with each answer, whose game may be another.
#[component]
pub fn PlayView(CaseProps { case }: &CaseProps) -> Html {
    let state = use_reducer(|| WordState::new(false));
    let act = use_callback(state.dispatcher(), |action, dispatcher| dispatcher.dispatch(action));
    let moves = match state.edited.as_deref() {
        Some(WordSource::Record(word)) => Some(word.clone()),
        _ => None,
    };
    let (input, check, choices) = (case.input.clone(), case.check, state.choices.clone());
    let request = Request::Play { input, check, word: moves.clone(), choices, options: case.view_options() };
    let (asked, last_good) = (use_reply(case, Some(request)), use_mut_ref(|| None::<Rc<Play>>));
    if let Some(Ok(Reply::Play(play))) = asked.reply.as_deref() {
        last_good.replace(Some(play.clone()));
    }
    let error = asked.fresh().and_then(|reply| reply.as_ref().err());
    let error = error.map(|cause| problem(&format!("That cannot be played: {cause}.")));
    let listing = html! {
        <details class="strategy detail">
            <summary>{"The strategy as an automaton block. A separate checker has verified it."}</summary>
            <pre class="listing preview" tabindex="0">{case.report.strategy.as_deref().map(|text| excerpt(text, MAX_LISTING))}</pre>
        </details>
    };
    let Some(play) = last_good.borrow().clone() else {
        return html!(<>{error.unwrap_or_else(|| progress_bar(&asked.progress))}{listing}</>);
    };
    // A move shows at once, and the strategy's answer follows.
    let word = &moves.filter(|_| !asked.is_fresh).unwrap_or_else(|| play.word.clone());
    let edit = act.reform({
        let (word, reading, is_system) = (word.clone(), case.reading.clone(), case.report.answer == Answer::No);
        move |edit: Edit| match edit {
            Edit::AddElement(_) if is_system => Action::Edited(Err("The environment chooses the domains.".into())),
            edit => Action::Edited(edit.apply(&word, &reading.signature)),
        }
    });
    let (grid, locked) = (Some(&play.grid), &play.locked[..]);
    html! {
        <div class={classes!("word", "play", (!asked.is_fresh).then_some("outdated"))} aria-busy={flag(!asked.is_fresh)}>
            <p class="lead">{&play.roles}</p>
            {whole_word(case, word, locked, &edit)}
            {Table { case, word, runs: &[], grid, background: &[], locked, at_fault: None, state: &state, act: &act, edit: &edit }.html()}
            <p class="standing follows" role="status">{prose(&play.standing)}</p>
            <div>{state.complaint.as_deref().map(problem)}{error}</div>
            <div class="row word-tools">
                <button disabled={!play.can_go_on} onclick={edit.reform(|_| Edit::AddStep)}>{"Next step"}</button>
                if word.steps.len() > 1 { {action_button("Take it back", &edit, || Edit::RemoveStep)} }
                if state.edited.is_some() { {action_button("Start again", &act, || Action::Restore)} }
            </div>
            if case.is_roomy {
                <Picture graph={Rc::new(play.graph.clone())} />
                {listing}
            }
        </div>
    }
}
