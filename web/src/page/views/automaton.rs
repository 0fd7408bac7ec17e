//! Which of a check's automata is drawn, and its graph.

use super::abstract_states::use_exploration;
use super::case::{Case, CaseProps, use_reply};
use super::picture::Picture;
use super::widgets::{notice, problem, progress_bar, switch};
use foltl_core::Subject;
use foltl_core::view::Graph;
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

/// The captions of what can be drawn. `None` stands for the abstract states of the search.
fn subjects(case: &Case) -> Vec<(String, Option<Subject>)> {
    let own = case.kind().subjects.iter();
    let mut subjects: Vec<_> = own.map(|(caption, subject)| (caption.clone(), Some(subject.clone()))).collect();
    if case.has_types() {
        let blocks = subjects.iter().take_while(|(_, subject)| matches!(subject, Some(Subject::Named(_)))).count();
        subjects.insert(blocks, ("abstract states".into(), None));
    }
    subjects
}

/// The graph of `subject`, with the run on the check's word, or else what to show meanwhile.
#[hook]
pub fn use_graph(case: &Case, subject: Option<&Subject>, is_wanted: bool) -> Result<Rc<Graph>, Html> {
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

#[component]
pub fn AutomatonView(CaseProps { case }: &CaseProps) -> Html {
    let (subject, buttons) = use_subject(case);
    let graph = use_graph(case, subject.as_ref(), true);
    let whose = (case.edited.is_some() && subject.is_some()).then(|| notice("The run is on your word."));
    html!(<>{buttons}{whose}{graph.map_or_else(|meanwhile| meanwhile, |graph| html!(<Picture {graph} />))}</>)
}
