//! Opening, dropping and saving files.

use crate::analysis::READING_SECONDS;
use crate::client::{Lane, Watch};
use crate::files::{read_text, save_file};
use crate::views::widgets::{button, problem, when};
use crate::workspace::{Action, Work, Workspace};
use foltl_core::{Dialect, ReadOptions};
use foltl_web::protocol::{Input, Reply, Request};
use std::rc::Rc;
use web_sys::{File, HtmlElement, HtmlInputElement};
use yew::prelude::*;

pub struct Files {
    pub buttons: Html,
    pub notices: Html,
    pub on_drag: Callback<DragEvent>,
    pub on_drop: Callback<DragEvent>,
}

#[derive(Clone)]
enum Opened {
    /// With the fragment of the document that was open before, and the count of the opening.
    File {
        name: String,
        before: String,
        opened: u32,
    },
    Failed(String),
}

/// A file opens as a new document.
#[hook]
pub fn use_files(workspace: &Workspace) -> Files {
    let (opened, picker, input) = (use_state(|| None::<Opened>), use_node_ref(), &workspace.input);
    let take = Callback::from({
        let (opened, workspace) = (opened.clone(), workspace.clone());
        move |file: File| {
            let (opened, workspace) = (opened.clone(), workspace.clone());
            yew::platform::spawn_local(async move {
                let name = file.name();
                let options = ReadOptions::of_file(&name);
                opened.set(Some(match read_text(&file).await {
                    Ok(text) => {
                        let (name, input) = as_document(name, Input { source: text.into(), options }).await;
                        let before = workspace.fragment();
                        workspace.act.emit(Action::Create(Work { name: name.clone(), ..Work::of(input) }));
                        Opened::File { name, before, opened: workspace.opened + 1 }
                    }
                    Err(cause) => Opened::Failed(format!("{name} was not opened: {cause}. Your text is unchanged.")),
                }));
            });
        }
    });
    let onchange = when(&take, |event: Event| {
        let picker = event.target_unchecked_into::<HtmlInputElement>();
        // Cleared, so that the same file can be opened again.
        picker.files()?.get(0).inspect(|_| picker.set_value(""))
    });
    let on_drop =
        when(&take, |event: DragEvent| event.data_transfer()?.files()?.get(0).inspect(|_| event.prevent_default()));
    let on_drag = Callback::from(|event: DragEvent| {
        if event.data_transfer().is_some_and(|dragged| dragged.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
        }
    });
    let name = match (workspace.name().trim(), input.options.dialect) {
        ("", Some(Dialect::Black)) => "formula.pltl".into(),
        ("", _) => "document.foltl".into(),
        (name, _) if name.contains('.') => name.into(),
        (name, Some(Dialect::Black)) => format!("{name}.pltl"),
        (name, _) => format!("{name}.foltl"),
    };
    let (source, field) = (input.source.clone(), picker.clone());
    let buttons = html! {
        <>
            <input ref={picker} type="file" hidden=true {onchange} />
            {button("Open", move || field.cast().iter().for_each(HtmlElement::click))}
            {button("Save", move || save_file(&name, "application/octet-stream", &source))}
        </>
    };
    Files { buttons, notices: notices(&opened, workspace.opened), on_drag, on_drop }
}

/// A VMT-LIB, Horn or TLSF file opens as the document that is checked for it, under the name to save that by. One with an
/// error opens as it is, so that the error can be shown in its place.
async fn as_document(name: String, input: Input) -> (String, Input) {
    thread_local!(static LANE: Rc<Lane> = Rc::new(Lane::new()));
    if !matches!(input.options.dialect, Some(Dialect::Smtlib | Dialect::Tlsf)) {
        return (name, input);
    }
    match LANE.with(Rc::clone).ask(&Request::Translate(input.clone()), READING_SECONDS, &Watch::default()).await {
        Ok(Reply::Text(document)) => (name + ".foltl", Input { source: document.into(), ..Input::default() }),
        _ => (name, input),
    }
}

fn notices(state: &UseStateHandle<Option<Opened>>, now: u32) -> Html {
    let dismissed = state.clone();
    match &**state {
        Some(Opened::Failed(sentence)) => problem(sentence),
        Some(Opened::File { name, before, opened }) if *opened == now => html! {
            <div class="notice row">
                <span class="grows">{format!("Opened {name} as a new document.")}</span>
                <a href={format!("#{before}")}>{"Bring back my text"}</a>
                {button("OK", move || dismissed.set(None))}
            </div>
        },
        _ => Html::default(),
    }
}
