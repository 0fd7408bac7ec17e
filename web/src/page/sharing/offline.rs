//! What will work without a network, and the offer of an update.

use super::SAVED_ADDRESS;
use super::sheet::Sheet;
use js_sys::Function;
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

#[wasm_bindgen(raw_module = "@ts/offline")]
extern "C" {
    #[wasm_bindgen(js_name = watchOffline)]
    fn watch_offline(listener: &Closure<dyn Fn(JsValue)>) -> Function;
    #[wasm_bindgen(js_name = keepZ3)]
    fn keep_z3();
    #[wasm_bindgen(js_name = switchToUpdate)]
    fn switch_to_update();
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Status {
    site: Site,
    z3: Z3,
    z3_bytes: u32,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Site {
    Unavailable,
    Saving,
    Failed,
    Kept,
    Outdated,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Z3 {
    Absent,
    Kept,
    Loading(f64),
    Failed(String),
}

/// Shows nothing in a page that was saved as one file.
#[component]
pub fn Offline() -> Html {
    let status = use_state_eq(|| None::<Status>);
    let setter = status.setter();
    use_effect_with((), move |()| {
        let listener = Closure::new(move |status| setter.set(serde_wasm_bindgen::from_value(status).ok()));
        let unwatch = SAVED_ADDRESS.with(Option::is_none).then(|| watch_offline(&listener));
        move || drop((unwatch.map(|unwatch| unwatch.call0(&JsValue::NULL)), listener))
    });
    let Some(status) = &*status else { return Html::default() };
    html! {
        <>
            <Sheet title="Offline">
                <h3>{"The site"}</h3>
                <p role="status">{site_text(&status.site)}</p>
                <h3>{"z3"}</h3>
                <p class="detail">{"Checks with numbers, and many with quantifiers, need this solver."}</p>
                {z3_row(&status.z3, status.z3_bytes)}
            </Sheet>
            if status.site == Site::Outdated {
                <button title="A new version is ready" onclick={|_| switch_to_update()}>{"Reload to update"}</button>
            }
        </>
    }
}

fn site_text(site: &Site) -> &'static str {
    match site {
        Site::Unavailable => {
            "This browser cannot keep the site: that needs https and permission to store data. \
             \"Save as HTML\" under Share gives a file that works offline."
        }
        Site::Saving => "Saving the site for offline use…",
        Site::Failed => "The site could not be saved: the connection broke or storage is full. Reload to try again.",
        Site::Kept => "The site works offline.",
        Site::Outdated => "The site works offline. A new version starts once all its tabs have been closed.",
    }
}

fn z3_row(z3: &Z3, bytes: u32) -> Html {
    let size = format!("{} MB", (bytes + 500_000) / 1_000_000);
    let state = match z3 {
        Z3::Absent => html!("z3 is not downloaded yet."),
        Z3::Kept => html!(format!("z3 works offline ({size}).")),
        Z3::Failed(cause) => html!(format!("z3 is not kept: {cause}.")),
        Z3::Loading(fraction) => {
            let percent = ((fraction * 100.0) as u32).to_string();
            html!(<label class="progress"><progress max="100" value={percent} />{"Downloading z3"}</label>)
        }
    };
    html! {
        <div class="sheet-row">
            <p role="status">{state}</p>
            if matches!(z3, Z3::Absent | Z3::Failed(_)) {
                <button onclick={|_| keep_z3()}>{format!("Keep z3 offline ({size})")}</button>
            }
        </div>
    }
}
