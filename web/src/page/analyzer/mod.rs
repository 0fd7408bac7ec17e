//! The full page: the document on one side, and what is known about it on the other.

mod course;
mod divider;
mod live;
mod monitor;
mod opening;
mod preferences;
mod reading;
mod reference;
mod student;

use crate::editor::{Editor, EditorHandle, use_editor};
use crate::sharing::{Offline, Share, Sheet, reading_links};
use crate::views::widgets::{button, detail, flag};
use crate::views::{Mark, Problems, Results, RunButton};
use crate::workspace::{Documents, EditedWords, Workspace, use_workspace};
use divider::use_divider;
use foltl_web::protocol::Input;
use foltl_web::settings::{Choice, Settings, View};
use live::{Live, use_live};
use monitor::Monitor;
use opening::use_files;
use preferences::{Preferences, use_settings};
use reading::ReadAs;
use yew::prelude::*;

#[component]
pub fn Analyzer() -> Html {
    let (workspace, editor) = (use_workspace(), use_editor());
    let Workspace { input, edit, .. } = &workspace;
    let (settings, set_settings) = use_settings(&workspace.settings, workspace.opened);
    let student = student::use_student(&workspace, settings.run_options());
    // The checks of a sheet are its author's.
    let checked = if student.view.is_some() { Input::default() } else { input.clone() };
    let mut comparing = settings.run_options();
    comparing.compare_kinds = true;
    let live = use_live(&checked, workspace.opened, comparing);
    let files = use_files(&workspace);
    let (current, options, chosen) = (input.clone(), input.options.clone(), settings.clone());
    let on_run = live.run.reform(move |()| current.clone());
    let on_change = edit.reform(move |source| Input { source, options: options.clone() });
    let on_view = set_settings.reform(move |view| Settings { view, ..chosen.clone() });
    let ((panes, divider), (syntax_button, syntax)) = (use_divider(), reference::use_syntax());
    let checks: Vec<_> =
        live.shown.checks.iter().map(|check| check.info.span).zip(Mark::of_each(&live.shown)).collect();
    use_effect_with((input.source.clone(), live.shown.input.source.clone(), checks), {
        let editor = editor.clone();
        move |(_, source, checks)| editor.show_verdicts(source, checks)
    });
    let finder = editor.clone();
    let is_read = live.latest.input == *input;
    let style = settings.font_size.map(|pixels| format!("font-size: {pixels}px"));
    let page = html! {
        <div class="foltl analyzer" data-theme={settings.theme.name()} {style} ondragover={files.on_drag} ondrop={files.on_drop}>
            <header class="masthead">
                <h1>{"foltl"}</h1>
                <p class="detail grows">{"First-order temporal logic on finite and infinite words"}</p>
                <nav class="row" aria-label="Tools">
                    <Documents workspace={workspace.clone()} />
                    <Sheet title="Examples">{course::contents()}</Sheet>
                    {syntax_button}
                    if student.view.is_none() { <Monitor input={input.clone()} /> }
                    <Share input={input.clone()} settings={settings.clone()} words={workspace.words().words} />
                    <Offline />
                    {reading_links()}
                </nav>
            </header>
            if let Some(view) = student.view { <div class="with-reference">{view}{syntax}</div> } else { <main style={panes}>
                <section class="document" aria-label="Document">
                    <h2 class="unseen">{"Document"}</h2>
                    {course::position(&workspace)}
                    {workspace.notices()}
                    {student.offer}
                    {files.notices}
                    <div class="row">
                        <RunButton running={live.latest.progress.is_some()} on_run={on_run.clone()} on_stop={live.stop.clone()} />
                        {preferences::kind_switch(input, edit)}
                        <span class="grows" />
                        {button("Find", move || finder.find())}
                        {files.buttons}
                        <Sheet title="Options">
                            <Preferences input={input.clone()} settings={settings.clone()} edit={edit.clone()} {set_settings} />
                        </Sheet>
                    </div>
                    {preferences::unusual(&input.options)}
                    <Editor text={input.source.clone()} {on_change} {on_run} on_run_one={live.run_one.clone()} />
                    {reference::palette(&editor)}
                    <div class={classes!("problems", (!is_read).then_some("outdated"))}>
                        <div class="follows"><Problems analysis={live.latest.clone()} /></div>
                    </div>
                    <ReadAs source={live.shown.input.source.clone()} reading={live.shown.reading.clone()} stale={live.shown.input != *input} />
                </section>
                {divider}
                <div class="side">
                    {syntax}
                    {answers(&live, input, workspace.opened, &settings, on_view)}
                </div>
            </main> }
        </div>
    };
    let page = html!(<ContextProvider<EditedWords> context={workspace.words()}>{page}</ContextProvider<EditedWords>>);
    html!(<ContextProvider<EditorHandle> context={editor}>{page}</ContextProvider<EditorHandle>>)
}

fn answers(live: &Live, input: &Input, opened: u32, settings: &Settings, on_view: Callback<View>) -> Html {
    let (Live { shown, latest, .. }, stale) = (live, live.shown.input != *input);
    let has_errors = !latest.errors.is_empty();
    let remark = match (shown.checks.is_empty(), stale) {
        (false, true) if has_errors => "These answers are for an earlier text. Mend the error to get new ones.",
        (false, true) => "These answers are for an earlier text.",
        (true, _) if has_errors => "The answers will appear here once the document can be read.",
        (true, false) if shown.progress.is_none() && shown.failure.is_none() => {
            "The document asks nothing yet. Add a line such as `check sat(F p)`."
        }
        _ => "",
    };
    html! {
        <section class={classes!("answers", stale.then_some("outdated"))} aria-label="Answers" aria-busy={flag(latest.progress.is_some())}>
            <h2 class="unseen">{"Answers"}</h2>
            <div class="remark">{detail(remark)}</div>
            // Another document starts with fresh views.
            <div class={shown.checks.first().map(|_| "follows")}>
                <Results key={opened} analysis={shown.clone()} view={settings.view} on_view={Some(on_view)} on_run={Some(live.run_one.clone())} {stale} />
            </div>
        </section>
    }
}
