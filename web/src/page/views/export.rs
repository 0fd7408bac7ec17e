//! A check's automata, word and answer as files for slides, papers and other tools.

use super::automaton::{use_picture, use_subject};
use super::case::{Case, use_reply};
use super::picture::use_layout;
use super::widgets::{button, detail, problem, progress_bar, switch};
use crate::files::{json_text, save_file, write_clipboard};
use foltl_core::view::{TableFormat, TableView, WordQuery, excerpt};
use foltl_core::{Format, Report, Subject};
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

const MAX_PREVIEW: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Svg,
    Dot,
    Tikz,
    Shown(Format),
    /// Of the minimal automaton, or of the strategy.
    Listed(Format),
    Json,
    Word,
    Table(TableFormat),
}

/// Each with its caption, the name of its file, and what it holds.
const KINDS: [(Kind, &str, &str, &str); 15] = [
    (Kind::Table(TableFormat::Svg), "Table as SVG", "word.svg", "The word’s table as it is folded now, for a slide."),
    (
        Kind::Table(TableFormat::Latex),
        "Table as LaTeX",
        "word.tex",
        "The word’s table as it is folded now, for a paper.",
    ),
    (Kind::Svg, "SVG", "automaton.svg", "The picture, for a slide or a web page."),
    (Kind::Dot, "DOT", "automaton.dot", "The picture, for Graphviz."),
    (Kind::Tikz, "TikZ", "automaton-picture.tex", "The picture, as a LaTeX document."),
    (Kind::Shown(Format::Latex), "LaTeX", "automaton.tex", "The state signature and the three conditions."),
    (
        Kind::Shown(Format::Smt2),
        "SMT-LIB",
        "automaton.smt2",
        "Satisfiable exactly if there is a word of up to ten steps.",
    ),
    (Kind::Shown(Format::Vmt), "VMT-LIB", "automaton.vmt", "A transition system, safe exactly if there is no word."),
    (Kind::Shown(Format::Foltl), "foltl", "automaton.foltl", "A document with the automaton written out."),
    (Kind::Listed(Format::Foltl), "Minimal foltl", "minimal.foltl", "A document with the minimal automaton."),
    (
        Kind::Listed(Format::Hoa),
        "HOA",
        "automaton.hoa",
        "The minimal automaton or the strategy, for Spot and other tools.",
    ),
    (
        Kind::Listed(Format::Json),
        "States as JSON",
        "automaton.json",
        "The minimal automaton or the strategy, as states and edges.",
    ),
    (Kind::Listed(Format::Aiger), "AIGER", "strategy.aag", "The strategy as a circuit."),
    (Kind::Json, "JSON", "answer.json", "The answer, as `foltl check --json` gives it."),
    (Kind::Word, "Word", "word.foltl", "The word, as a block to paste into the document."),
];

#[derive(PartialEq, Properties)]
pub struct ExportProps {
    pub case: Case,
    pub table: TableView,
    /// Values for the variables, by the rows of their quantifiers.
    pub choices: Vec<(usize, String)>,
}

#[component]
pub fn Export(ExportProps { case, table, choices }: &ExportProps) -> Html {
    let (subject, subjects) = use_subject(case);
    let is_strategy = matches!(subject, Some(Subject::Strategy { .. }));
    let is_offered = |kind| match kind {
        Kind::Table(_) => case.word().is_some(),
        Kind::Shown(Format::Latex | Format::Smt2 | Format::Vmt) => !is_strategy,
        Kind::Listed(Format::Aiger) => is_strategy,
        Kind::Listed(Format::Foltl) => !is_strategy && !case.report.infinite,
        Kind::Listed(_) => is_strategy || !case.report.infinite,
        _ => true,
    };
    let (offered, wanted): (Vec<_>, _) =
        (KINDS.into_iter().filter(|&(kind, ..)| is_offered(kind)).collect(), use_state(|| None));
    let chosen = offered.iter().position(|&(kind, ..)| Some(kind) == *wanted).unwrap_or(0);
    let table = |format| {
        let query = WordQuery { check: case.check, word: case.word()?, judge: true, choices: choices.clone() };
        Some(Request::Table {
            input: case.input.clone(),
            query,
            view: table.clone(),
            format,
            options: case.view_options(),
        })
    };
    let (kind, _, file, description) = offered[chosen];
    let (input, options) = (case.input.clone(), case.view_options());
    let request = match (kind, subject.clone()) {
        (Kind::Shown(format), Some(subject)) => Some(Request::Show { input, subject, format, options }),
        (Kind::Listed(format), Some(subject)) => {
            let subject = if is_strategy { subject } else { Subject::Minimal(Box::new(subject)) };
            Some(Request::Show { input, subject, format, options })
        }
        (Kind::Word, _) => case.word().map(|word| {
            let query = WordQuery { check: case.check, word, judge: false, choices: Vec::new() };
            Request::Inspect { input, query, options }
        }),
        (Kind::Table(format), _) => table(format),
        _ => None,
    };
    let asked = use_reply(case, request);
    // A browser cannot set LaTeX, so the picture of the same table stands for it.
    let stand_in =
        use_reply(case, if kind == Kind::Table(TableFormat::Latex) { table(TableFormat::Svg) } else { None });
    let is_picture = matches!(kind, Kind::Svg | Kind::Dot | Kind::Tikz);
    let (graph, constructions) = use_picture(case, subject.as_ref(), is_picture);
    let svg = use_layout(match &graph {
        Ok(graph) if kind == Kind::Svg => Some(graph.to_dot()),
        _ => None,
    });
    let text: Result<Rc<str>, Html> = match (kind, asked.fresh()) {
        (Kind::Svg, _) => graph.and(svg),
        (Kind::Dot, _) => graph.map(|graph| graph.to_dot().into()),
        (Kind::Tikz, _) => graph.map(|graph| graph.to_tikz().into()),
        (Kind::Json, _) => Ok(json(&case.report).into()),
        (Kind::Word | Kind::Table(_), _) if case.word().is_none() => Err(detail("This answer has no word.")),
        (Kind::Shown(_) | Kind::Listed(_), _) if subject.is_none() => {
            Err(detail("Abstract states exist only as a picture."))
        }
        (_, Some(Ok(Reply::Text(text)))) => Ok(text.as_str().into()),
        (_, Some(Ok(Reply::Inspection(inspection)))) => Ok(inspection.block.as_str().into()),
        (_, Some(Err(cause))) => Err(problem(&format!("It cannot be exported: {cause}."))),
        _ => Err(progress_bar(&asked.progress)),
    };
    let picture = match (kind, stand_in.fresh()) {
        (Kind::Svg | Kind::Table(TableFormat::Svg), _) => text.as_ref().ok().map(|svg| preview(svg)),
        (_, Some(Ok(Reply::Text(svg)))) => Some(preview(svg)),
        _ => None,
    };
    let captions = offered.iter().map(|(_, caption, ..)| Html::from(*caption)).collect();
    html! {
        <div class="export">
            {switch("choices", "Format", captions, chosen, Callback::from(move |index: usize| wanted.set(Some(offered[index].0))))}
            {detail(description)}
            if !matches!(kind, Kind::Json | Kind::Word | Kind::Table(_)) { {subjects} }
            if is_picture { {constructions} }
            {picture}
            {text.map_or_else(|meanwhile| meanwhile, |text| html!(<Takeaway key={file} {text} {file} />))}
        </div>
    }
}

/// As an image, in which nothing can run.
fn preview(svg: &str) -> Html {
    let src = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(svg));
    html!(<div class="rendered" tabindex="0" role="group" aria-label="Preview"><img {src} alt="How it will look" /></div>)
}

fn json(report: &Report) -> String {
    json_text(serde_wasm_bindgen::to_value(report).unwrap_or_default())
}

#[derive(PartialEq, Properties)]
struct TakeawayProps {
    text: Rc<str>,
    file: &'static str,
}

#[component]
fn Takeaway(TakeawayProps { text, file }: &TakeawayProps) -> Html {
    let (outcome, file) = (use_state(|| ""), *file);
    let (message, copied, saved) = (*outcome, text.clone(), text.clone());
    let copy = move || {
        let (outcome, text) = (outcome.clone(), copied.clone());
        yew::platform::spawn_local(async move {
            outcome
                .set(write_clipboard(&text).await.map_or("The browser refused. Download it instead.", |()| "Copied."));
        });
    };
    html! {
        <>
            <pre class="listing preview" tabindex="0">{excerpt(text, MAX_PREVIEW)}</pre>
            <div class="row">
                {button("Download", move || save_file(file, "application/octet-stream", &saved))}
                {button("Copy", copy)}
                <span class="detail" role="status">{message}</span>
            </div>
        </>
    }
}
