//! One exercise: its task, the student's answer, and having that graded.

use super::ExercisesProps;
use super::attempts::{Action, Attempt};
use super::feedback::Feedback;
use crate::client::{Failure, Lane, Progress, Watch};
use crate::editor::{Editor, EditorHandle};
use crate::views::widgets::{progress_bar, prose};
use foltl_core::Mark;
use foltl_core::view::Handout;
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use web_sys::AbortController;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct TaskProps {
    pub index: usize,
    pub sheet: ExercisesProps,
    pub handout: Rc<Handout>,
    pub attempt: Attempt,
    pub act: Callback<Action>,
}

#[component]
pub fn Task(props: &TaskProps) -> Html {
    let TaskProps { handout, attempt, act, .. } = props;
    let (index, editor, progress) = (props.index, use_state(EditorHandle::default), use_grading(props));
    let (exercise, is_pending) = (&handout.exercises[index], attempt.pending.is_some());
    let onclick = act.reform(move |_| if is_pending { Action::Stop(index) } else { Action::Submit(index) });
    let task = html! {
        <li class="task" data-grade={attempt.grade().filter(|_| !is_pending).map(|grade| grade.to_string())}>
            <p class="task-text"><strong>{format!("{}. ", index + 1)}</strong>{prose(&exercise.task)}</p>
            <div class="task-answer">
                <Editor text={attempt.text.clone()} label={format!("Answer {}, {}", index + 1, exercise.name)}
                    hint={format!("{}…", exercise.heading())}
                    on_change={act.reform(move |text| Action::Typed(index, text))}
                    on_run={act.reform(move |()| Action::Submit(index))} />
                <button class="primary" title="Ctrl+Enter" {onclick}>{if is_pending { "Stop" } else { "Check" }}</button>
            </div>
            if is_pending {
                {progress_bar(&progress)}
            } else if let Some((submission, mark)) = attempt.marked.clone() {
                <Feedback is_stale={attempt.grade().is_none()} {submission} {mark} options={props.sheet.options.clone()} />
            }
        </li>
    };
    html!(<ContextProvider<EditorHandle> context={(*editor).clone()}>{task}</ContextProvider<EditorHandle>>)
}

/// Grades whatever is pending, and abandons that when it no longer is.
#[hook]
fn use_grading(props: &TaskProps) -> Progress {
    let TaskProps { index, sheet, attempt, act, .. } = props;
    let progress = use_state_eq(Progress::default);
    let (exercise, ExercisesProps { input, options }, act) = (*index, sheet.clone(), act.clone());
    let setter = progress.setter();
    use_effect_with(attempt.pending.clone(), move |pending| {
        let controller = AbortController::new().ok();
        let on_progress = Callback::from(move |now| setter.set(now));
        let watch = Watch { signal: controller.as_ref().map(AbortController::signal), on_progress, ..Watch::default() };
        if let Some(submission) = pending {
            // There are two comparisons.
            let seconds = 2.0 * options.timeout;
            let request = Request::Grade { input, answers: submission.file.to_string(), exercise, options };
            yew::platform::spawn_local(async move {
                let mark = match Lane::checks().ask(&request, seconds, &watch).await {
                    Ok(Reply::Mark(mark)) => mark,
                    Err(Failure::Stopped) => return,
                    Err(Failure::Broken(cause)) => Rc::new(Mark::unknown(cause)),
                    _ => Rc::new(Mark::unknown("the sheet was not read; reload the page")),
                };
                act.emit(Action::Marked(exercise, mark));
            });
        }
        move || controller.iter().for_each(AbortController::abort)
    });
    (*progress).clone()
}
