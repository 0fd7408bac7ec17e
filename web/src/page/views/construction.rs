//! The construction of a check's automata, stage by stage.

use super::abstract_states::AbstractStates;
use super::case::{CaseProps, use_reply};
use super::widgets::{Pointer, detail, math, math_with, notice, omission, problem, progress_bar, switch};
use foltl_core::view::{Condition, Math, Part};
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

const CONDITIONS: [(&str, &str); 3] = [
    ("Initial condition", "What holds of the state before the first step."),
    ("Transition relation", "What ties each letter to the state before it and, primed, the state after it."),
    (
        "Acceptance condition",
        "What holds of the state after the last step or, if the word is infinite, of the whole run.",
    ),
];

#[component]
pub fn ConstructionView(CaseProps { case }: &CaseProps) -> Html {
    let chosen = use_state(|| 0);
    let request = Request::Construct { input: case.input.clone(), check: case.check, options: case.view_options() };
    let asked = use_reply(case, Some(request));
    let construction = match asked.fresh() {
        Some(Ok(Reply::Construction(construction))) => construction,
        Some(Err(cause)) => return problem(&format!("The construction is not shown: {cause}.")),
        _ => return progress_bar(&asked.progress),
    };
    let (parts, index) = (&construction.parts, (*chosen).min(construction.parts.len().saturating_sub(1)));
    let titles = parts.iter().map(|part| math(&part.title)).collect();
    html! {
        <div class="construction">
            if parts.len() > 1 { {switch("choices", "Part", titles, index, Callback::from(move |index| chosen.set(index)))} }
            <>{for construction.notes.iter().map(|note| notice(note))}</>
            {parts.get(index).map(|part| Stages { part, source: &case.input.source }.html())}
            if case.has_types() { <AbstractStates case={case.clone()} /> }
        </div>
    }
}

struct Stages<'a> {
    part: &'a Part,
    source: &'a Rc<str>,
}

pub fn stage(title: &str, purpose: &str, body: Html) -> Html {
    html!(<section class="stage"><h3>{title}</h3>{detail(purpose)}{body}</section>)
}

impl Stages<'_> {
    fn html(&self) -> Html {
        let part = self.part;
        let line = |formula| html!(<p class="formula">{self.formula(formula)}</p>);
        let state = if part.stages.is_some() {
            let purpose = "One state symbol for each one-step formula. Point at one to see its place in the text.";
            stage("Surrogates", purpose, self.state())
        } else {
            stage("State signature", "The symbols that make up a state.", self.state())
        };
        html! {
            <>
                <p>{format!("{} The automaton is {}.", part.summary, part.class)}</p>
                if let Some(stages) = &part.stages {
                    {stage("Negation normal form", "Negations are pushed down to the atoms.", line(&stages.negation_normal_form))}
                    {stage("Stepped normal form", "What it says now, and what it says one step away.", line(&stages.stepped_normal_form))}
                    {stage("Closure", "The subformulas, and the one-step formulas that they unfold to.", self.list("closure", &stages.closure))}
                }
                {state}
                for ((title, purpose), condition) in CONDITIONS.iter().zip(&part.conditions) {
                    {stage(title, purpose, self.list("conjuncts", condition))}
                }
            </>
        }
    }

    fn formula(&self, formula: &Math) -> Html {
        math_with(formula, &|index, name| {
            let symbol = self.part.state.get(index);
            let spans = symbol.map(|symbol| symbol.spans.clone()).unwrap_or_default();
            let title = symbol.and_then(|symbol| Some(AttrValue::from(symbol.meaning.as_ref()?.to_string())));
            html!(<Pointer source={self.source.clone()} {spans} {title}><var class="state">{name}</var></Pointer>)
        })
    }

    fn list(&self, class: &'static str, list: &Condition) -> Html {
        html! {
            <>
                <ul {class}>
                    for (formula, spans) in &list.lines {
                        <li><Pointer source={self.source.clone()} spans={spans.clone()}>{self.formula(formula)}</Pointer></li>
                    }
                </ul>
                {omission(list.omitted)}
            </>
        }
    }

    fn state(&self) -> Html {
        html! {
            <>
                <ul class="surrogates">
                    for symbol in &self.part.state {
                        <li>
                            <Pointer source={self.source.clone()} spans={symbol.spans.clone()} focusable=true>
                                {math_with(&symbol.head, &|_, name| html!(<var class="state">{name}</var>))}
                                if let Some(meaning) = &symbol.meaning {
                                    <span class="detail">{" stands for "}</span>{math(meaning)}
                                } else {
                                    <span class="detail">{format!(" is a {}", symbol.description)}</span>
                                }
                            </Pointer>
                        </li>
                    }
                    if self.part.state.is_empty() { <li>{"None."}</li> }
                </ul>
                {omission(self.part.omitted_state)}
            </>
        }
    }
}
