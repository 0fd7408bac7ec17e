//! Elements and their relations as a graph for each step. All steps share one layout.

use super::case::{Case, CaseProps};
use super::picture::use_layout;
use super::widgets::{detail, flag, notice, problem, progress_bar, prose, sign_button};
use super::word::Inspected;
use foltl_core::view::{Change, Lettering, Scenes, Story};
use foltl_core::{Cause, Subject};
use js_sys::Array;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

/// Steps in sight at once.
const PAGE: usize = 12;

#[wasm_bindgen(raw_module = "@ts/picture/scene")]
extern "C" {
    #[wasm_bindgen(js_name = paintScene)]
    fn paint_scene(frame: &Element, svg: &str, shapes: Array, blamed: &[usize]);
}

#[derive(PartialEq, Properties)]
pub struct WordScenesProps {
    pub case: Case,
    pub inspected: Inspected,
}

#[component]
pub fn WordScenes(WordScenesProps { case, inspected }: &WordScenesProps) -> Html {
    if let Some(cause) = &inspected.error {
        return problem(&format!("The word was not evaluated: {cause}."));
    }
    let (Some(inspection), true) = (&inspected.inspection, inspected.is_fresh) else {
        return progress_bar(&inspected.progress);
    };
    let is_edited = case.edited.is_some();
    let (runs, cause) =
        if is_edited { (&inspection.runs, &inspection.cause) } else { (&case.report.runs, &case.report.cause) };
    let story = Rc::new(Story::of_word(&case.reading.signature, &inspection.word, runs));
    html! {
        <>
            if is_edited {
                {notice(&format!("This is your word. {}", cause.as_ref().map_or("", |cause| &cause.sentence)))}
            }
            <Drawn case={case.clone()} {story} background={inspection.background.clone()} cause={cause.clone()} />
        </>
    }
}

#[component]
pub fn InductionScenes(CaseProps { case }: &CaseProps) -> Html {
    let Some((_, Subject::Named(automaton))) = case.kind().subjects.first() else { return Html::default() };
    let story = Rc::new(Story::of_induction(&case.reading.signature, automaton, &case.report.offence));
    html!(<Drawn case={case.clone()} {story} background={Vec::new()} cause={case.report.cause.clone()} />)
}

#[derive(PartialEq, Properties)]
struct DrawnProps {
    case: Case,
    story: Rc<Story>,
    background: Vec<String>,
    cause: Option<Cause>,
}

#[component]
fn Drawn(DrawnProps { case, story, background, cause }: &DrawnProps) -> Html {
    let (toggled, page) = (use_state(Vec::<String>::new), use_state(|| None::<usize>));
    let scenes = use_memo((story.clone(), background.clone(), (*toggled).clone()), |(story, background, toggled)| {
        story.scenes(&case.reading.signature, background, toggled).map(Rc::new)
    });
    let svg = use_layout(scenes.as_ref().as_ref().ok().map(|scenes| scenes.dot.clone()));
    let scenes = match &*scenes {
        Ok(scenes) if scenes.scenes.is_empty() => return detail("The word is empty: it has no steps."),
        Ok(scenes) => scenes,
        Err(cause) => return detail(&format!("There is no graph: {cause}.")),
    };
    let count = scenes.scenes.len();
    // A counterexample to induction has no steps, and goes wrong in its last state.
    let at_fault = if case.kind().is_induction { Some(count - 1) } else { cause.as_ref().and_then(|cause| cause.step) };
    let first = page.or(at_fault.map(|step| step / PAGE)).unwrap_or(0).min((count - 1) / PAGE) * PAGE;
    let end = count.min(first + PAGE);
    let turn = |sign, label, enabled, first: usize| {
        let page = page.clone();
        sign_button(sign, label, enabled, move || page.set(Some(first / PAGE)))
    };
    let symbol = |(name, is_drawn): &(String, bool)| {
        let mut changed: Vec<String> = toggled.iter().filter(|own| *own != name).cloned().collect();
        changed.extend((changed.len() == toggled.len()).then(|| name.clone()));
        let toggled = toggled.clone();
        html!(<button aria-pressed={flag(*is_drawn)} onclick={move |_| toggled.set(changed.clone())}>{name}</button>)
    };
    let figure = |index: usize, svg: &Rc<str>| {
        let blamed =
            (at_fault == Some(index)).then(|| cause.iter().flat_map(|it| it.elements.clone()).collect::<Vec<_>>());
        html!(<Figure scenes={scenes.clone()} {index} svg={svg.clone()} {blamed} />)
    };
    html! {
        <div class="scenes">
            <div class="choices" role="group" aria-label="Symbols that are drawn">{for scenes.symbols.iter().map(symbol)}</div>
            if !scenes.rigid.is_empty() { <p class="detail">{"Throughout: "}{scenes.rigid.join("; ")}{"."}</p> }
            if count > PAGE {
                <div class="row pager">
                    {turn("←", "Earlier steps", first > 0, first.saturating_sub(PAGE))}
                    {turn("→", "Later steps", end < count, end)}
                    <span class="detail">{format!("Steps {first} to {}", end - 1)}</span>
                </div>
            }
            {svg.map_or_else(|meanwhile| meanwhile, |svg| html!(<div class="figures">{for (first..end).map(|index| figure(index, &svg))}</div>))}
            if let Some(start) = story.loop_start { {detail(&format!("After the word’s last step comes step {start} again, for ever."))} }
            if story.omitted > 0 { {detail(&format!("{} more steps are only in the table.", story.omitted))} }
            <p class="detail">{prose("+ marks what has just become true, and − what has just ceased to be. An arrow leads from a tuple’s first element to its last, and `·` stands for those two.")}</p>
        </div>
    }
}

#[derive(Properties)]
struct FigureProps {
    scenes: Rc<Scenes>,
    index: usize,
    svg: Rc<str>,
    /// If this is where it goes wrong, the elements at fault.
    blamed: Option<Vec<String>>,
}

impl PartialEq for FigureProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.scenes, &other.scenes) && (self.index, &self.blamed) == (other.index, &other.blamed)
    }
}

#[component]
fn Figure(FigureProps { scenes, index, svg, blamed }: &FigureProps) -> Html {
    let (frame, scene) = (use_node_ref(), &scenes.scenes[*index]);
    let at_fault = |&node: &usize| blamed.iter().flatten().any(|name| *name == scenes.elements[node]);
    use_effect({
        let (frame, svg, shapes) = (frame.clone(), svg.clone(), scene.shapes.iter().map(for_script).collect::<Array>());
        let blamed: Vec<usize> = (0..scenes.elements.len()).filter(at_fault).collect();
        move || _ = frame.cast().inspect(|frame| paint_scene(frame, &svg, shapes, &blamed))
    });
    html! {
        <figure class={blamed.is_some().then_some("at-fault")}>
            <figcaption>
                <strong>{&scene.title}</strong>
                if blamed.is_some() { <span class="fails">{" ✗ fails here"}</span> }
                if let Some(action) = &scene.reached_by { <div>{"after "}<code>{action}</code></div> }
            </figcaption>
            <div class="scene" ref={frame} tabindex="0" role="group" aria-label={scene.title.clone()} />
            <ul class="beside-graph">for (change, text) in &scene.beside { <li class={class(*change)}>{text}</li> }</ul>
        </figure>
    }
}

fn for_script(lettering: &Lettering) -> Array {
    lettering.iter().map(|(change, text)| Array::of2(&class(*change).into(), &text.into())).collect()
}

fn class(change: Change) -> &'static str {
    match change {
        Change::Kept => "kept",
        Change::Added => "added",
        Change::Removed => "removed",
        Change::Rigid => "rigid",
    }
}
