//! An answered check: the verdict, what went wrong, one view, and last the method.

use super::answer::{circumstances, edited_verdict, method, verdict};
use super::automaton::AutomatonView;
use super::case::Case;
use super::construction::ConstructionView;
use super::evidence::Evidence;
use super::export::Export;
use super::scenes::WordScenes;
use super::widgets::{flag, switch};
use super::word::{PlayView, WordState, WordView, use_inspection, use_other_words};
use crate::sharing::Sheet;
use foltl_web::settings::View;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct AnsweredProps {
    pub case: Case,
    pub question: Html,
    pub word: UseReducerHandle<WordState>,
    pub is_open: bool,
    pub on_toggle: Callback<()>,
    pub view: View,
    pub on_view: Option<Callback<View>>,
    pub stale: bool,
}

#[component]
pub fn Answered(props: &AnsweredProps) -> Html {
    let AnsweredProps { case, question, word, is_open, on_toggle, view, on_view, .. } = props;
    let (report, others) = use_other_words(case, word, props.stale);
    let case = &Case { report, edited: word.edited.clone(), ..case.clone() };
    let has_graph = case.word().is_some() && case.reading.signature.has_elements();
    let shown = if *view == View::Graph && !has_graph { View::Word } else { *view };
    let shows_word = *is_open && matches!(shown, View::Answer | View::Word | View::Graph);
    let inspected = use_inspection(case, word, shows_word || case.edited.is_some());

    let is_edited = case.edited.is_some();
    let own = if inspected.error.is_none() { inspected.inspection.as_deref() } else { None };
    // Only `accepts` is about one word. Any other verdict stands whatever word is tried.
    let is_superseded = is_edited && case.kind().names_a_word;
    let head = html! {
        <>
            {question.clone()}
            if is_superseded { {edited_verdict(own.and_then(|own| own.verdict.as_deref()))} } else { {verdict(&case.report)} }
        </>
    };
    let is_fixed = on_view.is_none() && *view == View::Answer;
    let body = || match shown {
        View::Automaton => html!(<AutomatonView case={case.clone()} />),
        View::Construction => html!(<ConstructionView case={case.clone()} />),
        View::Graph => html!(<>{others.clone()}<WordScenes case={case.clone()} inspected={inspected.clone()} /></>),
        View::Answer | View::Word if case.report.strategy.is_some() => {
            html!(<PlayView key={Rc::as_ptr(&case.report) as usize} case={case.clone()} />)
        }
        View::Answer | View::Word => html! {
            <>
                <Evidence case={case.clone()} />
                <WordView case={case.clone()} state={word.clone()} inspected={inspected.clone()} others={others.clone()} />
            </>
        },
    };
    html! {
        <>
            if is_fixed {
                <div class="check-head">{head}</div>
            } else {
                <button class="check-head" aria-expanded={flag(*is_open)} onclick={on_toggle.reform(|_| ())}>{head}</button>
            }
            // What an edit changes is said beneath the table, or the cells would move from under the pointer.
            <div class={classes!("circumstances", is_edited.then_some("superseded"))}>{circumstances(&case.report)}</div>
            if *is_open {
                {on_view.as_ref().map(|on_view| tabs(case, word, has_graph, shown, on_view))}
                <div class="view">{body()}</div>
            }
            if *is_open || is_fixed { {method(&case.report, case.is_roomy)} }
        </>
    }
}

fn tabs(case: &Case, word: &WordState, has_graph: bool, view: View, on_view: &Callback<View>) -> Html {
    let has_word = case.report.word.is_some() || case.kind().names_a_word;
    let without_word = if case.report.strategy.is_some() { "Play" } else { "Evidence" };
    let mut tabs = vec![(View::Word, if has_word { "Word" } else { without_word })];
    tabs.extend(has_graph.then_some((View::Graph, "Graph")));
    tabs.extend([(View::Automaton, "Automaton"), (View::Construction, "Construction")]);
    let captions = tabs.iter().map(|&(_, caption)| caption.into()).collect();
    let chosen = tabs.iter().position(|&(own, _)| own == view).unwrap_or(0);
    html! {
        <div class="tab-bar">
            {switch("tabs", "View", captions, chosen, on_view.reform(move |index: usize| tabs[index].0))}
            <Sheet title="Export"><Export case={case.clone()} table={word.table.clone()} choices={word.choices.clone()} /></Sheet>
        </div>
    }
}
