//! Which of a check's automata is drawn, and its graph.

use super::abstract_states::use_exploration;
use super::case::{Case, CaseProps, use_reply};
use super::picture::Picture;
use super::widgets::{detail, notice, problem, progress_bar, switch};
use foltl_core::view::{Graph, GraphKind};
use foltl_core::{Class, Subject};
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

/// The captions of what can be drawn. `None` stands for the abstract states of the search.
fn subjects(case: &Case) -> Vec<(String, Option<Subject>)> {
    let own = case.kind().subjects.iter();
    let mut subjects: Vec<_> = own.map(|(caption, subject)| (caption.clone(), Some(subject.clone()))).collect();
    if case.has_types() {
        let blocks = subjects.iter().take_while(|(_, subject)| matches!(subject, Some(Subject::Named(_)))).count();
        let place = if case.report.class == Class::FiniteControl { subjects.len() } else { blocks };
        subjects.insert(place, ("abstract states".into(), None));
    }
    if case.report.strategy.is_some() {
        subjects.insert(0, ("strategy".into(), Some(Subject::Strategy { check: case.check })));
    }
    subjects
}

/// The graph of `subject`, with the run on the check's word, or else what to show meanwhile.
#[hook]
fn use_graph(case: &Case, subject: Option<&Subject>, is_wanted: bool) -> Result<Rc<Graph>, Html> {
    let wanted = if is_wanted { subject } else { None };
    let request = wanted.map(|subject| Request::Draw {
        input: case.input.clone(),
        check: case.check,
        subject: subject.clone(),
        word: case.word(),
        options: case.view_options(),
    });
    let asked = use_reply(case, request);
    let explored = use_exploration(case, is_wanted && subject.is_none());
    match (subject, asked.fresh()) {
        (None, _) => explored.map(|exploration| Rc::new(Graph::from(&exploration))),
        (_, Some(Ok(Reply::Graph(graph)))) => Ok(graph.clone()),
        (_, Some(Err(cause))) => Err(problem(&format!("There is no picture: {cause}."))),
        _ => Err(progress_bar(&asked.progress)),
    }
}

/// The subject that is chosen, and the buttons for choosing.
#[hook]
pub fn use_subject(case: &Case) -> (Option<Subject>, Html) {
    let (chosen, mut subjects) = (use_state(|| 0), subjects(case));
    let index = if *chosen < subjects.len() { *chosen } else { 0 };
    let captions: Vec<Html> = subjects.iter().map(|(caption, _)| caption.into()).collect();
    let choose = Callback::from(move |index| chosen.set(index));
    let buttons =
        if captions.len() > 1 { switch("choices", "Automaton", captions, index, choose) } else { Html::default() };
    (subjects.swap_remove(index).1, buttons)
}

/// The picture of `subject` that is chosen, and the buttons for choosing. A formula starts with its minimal automaton,
/// and an automaton block as it is written.
#[hook]
pub fn use_picture(case: &Case, subject: Option<&Subject>, is_wanted: bool) -> (Result<Rc<Graph>, Html>, Html) {
    let (chosen, is_block) = (use_state(|| None), matches!(subject, Some(Subject::Named(_))));
    let has_both = !case.report.infinite && !matches!(subject, None | Some(Subject::Strategy { .. }));
    let is_minimal = has_both && chosen.unwrap_or(!is_block);
    let minimal = subject.filter(|_| is_minimal).map(|plain| Subject::Minimal(Box::new(plain.clone())));
    let graph = use_graph(case, minimal.as_ref().or(subject), is_wanted);
    let is_lacking = is_minimal && graph.as_ref().is_ok_and(|graph| graph.kind != GraphKind::Minimal);
    let captions = vec!["minimal".into(), if is_block { "as written" } else { "the paper’s" }.into()];
    let choose = Callback::from(move |index| chosen.set(Some(index == 0)));
    let buttons = html! {
        <>
            if has_both && (is_block || !is_lacking) { {switch("choices", "Construction", captions, usize::from(!is_minimal), choose)} }
            if is_block && is_lacking { {detail("Only a finite-control automaton has a minimal one.")} }
        </>
    };
    (graph, buttons)
}

#[component]
pub fn AutomatonView(CaseProps { case }: &CaseProps) -> Html {
    let (subject, buttons) = use_subject(case);
    let (graph, constructions) = use_picture(case, subject.as_ref(), true);
    let whose = (case.edited.is_some() && subject.is_some()).then(|| notice("The run is on your word."));
    html!(<><div class="row subjects">{buttons}{constructions}</div>{whose}{graph.map_or_else(|meanwhile| meanwhile, |graph| html!(<Picture {graph} />))}</>)
}
