//! A graph laid out by Graphviz, with pan, zoom, and its run one step at a time.

use super::widgets::{detail, problem, progress_bar, sign_button, when};
use crate::client::Progress;
use foltl_core::view::{Graph, GraphKind, GraphRun, excerpt};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, AbortSignal, Element};
use yew::prelude::*;

const ZOOM: f64 = 1.25;
const PAN_PIXELS: f64 = 60.0;

#[wasm_bindgen(raw_module = "@ts/picture/layout")]
extern "C" {
    #[wasm_bindgen(catch, js_name = layOut)]
    async fn lay_out(dot: &str, signal: &AbortSignal) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen(raw_module = "@ts/picture/canvas")]
extern "C" {
    type Canvas;

    #[wasm_bindgen(constructor)]
    fn new(frame: &Element, svg: &str, must_fit: bool) -> Canvas;

    #[wasm_bindgen(method)]
    fn fit(this: &Canvas);

    #[wasm_bindgen(method)]
    fn zoom(this: &Canvas, factor: f64);

    #[wasm_bindgen(method)]
    fn pan(this: &Canvas, right: f64, down: f64);

    #[wasm_bindgen(method)]
    fn mark(this: &Canvas, name: &str, parts: Vec<String>);

    #[wasm_bindgen(method)]
    fn reveal(this: &Canvas, name: &str);

    #[wasm_bindgen(method)]
    fn destroy(this: &Canvas);
}

/// `dot` as SVG, or else what to show meanwhile.
#[hook]
pub fn use_layout(dot: Option<String>) -> Result<Rc<str>, Html> {
    let laid = use_state(|| None::<(String, Result<Rc<str>, String>)>);
    let shown = match laid.as_ref().filter(|(own, _)| Some(own) == dot.as_ref()) {
        Some((_, Ok(svg))) => Ok(svg.clone()),
        Some((_, Err(cause))) => Err(problem(&format!("There is no picture: {cause}."))),
        None => Err(progress_bar(&Progress { message: "Laying out the graph".into(), fraction: None })),
    };
    use_effect_with(dot, move |dot| {
        let controller = AbortController::new().ok();
        if let Some((dot, signal)) = dot.clone().zip(controller.as_ref().map(AbortController::signal)) {
            yew::platform::spawn_local(async move {
                let svg = lay_out(&dot, &signal).await.map(|svg| svg.as_string().unwrap_or_default().into());
                if !signal.aborted() {
                    laid.set(Some((
                        dot,
                        svg.map_err(|error| error.unchecked_into::<js_sys::Error>().message().into()),
                    )));
                }
            });
        }
        move || controller.iter().for_each(AbortController::abort)
    });
    shown
}

#[derive(Clone, Copy)]
enum Move {
    /// To the state before this step.
    Run(usize),
    Zoom(f64),
    Fit,
    Pan(f64, f64),
}

#[derive(PartialEq, Properties)]
pub struct PictureProps {
    pub graph: Rc<Graph>,
}

#[component]
pub fn Picture(PictureProps { graph }: &PictureProps) -> Html {
    let (frame, canvas, position) = (use_node_ref(), use_mut_ref(|| None::<Canvas>), use_state(|| None));
    // The notes are set as text beneath the picture, where they can wrap.
    let dot = use_memo(graph.clone(), |graph| {
        let mut bare = Graph::clone(graph);
        bare.notes.clear();
        bare.to_dot()
    });
    let svg = use_layout(Some((*dot).clone()));
    let run = graph.run.clone().unwrap_or_default();
    let (last, laid) = (run.nodes.len().saturating_sub(1), svg.as_ref().ok().cloned());
    // In a play, the latest step is the one of interest.
    let at = last.min(position.unwrap_or(if graph.kind == GraphKind::Strategy { last } else { 0 }));
    let is_compact = matches!(graph.kind, GraphKind::Minimal | GraphKind::Strategy);
    use_effect_with(laid.clone(), {
        let (frame, canvas) = (frame.clone(), canvas.clone());
        move |svg| {
            canvas.replace(svg.as_ref().zip(frame.cast()).map(|(svg, frame)| Canvas::new(&frame, svg, is_compact)));
            move || canvas.take().iter().for_each(Canvas::destroy)
        }
    });
    use_effect_with((laid, run.clone(), at), {
        let canvas = canvas.clone();
        move |(_, run, at)| canvas.borrow().iter().for_each(|canvas| mark_run(canvas, run, *at))
    });
    let act = Callback::from(move |wanted| match (wanted, &*canvas.borrow()) {
        (Move::Run(step), _) => position.set(Some(last.min(step))),
        (Move::Zoom(factor), Some(canvas)) => canvas.zoom(factor),
        (Move::Fit, Some(canvas)) => canvas.fit(),
        (Move::Pan(right, down), Some(canvas)) => canvas.pan(right * PAN_PIXELS, down * PAN_PIXELS),
        (_, None) => {}
    });
    let control = |sign, label, enabled, wanted: Move| {
        let act = act.clone();
        sign_button(sign, label, enabled, move || act.emit(wanted))
    };
    let onkeydown =
        when(&act, move |event: KeyboardEvent| move_of_key(&event, at, last).inspect(|_| event.prevent_default()));
    let label = format!("A graph of {} nodes and {} edges", graph.nodes.len(), graph.edges.len());
    html! {
        <div class="picture" {onkeydown}>
            <div class="row">
                if !run.nodes.is_empty() {
                    {control("←", "Previous step of the run", at > 0, Move::Run(at.saturating_sub(1)))}
                    {control("→", "Next step of the run", at < last, Move::Run(at + 1))}
                }
                <span class="grows" role="status">{graph.run.as_ref().map(|run| caption(graph, run, at))}</span>
                {control("−", "Zoom out", true, Move::Zoom(1.0 / ZOOM))}
                {control("+", "Zoom in", true, Move::Zoom(ZOOM))}
                {control("Fit", "Fit the picture", true, Move::Fit)}
            </div>
            {svg.as_ref().err().cloned()}
            <div class={classes!("canvas", is_compact.then_some("compact"))} ref={frame} tabindex="0" role="img" aria-label={label} hidden={svg.is_err()} />
            {detail(&legend(graph))}
            {for graph.notes.iter().map(|note| detail(note))}
        </div>
    }
}

fn move_of_key(event: &KeyboardEvent, at: usize, last: usize) -> Option<Move> {
    let steps = last > 0 && !event.shift_key();
    Some(match &*event.key() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
        "ArrowLeft" if steps => Move::Run(at.saturating_sub(1)),
        "ArrowRight" if steps => Move::Run(at + 1),
        "Home" if steps => Move::Run(0),
        "End" if steps => Move::Run(last),
        "ArrowLeft" => Move::Pan(-1.0, 0.0),
        "ArrowRight" => Move::Pan(1.0, 0.0),
        "ArrowUp" => Move::Pan(0.0, -1.0),
        "ArrowDown" => Move::Pan(0.0, 1.0),
        "+" | "=" => Move::Zoom(ZOOM),
        "-" => Move::Zoom(1.0 / ZOOM),
        "0" => Move::Fit,
        _ => return None,
    })
}

fn mark_run(canvas: &Canvas, run: &GraphRun, at: usize) {
    let parts = |nodes: &[usize], edges: &[usize]| {
        let nodes = nodes.iter().map(|node| format!("node-{node}"));
        nodes.chain(edges.iter().map(|edge| format!("edge-{edge}"))).collect()
    };
    canvas.mark("on-run", parts(&run.nodes, &run.edges));
    canvas.mark("current", parts(run.nodes.get(at..=at).unwrap_or(&[]), run.edges.get(at..=at).unwrap_or(&[])));
    canvas.reveal("current");
}

fn caption(graph: &Graph, run: &GraphRun, at: usize) -> String {
    let guard = |edge: usize| excerpt(&graph.edges[edge].label.replace('\n', " "), 60);
    match run.edges.get(at) {
        _ if run.nodes.is_empty() => "No run starts.".into(),
        Some(&edge) if graph.edges[edge].label.is_empty() || graph.kind == GraphKind::Schematic => format!("Step {at}"),
        Some(&edge) => format!("Step {at}: {}", guard(edge)),
        None if graph.kind == GraphKind::Strategy && !run.accepted => "The play is here.".into(),
        None if run.accepted => "The word ends, and the run accepts.".into(),
        None => "No run gets further, and none accepts.".into(),
    }
}

fn legend(graph: &Graph) -> String {
    let nodes = match graph.kind {
        GraphKind::Locations => "Nodes are locations. ",
        GraphKind::Control => "Nodes are the states of the finite control. ",
        GraphKind::Abstract => "Nodes are the abstract states that a search visited; its run may be on another word. ",
        GraphKind::Minimal => "The minimal deterministic automaton. A letter without an edge is rejected. ",
        _ => "",
    };
    let run = if graph.run.is_some() { " The run is bold; ← and → step through it." } else { "" };
    format!("{nodes}A double border accepts.{run} Drag to pan; + and − zoom.")
}
