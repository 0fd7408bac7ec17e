//! How the document is read, how long a check may take, and the theme.

use crate::views::widgets::{Select, detail};
use foltl_core::view::{is_infinite, with_other_kind};
use foltl_core::{Dialect, NumberSort, ReadOptions};
use foltl_web::protocol::Input;
use foltl_web::settings::{Choice, Settings, Theme};
use web_sys::Storage;
use yew::prelude::*;

/// Holds the name of a [`Theme`].
const THEME: &str = "foltl.theme.1";

const DIALECTS: &[(&str, Option<Dialect>)] = &[
    ("foltl, or Spot if there is an X[!]", None),
    ("foltl", Some(Dialect::Foltl)),
    ("BLACK", Some(Dialect::Black)),
    ("Spot", Some(Dialect::Spot)),
    ("VMT-LIB or Horn", Some(Dialect::Smtlib)),
    ("TLSF", Some(Dialect::Tlsf)),
];
const SORTS: &[(&str, Option<NumberSort>)] =
    &[("inferred", None), ("Int", Some(NumberSort::Int)), ("Real", Some(NumberSort::Real))];
const TIME_LIMITS: &[(&str, Option<u32>)] =
    &[("5 seconds", Some(5)), ("30 seconds", None), ("5 minutes", Some(300)), ("1 hour", Some(3600))];

fn storage() -> Option<Storage> {
    web_sys::window()?.local_storage().ok()?
}

/// The address's settings as the user has changed them. `opened` changes with each document that is opened.
#[hook]
pub fn use_settings(of_address: &Settings, opened: u32) -> (Settings, Callback<Settings>) {
    let settings = use_state(|| {
        let stored = || Theme::named(&storage()?.get_item(THEME).ok()??).ok();
        let theme = Some(of_address.theme).filter(|&theme| theme != Theme::Auto).or_else(stored).unwrap_or_default();
        Settings { theme, ..of_address.clone() }
    });
    // The view that was chosen for one document would hide what the next one's text points at.
    let chosen_for = use_mut_ref(|| opened);
    let view = if *chosen_for.borrow() == opened { settings.view } else { of_address.view };
    let current = Settings { view, ..(*settings).clone() };
    let set = Callback::from(move |changed: Settings| {
        chosen_for.replace(opened);
        if changed.theme != settings.theme {
            // Where storage is refused, the theme lasts until the page is closed.
            _ = storage().map(|storage| storage.set_item(THEME, changed.theme.name()));
        }
        settings.set(changed);
    });
    (current, set)
}

#[derive(PartialEq, Properties)]
pub struct PreferencesProps {
    pub input: Input,
    pub settings: Settings,
    pub edit: Callback<Input>,
    pub set_settings: Callback<Settings>,
}

#[component]
pub fn Preferences(PreferencesProps { input, settings, edit, set_settings }: &PreferencesProps) -> Html {
    html! {
        <div class="preferences">
            {field("Dialect", DIALECTS, input, edit, |input| &mut input.options.dialect)}
            {field("Sort of undeclared symbols", SORTS, input, edit, |input| &mut input.options.sort)}
            {field("Time limit for each check", TIME_LIMITS, settings, set_settings, |settings| &mut settings.timeout)}
            {field("Theme", Theme::ALL, settings, set_settings, |settings| &mut settings.theme)}
        </div>
    }
}

/// A choice among `values` for one `part` of `whole`.
fn field<W: Clone + 'static, V: Copy + PartialEq>(
    label: &'static str,
    values: &'static [(&str, V)],
    whole: &W,
    set: &Callback<W>,
    part: fn(&mut W) -> &mut V,
) -> Html {
    let mut whole = whole.clone();
    let chosen = values.iter().position(|(_, value)| value == part(&mut whole)).unwrap_or(usize::MAX);
    let choose = set.reform(move |index: usize| {
        let mut changed = whole.clone();
        *part(&mut changed) = values[index].1;
        changed
    });
    let options: Vec<String> = values.iter().map(|(caption, _)| caption.to_string()).collect();
    html!(<label>{label}<Select {label} {options} {chosen} {choose} /></label>)
}

/// A reminder of options that change what the text means.
pub fn unusual(options: &ReadOptions) -> Html {
    let dialect = DIALECTS[2..].iter().find(|(_, dialect)| *dialect == options.dialect);
    html! {
        <>
            {dialect.map(|(name, _)| detail(&format!("Read in the dialect of {name}; see Options.")))}
            {options.sort.map(|sort| detail(&format!("Undeclared symbols are over {}; see Options.", sort.name())))}
        </>
    }
}

/// One switch between the two kinds of word.
pub fn kind_switch(input: &Input, edit: &Callback<Input>) -> Html {
    let (is_on, input) = (is_infinite(&input.source, &input.options), input.clone());
    let onchange = edit.reform(move |_| {
        let (source, options) = with_other_kind(&input.source, &input.options);
        Input { source: source.into(), options }
    });
    html!(<label class="switch"><input type="checkbox" role="switch" name="infinite" checked={is_on} {onchange} />{"Infinite words"}</label>)
}
