//! What holds of the whole word: its domains and its rigid symbols.

use super::entry::entry;
use crate::views::case::Case;
use crate::views::widgets::detail;
use foltl_core::WordRecord;
use foltl_core::view::{Edit, Timeline, excerpt};
use yew::prelude::*;

const MAX_DOMAIN_TEXT: usize = 300;
/// More would push the steps out of sight.
const FEW_RIGID: usize = 4;

pub fn whole_word(case: &Case, word: &WordRecord, locked: &[String], edit: &Callback<Edit>) -> Html {
    let rigid = Timeline::of_rigid(&case.reading.signature, word).locking(locked);
    let domain = |(sort, elements): (&String, &Vec<String>)| {
        let (text, owned) = (excerpt(&elements.join(", "), MAX_DOMAIN_TEXT), sort.clone());
        let (label, onclick) =
            (format!("Add an element to {sort}"), edit.reform(move |_| Edit::AddElement(owned.clone())));
        html! {
            <li>
                <span class="math"><var>{sort}</var>{format!(" = {{{text}}}")}</span>
                <button class="sign" title={label.clone()} aria-label={label} {onclick}>{"+"}</button>
            </li>
        }
    };
    let symbols = || {
        html! {
            for line in &rigid.lines {
                <li>
                    <span class="detail">{"rigid"}</span>
                    <span class="math"><var>{&line.label}</var>{":"}</span>
                    {for line.entries.iter().map(|own| entry(own, edit, true))}
                </li>
            }
        }
    };
    let is_folded = rigid.lines.len() > FEW_RIGID;
    html! {
        <>
            if !word.domains.is_empty() || !(rigid.lines.is_empty() || is_folded) {
                <ul class="whole-word" aria-label="Domains and rigid symbols">
                    <>{for word.domains.iter().map(domain)}</>
                    if !is_folded { {symbols()} }
                </ul>
            }
            if is_folded {
                <details><summary class="detail">{"Rigid symbols"}</summary><ul class="whole-word">{symbols()}</ul></details>
            }
            if rigid.is_cut { {detail("More rigid symbols are in the word’s text.")} }
        </>
    }
}
