//! Picking the columns of the event, the time and the case.

use super::{Choices, change};
use crate::views::widgets::Select;
use foltl_core::MonitorOptions;
use foltl_core::view::{LogColumns, excerpt};
use yew::prelude::*;

const MAX_COLUMNS: usize = 200;
const MAX_NAME: usize = 40;

type Role = fn(&mut MonitorOptions) -> &mut Option<String>;

pub fn pickers(columns: &LogColumns, choices: &UseStateHandle<Choices>) -> Html {
    let picker = |label: &'static str, found: &Option<String>, role: Role| {
        let given = role(&mut choices.options.clone()).clone();
        let mut values = vec![None, Some("none".to_string())];
        values.extend(columns.names.iter().filter(|name| !name.is_empty()).take(MAX_COLUMNS).cloned().map(Some));
        let chosen = values.iter().position(|value| *value == given).unwrap_or(values.len());
        if chosen == values.len() {
            values.push(given.clone());
        }
        let caption = |value: &Option<String>| match (value, &given, found) {
            (Some(name), ..) => excerpt(name, MAX_NAME),
            (None, None, Some(name)) => format!("automatic: {}", excerpt(name, MAX_NAME)),
            (None, ..) => "automatic".into(),
        };
        let options: Vec<String> = values.iter().map(caption).collect();
        let choose = change(choices, move |choices, index: usize| {
            *role(&mut choices.options) = values.get(index).cloned().flatten();
        });
        html!(<label>{label}<Select {label} {options} {chosen} {choose} /></label>)
    };
    html! {
        <div class="sheet-options" role="group" aria-label="Columns">
            {picker("Event", &columns.event, |options| &mut options.event)}
            {picker("Time", &columns.time, |options| &mut options.time)}
            {picker("Case", &columns.case, |options| &mut options.case)}
        </div>
    }
}
