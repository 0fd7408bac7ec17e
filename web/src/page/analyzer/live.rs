//! When the document is checked: in full when it is opened or on request, and quickly after each pause in typing.

use crate::analysis::{Analysis, use_analysis};
use crate::views::widgets::when;
use foltl_core::RunOptions;
use foltl_web::protocol::Input;
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use yew::prelude::*;

const PAUSE_MS: u32 = 200;

pub struct Live {
    /// The analysis under way, or the last one.
    pub latest: Rc<Analysis>,
    /// The analysis whose answers are in sight. While the user types it lags behind, so that they do not flicker.
    pub shown: Rc<Analysis>,
    pub run: Callback<Input>,
    /// Does nothing while the answers are for an earlier text.
    pub run_one: Callback<usize>,
    pub stop: Callback<()>,
}

#[hook]
pub fn use_live(input: &Input, opened: u32, options: RunOptions) -> Live {
    let (handle, asked) = (use_analysis(), use_mut_ref(|| None::<Input>));
    let [run, run_quickly] = [&handle.run, &handle.run_quickly].map(|start| {
        let (asked, options) = (asked.clone(), options.clone());
        start.reform(move |input: Input| {
            asked.replace(Some(input.clone()));
            (input, options.clone())
        })
    });
    use_effect_with(opened, {
        let (run, input) = (run.clone(), input.clone());
        move |_| run.emit(input)
    });
    use_effect_with(input.clone(), move |input| {
        let input = input.clone();
        let pause = Timeout::new(PAUSE_MS, move || {
            if asked.borrow().as_ref() != Some(&input) {
                run_quickly.emit(input);
            }
        });
        move || drop(pause)
    });

    let (latest, shown) = (handle.analysis, use_mut_ref(Rc::<Analysis>::default));
    let is_settled = latest.progress.is_none() && latest.errors.is_empty() && latest.failure.is_none();
    if !latest.is_quick || is_settled || shown.borrow().checks.is_empty() || shown.borrow().progress.is_some() {
        shown.replace(latest.clone());
    }
    let shown = shown.borrow().clone();
    let checks = if latest.input == *input { latest.checks.len() } else { 0 };
    let run_one = when(&handle.run_one, move |check| (check < checks).then(|| (check, options.clone())));
    Live { latest, shown, run, run_one, stop: handle.stop }
}
