//! The types and the abstract states that a search visited.

use super::construction::stage;
use super::widgets::omission;
use foltl_core::view::mathematical;
use foltl_core::{AbstractState, Exploration};
use yew::prelude::*;

const MAX_LISTED: usize = 30;

pub fn abstract_states(exploration: &Exploration) -> Html {
    let Exploration { predicates, states, path, .. } = exploration;
    let types = html! {
        <>
            <ul class="closure">
                for predicate in predicates.iter().take(MAX_LISTED) { <li class="math">{mathematical(predicate)}</li> }
            </ul>
            {omission(predicates.len().saturating_sub(MAX_LISTED))}
        </>
    };
    let listed = html! {
        <>
            <ol class="abstract-states" start="0">
                for (index, own) in states.iter().enumerate().take(MAX_LISTED) {
                    {state(exploration, index, own, path.contains(&index))}
                }
            </ol>
            {omission(states.len().saturating_sub(MAX_LISTED) + exploration.omitted)}
        </>
    };
    let of_types = "An element’s type says which of these it owes or has. They come from the search for the whole \
                    check, whose encoding is leaner than the one above.";
    let of_states = "Each says which types any element may have, and which some element must have.";
    html!(<>{stage("Types", of_types, types)}{stage("Abstract states", of_states, listed)}</>)
}

fn state(exploration: &Exploration, index: usize, state: &AbstractState, is_on_path: bool) -> Html {
    let facts = [&state.control].into_iter().chain(&state.everyone).chain(&state.witnesses);
    let successors = exploration.steps.iter().filter(|step| step.from == index).map(|step| step.to);
    let successors: Vec<String> =
        std::collections::BTreeSet::from_iter(successors).iter().map(usize::to_string).collect();
    let remarks = [
        state.initial.then(|| "initial".into()),
        state.accepting.then(|| "accepting".into()),
        is_on_path.then(|| "on the accepting path".into()),
        (!successors.is_empty()).then(|| format!("leads to {}", successors.join(", "))),
    ];
    html! {
        <li>
            for fact in facts.filter(|fact| *fact != "true") { <div class="math">{mathematical(fact)}</div> }
            <div class="detail facts">for remark in remarks.into_iter().flatten() { <span>{remark}</span> }</div>
        </li>
    }
}
