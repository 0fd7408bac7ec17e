//! What one symbol means at one step, and the controls that change it.

use crate::views::widgets::{Select, flag, when};
use foltl_core::view::{Edit, Entry, Place, excerpt};
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

const MAX_DIGITS_SHOWN: usize = 24;

pub fn truth_sign(truth: bool) -> &'static str {
    if truth { "●" } else { "○" }
}

pub fn fixed_entry(fixed: &Entry) -> Html {
    entry(fixed, &Callback::noop(), false)
}

fn label(place: &Place) -> String {
    place.step.map_or_else(|| place.term(), |step| format!("{} at step {step}", place.term()))
}

/// Outside the timeline, whose arrow keys reach its controls, each control is a `tab_stop`.
pub fn entry(shown: &Entry, edit: &Callback<Edit>, tab_stop: bool) -> Html {
    let tabindex = (!tab_stop).then_some("-1");
    match shown.clone() {
        Entry::Truth(truth, None) => {
            html!(<span class={classes!("truth", flag(truth))} role="img" aria-label={flag(truth)}>{truth_sign(truth)}</span>)
        }
        Entry::Truth(truth, Some(place)) => {
            let (label, onclick) = (label(&place), edit.reform(move |_| Edit::SetTruth(place.clone(), !truth)));
            html! {
                <button class={classes!("truth", flag(truth))} aria-label={label} aria-pressed={flag(truth)} {tabindex} {onclick}>
                    {truth_sign(truth)}
                </button>
            }
        }
        Entry::Element { value, options, place } => {
            let (label, chosen) = (label(&place), options.iter().position(|own| *own == value).unwrap_or(usize::MAX));
            let elements = options.clone();
            let choose = edit.reform(move |index: usize| Edit::SetElement(place.clone(), elements[index].clone()));
            html!(<Select {label} {options} {chosen} {choose} {tabindex} />)
        }
        Entry::Number(value, place) => {
            let (label, on_change) = (label(&place), edit.reform(move |typed| Edit::SetNumber(place.clone(), typed)));
            html!(<Number {label} {value} {on_change} {tabindex} />)
        }
        Entry::Matrix { columns, rows } => html! {
            <table class="matrix">
                <tr><td />for column in columns { <th scope="col">{column}</th> }</tr>
                for (first, cells) in rows {
                    <tr><th scope="row">{first}</th>for cell in &cells { <td>{entry(cell, edit, tab_stop)}</td> }</tr>
                }
            </table>
        },
        Entry::Table(rows) if rows.is_empty() => html!(<span class="value">{"∅"}</span>),
        Entry::Table(rows) => rows.iter().map(|row| html!(<div class="value">{row}</div>)).collect(),
        Entry::Text(text) => html!(<span class="value">{text}</span>),
    }
}

#[derive(PartialEq, Properties)]
pub struct NumberProps {
    pub label: AttrValue,
    /// Empty if there is none.
    pub value: AttrValue,
    pub on_change: Callback<String>,
    #[prop_or_default]
    pub tabindex: Option<AttrValue>,
}

/// A number that turns into a field when it is pressed.
#[component]
pub fn Number(NumberProps { label, value, on_change, tabindex }: &NumberProps) -> Html {
    let (is_open, field, shown) = (use_state_eq(|| false), use_node_ref(), use_node_ref());
    // Set by Enter and Escape, after which the keyboard must not lose its place.
    let ended_by_key = use_mut_ref(|| false);
    use_effect_with(*is_open, {
        let (field, shown, value, ended_by_key) = (field.clone(), shown.clone(), value.clone(), ended_by_key.clone());
        move |_| {
            if let Some(field) = field.cast::<HtmlInputElement>() {
                field.set_value(&value);
                _ = field.focus();
                field.select();
            } else if ended_by_key.take() {
                _ = shown.cast::<HtmlElement>().map(|button| button.focus());
            }
        }
    });
    let end = Callback::from({
        let (is_open, field, value, on_change) = (is_open.clone(), field.clone(), value.clone(), on_change.clone());
        move |keeps: bool| {
            let typed = field.cast::<HtmlInputElement>().map(|field| field.value());
            is_open.set(false);
            typed.filter(|typed| keeps && *typed != *value).into_iter().for_each(|typed| on_change.emit(typed));
        }
    });
    let onblur = when(&end, {
        let ended_by_key = ended_by_key.clone();
        move |_| (!*ended_by_key.borrow()).then_some(true)
    });
    let onkeydown = when(&end, move |event: KeyboardEvent| {
        let keeps = ["Escape", "Enter"].iter().position(|key| event.key() == *key)? == 1;
        event.prevent_default();
        ended_by_key.replace(true);
        Some(keeps)
    });
    let text = if value.is_empty() { "?".into() } else { excerpt(value, MAX_DIGITS_SHOWN) };
    html! {
        if *is_open {
            <input ref={field} class="number" aria-label={label} {onblur} {onkeydown} />
        } else {
            <button ref={shown} class="number" aria-label={format!("{label}: {text}")} {tabindex} onclick={move |_| is_open.set(true)}>
                {text}
            </button>
        }
    }
}
