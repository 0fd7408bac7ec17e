//! The compact example that `embed.html` and `<foltl-check>` show.

use crate::analysis::use_analysis;
use crate::editor::{Editor, EditorHandle, use_editor};
use crate::exercises::Exercises;
use crate::views::{Results, RunButton};
use crate::workspace::EditedWords;
use foltl_core::view::sets_exercises;
use foltl_web::link;
use foltl_web::protocol::Input;
use foltl_web::settings::{Choice, Settings};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

/// An example on the page. Freeing it stops its checks and removes it.
#[wasm_bindgen]
pub struct Example(Option<AppHandle<Root>>);

#[wasm_bindgen]
impl Example {
    /// `address` is a query with the options, and may have a fragment with edited words. `site` is the address of the full analyzer, if there is one.
    #[wasm_bindgen(constructor)]
    pub fn new(root: Element, text: String, address: &str, site: Option<String>) -> Self {
        let (query, fragment) = address.split_once('#').unwrap_or((address, ""));
        let words = EditedWords { words: link::words(fragment).unwrap_or_default(), ..EditedWords::default() };
        let props = EmbedProps { text: text.into(), settings: Settings::from_query(query), words, site };
        crate::keep_focus(&root);
        Self(Some(yew::Renderer::with_root_and_props(root, props).render()))
    }
}

impl Drop for Example {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(AppHandle::destroy);
    }
}

/// The document in the fragment of an address, if there is one. Throws a sentence if the link is broken.
#[wasm_bindgen(js_name = readLink)]
pub fn read_link(fragment: &str) -> Result<Option<String>, JsError> {
    link::words(fragment)?;
    Ok(link::decode(fragment)?)
}

#[derive(Clone, PartialEq, Properties)]
struct EmbedProps {
    text: Rc<str>,
    settings: Settings,
    words: EditedWords,
    site: Option<String>,
}

#[component]
fn Root(props: &EmbedProps) -> Html {
    let EmbedProps { text, settings, words, .. } = props;
    if settings.show_source || !sets_exercises(text) {
        return html!(<ContextProvider<EditedWords> context={words.clone()}><Embed ..props.clone() /></ContextProvider<EditedWords>>);
    }
    let style = settings.font_size.map(|pixels| format!("font-size: {pixels}px"));
    html! {
        <div class="foltl embed" data-theme={settings.theme.name()} {style}>
            <Exercises input={Input { source: text.clone(), options: settings.read.clone() }} options={settings.run_options()} />
        </div>
    }
}

#[component]
fn Embed(EmbedProps { text: original, settings, words, site }: &EmbedProps) -> Html {
    let text = use_state(|| original.clone());
    let hidden = use_state(|| settings.hide_answer);
    let (handle, editor) = (use_analysis(), use_editor());
    let (read, options) = (settings.read.clone(), settings.run_options());
    let run = handle.run.reform(move |source| (Input { source, options: read.clone() }, options.clone()));
    use_effect_with(original.clone(), {
        let run = run.clone();
        move |original| run.emit(original.clone())
    });

    let on_change = use_callback(text.setter(), |changed, text| text.set(changed));
    let on_run = run.reform({
        let text = text.clone();
        move |()| (*text).clone()
    });
    let reset = {
        let (original, text) = (original.clone(), text.clone());
        run.reform(move |_| {
            text.set(original.clone());
            original.clone()
        })
    };
    let reveal = use_callback(hidden.setter(), |_, hidden| hidden.set(false));
    let full_page = use_memo((*text).clone(), |text| {
        let carried = Settings { view: settings.view, read: settings.read.clone(), ..Settings::default() };
        link::address(site.as_ref()?, &carried, text, &words.words).ok()
    });

    let stale = handle.analysis.input.source != *text && !handle.analysis.checks.is_empty();
    let style = settings.font_size.map(|pixels| format!("font-size: calc({pixels}px * var(--foltl-scale, 1))"));
    let example = html! {
        <div class="foltl embed" data-theme={settings.theme.name()} {style}>
            for complaint in &settings.complaints {
                <p class="notice problem" role="alert">{complaint}</p>
            }
            <Editor text={(*text).clone()} {on_change} on_run={on_run.clone()} readonly={settings.readonly} />
            <div class="embed-bar">
                if *hidden {
                    <button class="primary" onclick={reveal}>{"Show the answer"}</button>
                } else {
                    <RunButton running={handle.analysis.progress.is_some()} {on_run} on_stop={handle.stop} />
                }
                if *text != *original {
                    <button onclick={reset}>{"Reset"}</button>
                }
                if stale {
                    <span class="detail">{"Edited since the last run"}</span>
                }
                if let Some(href) = (*full_page).clone() {
                    <a {href} target="_blank" rel="noopener">{"Open in foltl"}</a>
                }
            </div>
            // Hidden results are computed all the same: they appear at once, and in print.
            <div class={classes!("embed-results", hidden.then_some("withheld"), stale.then_some("stale"))}>
                <Results analysis={handle.analysis} view={settings.view} />
            </div>
        </div>
    };
    html!(<ContextProvider<EditorHandle> context={editor}>{example}</ContextProvider<EditorHandle>>)
}
