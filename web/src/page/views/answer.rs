//! A check's answer in plain words, with how it was found.

use foltl_core::{Answer, Report};
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct AnswerProps {
    pub report: Rc<Report>,
}

#[component]
pub fn AnswerLine(AnswerProps { report }: &AnswerProps) -> Html {
    html! {
        <>
            <p class="verdict">{&report.verdict}</p>
            if let Some(expected) = report.expect.filter(|_| report.contradicts_expectation()) {
                <p class="notice problem">{format!("The document expects {expected}.")}</p>
            }
            if let Some(reason) = &report.reason {
                <p class="reason">{reason}</p>
            }
            if report.answer != Answer::Unknown {
                <p class="detail">{format!("{} · {}", report.class, report.engine)}</p>
            }
            for note in &report.notes {
                <p class="notice">{note}</p>
            }
        </>
    }
}
