//! The document as a link, as a frame for a slide, and as one file.

use super::SITE;
use super::sheet::Sheet;
use crate::files::write_clipboard;
use foltl_core::view::sets_exercises;
use foltl_web::link::{self, EditedWord, LinkError};
use foltl_web::protocol::Input;
use foltl_web::settings::{Choice, Settings};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::platform::spawn_local;
use yew::prelude::*;

/// Chat programs and mailers begin to cut links at about this length.
const SAFE_LINK_LENGTH: usize = 4000;
const SHEET: &str = "Whoever opens this sheet sees the tasks and not the solutions. But the solutions are inside the \
    link, the frame and the file: a static site can hide them, not keep them secret. For marks that count, hand out \
    only the tasks and use foltl grade.";
const FONT_SIZES: [u32; 5] = [14, 16, 20, 24, 32];

#[wasm_bindgen(raw_module = "@ts/saved/save")]
extern "C" {
    #[wasm_bindgen(catch, js_name = saveAsHtml)]
    async fn save_as_html(address: &str) -> Result<(), JsValue>;
}

#[derive(Clone, PartialEq, Properties)]
pub struct ShareProps {
    pub input: Input,
    /// The view that is open, and the time limit.
    pub settings: Settings,
    pub words: Vec<EditedWord>,
}

#[component]
pub fn Share(props: &ShareProps) -> Html {
    html!(<Sheet title="Share"><Ways ..props.clone() /></Sheet>)
}

#[component]
fn Ways(ShareProps { input, settings, words }: &ShareProps) -> Html {
    let carried =
        Settings { view: settings.view, timeout: settings.timeout, read: input.options.clone(), ..Settings::default() };
    let frame = use_state(|| carried.clone());
    let site = SITE.with(web_sys::Url::href);
    let address = link::address(&site, &carried, &input.source, words);
    let framed = link::address(&format!("{site}embed.html"), &frame, &input.source, words);
    html! {
        <>
            <h3>{"Link"}</h3>
            <p class="detail">{"The document is inside the link. Nothing is uploaded."}</p>
            if !words.is_empty() { <p class="detail">{"So are the words that you have edited."}</p> }
            if sets_exercises(&input.source) { <p class="notice">{SHEET}</p> }
            {copyable("Link", address.clone())}
            if address.is_ok_and(|address| address.len() > SAFE_LINK_LENGTH) {
                <p class="notice">{"This link is long, and some programs will cut it off. A file is safer."}</p>
            }
            <h3>{"Frame for a slide or a web page"}</h3>
            {frame_options(&frame)}
            {copyable("Frame", framed.map(|address| link::frame_snippet(&address)))}
            <h3>{"One file"}</h3>
            <SaveAsHtml input={input.clone()} settings={carried} words={words.clone()} />
            <p class="detail">
                <a href={format!("{site}deck.html")} target="_blank">{"A deck with live examples"}</a>
                {" · "}
                <a href={format!("{site}notices.txt")} target="_blank">{"Licences"}</a>
            </p>
        </>
    }
}

fn copyable(label: &'static str, text: Result<String, LinkError>) -> Html {
    match text {
        Ok(text) => html!(<Copyable {label} {text} />),
        Err(error) => html!(<p class="notice problem">{error.to_string()}</p>),
    }
}

fn frame_options(frame: &UseStateHandle<Settings>) -> Html {
    let change = |apply: fn(&mut Settings, &Event)| {
        let frame = frame.clone();
        Callback::from(move |event| {
            let mut settings = (*frame).clone();
            apply(&mut settings, &event);
            frame.set(settings);
        })
    };
    fn chosen(event: &Event) -> String {
        event.target_unchecked_into::<HtmlSelectElement>().value()
    }
    let on_view = change(|frame, event| frame.view = Choice::named(&chosen(event)).unwrap_or_default());
    let on_theme = change(|frame, event| frame.theme = Choice::named(&chosen(event)).unwrap_or_default());
    let on_font_size = change(|frame, event| frame.font_size = chosen(event).parse().ok());
    let on_readonly = change(|frame, _| frame.readonly ^= true);
    let on_hide_answer = change(|frame, _| frame.hide_answer ^= true);
    html! {
        <div class="sheet-options">
            <label>{"View"}<select name="view" onchange={on_view}>{choices(frame.view)}</select></label>
            <label>{"Theme"}<select name="theme" onchange={on_theme}>{choices(frame.theme)}</select></label>
            <label>
                {"Font size"}
                <select name="font-size" onchange={on_font_size}>
                    for size in FONT_SIZES {
                        <option selected={size == frame.font_size.unwrap_or(16)}>{size}</option>
                    }
                </select>
            </label>
            <label>
                <input type="checkbox" name="readonly" checked={frame.readonly} onchange={on_readonly} />
                {"Read-only"}
            </label>
            <label>
                <input type="checkbox" name="hide-answer" checked={frame.hide_answer} onchange={on_hide_answer} />
                {"Hide the answer until a click"}
            </label>
        </div>
    }
}

fn choices<C: Choice>(current: C) -> Html {
    html!(for (name, choice) in C::ALL { <option selected={*choice == current}>{*name}</option> })
}

#[derive(PartialEq, Properties)]
struct CopyableProps {
    label: &'static str,
    text: AttrValue,
}

#[component]
fn Copyable(CopyableProps { label, text }: &CopyableProps) -> Html {
    let field = use_node_ref();
    // The text that the button was last pressed for, and whether it reached the clipboard.
    let attempt = use_state(|| None::<(AttrValue, bool)>);
    let onclick = {
        let (field, text, attempt) = (field.clone(), text.clone(), attempt.setter());
        move |_| {
            field.cast().iter().for_each(HtmlInputElement::select);
            let (text, attempt) = (text.clone(), attempt.clone());
            spawn_local(async move { attempt.set(Some((text.clone(), write_clipboard(&text).await.is_ok()))) });
        }
    };
    let caption = match attempt.as_ref().filter(|(tried, _)| tried == text) {
        None => "Copy",
        Some((_, true)) => "Copied",
        Some((_, false)) => "Press Ctrl+C",
    };
    html! {
        <div class="sheet-row">
            <input ref={field} aria-label={*label} readonly=true value={text} />
            <button aria-live="polite" {onclick}>{caption}</button>
        </div>
    }
}

#[component]
fn SaveAsHtml(ShareProps { input, settings, words }: &ShareProps) -> Html {
    let failure = use_state(|| None::<String>);
    let onclick = {
        let (source, query, failure) = (input.source.clone(), settings.to_query(), failure.setter());
        let words = words.clone();
        move |_| {
            let (fragment, query, failure) = (link::encode_with(&source, &words), query.clone(), failure.clone());
            spawn_local(async move {
                failure.set(match fragment {
                    Ok(fragment) => save_as_html(&format!("{query}#{fragment}")).await.err().map(message),
                    Err(_) => Some(format!("the document is larger than {} MB", link::MAX_TEXT >> 20)),
                });
            });
        }
    };
    html! {
        <>
            <div class="sheet-row">
                <p class="detail">{"This analyzer and the document, without z3. It needs no server or network."}</p>
                <button {onclick}>{"Save as HTML"}</button>
            </div>
            if let Some(cause) = &*failure {
                <p class="notice problem" role="alert">{format!("The file was not saved: {cause}.")}</p>
            }
        </>
    }
}

fn message(thrown: JsValue) -> String {
    thrown.unchecked_into::<js_sys::Error>().message().into()
}
