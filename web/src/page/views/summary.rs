//! The standing of many checks at a glance, with a way to each.

use super::Mark;
use crate::analysis::Analysis;
use foltl_core::view::excerpt;
use yew::prelude::*;

/// Fewer checks are their own summary.
const MANY: usize = 3;
const MAX_BUTTONS: usize = 40;
const MAX_QUESTION: usize = 80;

pub fn summary(analysis: &Analysis, show: &Callback<usize>) -> Html {
    let marks = Mark::of_each(analysis);
    if marks.len() < MANY {
        return Html::default();
    }
    let tally = Mark::ALL.into_iter().filter_map(|mark| {
        let count = marks.iter().filter(|&&own| own == mark).count();
        (count > 0).then(|| html!(<span class={mark.class()}>{format!("{count} {}", mark.words())}</span>))
    });
    // Of very many checks, only those that need a look get a button.
    let needs_a_look = |mark: Mark| marks.len() <= MAX_BUTTONS || matches!(mark, Mark::Unmet | Mark::Unknown);
    let listed = marks.iter().copied().enumerate().filter(|&(_, mark)| needs_a_look(mark)).take(MAX_BUTTONS);
    let button = |(index, mark): (usize, Mark)| {
        let label = format!("{}: {}", excerpt(&analysis.checks[index].info.text, MAX_QUESTION), mark.words());
        html!(<button class={mark.class()} title={label.clone()} aria-label={label} onclick={show.reform(move |_| index)}>{mark.sign()}</button>)
    };
    html! {
        <div class="summary row">
            <p class="grows"><strong>{format!("{} checks: ", marks.len())}</strong><span class="facts">{for tally}</span></p>
            <div class="row" role="group" aria-label="Go to a check">{for listed.map(button)}</div>
        </div>
    }
}
