//! The document read back: its formulas in mathematical notation, and its signature.

use crate::views::widgets::{Pointer, math, omission};
use foltl_core::view::{Grouping, Reading, Signature, SortInfo, Statement, excerpt};
use std::rc::Rc;
use yew::prelude::*;

const MAX_LISTED: usize = 30;
const MAX_TEXT: usize = 120;
/// In a narrower window the reading stands between the text and its answers, so it starts closed.
const WIDE_PIXELS: f64 = 896.0;
/// A longer document needs the room for its text.
const FEW_STATEMENTS: usize = 10;

#[derive(Properties)]
pub struct ReadAsProps {
    pub source: Rc<str>,
    pub reading: Rc<Reading>,
    pub stale: bool,
}

impl PartialEq for ReadAsProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.reading, &other.reading) && self.stale == other.stale
    }
}

#[component]
pub fn ReadAs(ReadAsProps { source, reading, stale }: &ReadAsProps) -> Html {
    let is_wide =
        use_state(|| web_sys::window().and_then(|window| window.inner_width().ok()?.as_f64()) >= Some(WIDE_PIXELS));
    html! {
        <details class={classes!("reading", stale.then_some("outdated"))} open={*is_wide && reading.statements.len() <= FEW_STATEMENTS} hidden={reading.statements.is_empty()}>
            <summary>{if *stale { "How an earlier text was read" } else { "How it is read" }}</summary>
            <div class="follows" tabindex="0" role="group" aria-label="How it is read">
                <dl>
                    {for reading.statements.iter().map(|own| statement(own, source))}
                    {signature(&reading.signature)}
                </dl>
                {omission(reading.omitted)}
                if !reading.groupings.is_empty() {
                    <details class="groupings detail">
                        <summary>{"Other tools may need more parentheses"}</summary>
                        {for reading.groupings.iter().map(|grouping| in_black(grouping, source))}
                    </details>
                }
            </div>
        </details>
    }
}

fn in_black(Grouping { span, here, in_black }: &Grouping, source: &Rc<str>) -> Html {
    html! {
        <p>
            <Pointer source={source.clone()} spans={vec![*span]}>
                {"The solver BLACK would read "}<code>{in_black}</code>{", not "}<code>{here}</code>
            </Pointer>
        </p>
    }
}

fn statement(Statement { label, operands, span }: &Statement, source: &Rc<str>) -> Html {
    html! {
        <>
            <dt>{excerpt(label, MAX_TEXT)}</dt>
            <dd>
                <Pointer source={source.clone()} spans={Vec::from_iter(*span)}>
                    for (index, operand) in operands.iter().enumerate() {
                        <>{(index > 0).then_some(",\u{2003}")}{math(operand)}</>
                    }
                </Pointer>
            </dd>
        </>
    }
}

fn signature(Signature { sorts, symbols, omitted, .. }: &Signature) -> Html {
    let item = |name: &str, description: String| html!(<span><var class="math">{excerpt(name, MAX_TEXT)}</var>{" "}<span class="detail">{excerpt(&description, MAX_TEXT)}</span></span>);
    let sort = |SortInfo { name, elements }: &SortInfo| {
        item(name, if elements.is_empty() { "sort".into() } else { format!("sort of {}", elements.join(", ")) })
    };
    html! {
        if !sorts.is_empty() || !symbols.is_empty() {
            <dt>{"signature"}</dt>
            <dd class="signature">
                {for sorts.iter().take(MAX_LISTED).map(sort)}
                {for symbols.iter().take(MAX_LISTED).map(|symbol| item(&symbol.name, symbol.description()))}
                {omission(omitted + symbols.len().saturating_sub(MAX_LISTED) + sorts.len().saturating_sub(MAX_LISTED))}
            </dd>
        }
    }
}
