//! The full page.

use crate::analysis::use_analysis;
use crate::editor::Editor;
use crate::sharing::{Offline, Share};
use crate::views::{Results, RunButton};
use crate::workspace::use_workspace;
use foltl_web::protocol::Input;
use yew::prelude::*;

const EXAMPLES: &[(&str, &str)] = &[
    ("Requests", "check sat(G (request -> X F grant) & F request)\ncheck valid(G F p -> F G p)\n"),
    ("Elements", "check sat(G (forall x . req(x) -> X F grant(x)) & exists x . req(x))\n"),
    ("Numbers", "const x: Int\ncheck sat(x = 0 & G (wnext(x) = x + 2) & F x = 6)\n"),
];

#[component]
pub fn Analyzer() -> Html {
    let workspace = use_workspace(EXAMPLES[0].1);
    let handle = use_analysis();
    let options = workspace.settings.run_options();
    let run = handle.run.reform(move |input| (input, options.clone()));
    let input = workspace.input.clone();
    let on_run = run.reform(move |()| input.clone());
    use_effect_with(workspace.opened, {
        let on_run = on_run.clone();
        move |_| on_run.emit(())
    });
    let options = workspace.input.options.clone();
    let on_change = workspace.edit.reform(move |source| Input { source, options: options.clone() });
    let example = |&(title, source): &(&str, &str)| {
        let (edit, run) = (workspace.edit.clone(), run.clone());
        let input = Input { source: source.into(), ..Input::default() };
        let onclick = move |_| {
            edit.emit(input.clone());
            run.emit(input.clone());
        };
        html!(<button {onclick}>{title}</button>)
    };
    html! {
        <main class="foltl analyzer">
            <header class="toolbar">
                <h1>{"foltl"}</h1>
                {for EXAMPLES.iter().map(example)}
                <Share input={workspace.input.clone()} settings={workspace.settings.clone()} />
                <Offline />
            </header>
            {workspace.notices.clone()}
            <Editor text={workspace.input.source.clone()} {on_change} on_run={on_run.clone()} />
            <div class="toolbar">
                <RunButton running={handle.analysis.progress.is_some()} {on_run} on_stop={handle.stop} />
            </div>
            <Results analysis={handle.analysis} view={workspace.settings.view} />
        </main>
    }
}
