//! A word as a table with one column per step.

use foltl_core::{ValueRecord, WordRecord};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct WordProps {
    pub word: WordRecord,
}

#[component]
pub fn WordTable(WordProps { word }: &WordProps) -> Html {
    let width = word.steps.len().max(1).to_string();
    let fixed_row =
        |name: &str, value: String| html!(<tr><th scope="row">{name}</th><td colspan={width.clone()}>{value}</td></tr>);
    html! {
        <div class="scrolls" tabindex="0">
            <table class="word">
                <tr>
                    <th scope="row">{"step"}</th>
                    for step in 0..word.steps.len() { <th scope="col">{step}</th> }
                    if word.steps.is_empty() { <td>{"none: the word is empty"}</td> }
                </tr>
                for name in word.steps.first().into_iter().flat_map(|letter| letter.keys()) {
                    <tr>
                        <th scope="row">{name}</th>
                        for letter in &word.steps { <td>{letter.get(name).map(value_text)}</td> }
                    </tr>
                }
                for (name, value) in &word.rigid { {fixed_row(name, value_text(value))} }
                for (sort, elements) in &word.domains { {fixed_row(sort, format!("{{{}}}", elements.join(", ")))} }
            </table>
        </div>
    }
}

fn value_text(value: &ValueRecord) -> String {
    let tuple = |row: &Vec<String>| if row.len() == 1 { row.concat() } else { format!("({})", row.join(", ")) };
    match value {
        ValueRecord::Truth(truth) => truth.to_string(),
        ValueRecord::Value(value) => value.clone(),
        ValueRecord::Rows(rows) => format!("{{{}}}", rows.iter().map(tuple).collect::<Vec<_>>().join(", ")),
        ValueRecord::Definition { params, body } => format!("({}) ↦ {body}", params.join(", ")),
    }
}
