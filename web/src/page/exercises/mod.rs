//! A sheet as a student sees it: the tasks without their solutions, and a field for each answer.

mod attempts;
mod feedback;
mod handing_in;
mod task;

use crate::analysis::READING_SECONDS;
use crate::client::{Failure, Lane, Progress, Watch};
use crate::editor::{Editor, EditorHandle};
use crate::views::widgets::{detail, problem, progress_bar, prose};
use crate::workspace::EditedWords;
use attempts::{Action, Attempts};
use foltl_core::view::Handout;
use foltl_core::{Grade, RunOptions};
use foltl_web::protocol::{Input, Reply, Request};
use gloo_events::EventListener;
use handing_in::HandingIn;
use std::rc::Rc;
use task::Task;
use yew::prelude::*;

const SECRECY: &str = "The solutions are hidden, not secret: they come with this page, and anyone who looks for them \
    can find them.";

#[derive(Clone, PartialEq, Properties)]
pub struct ExercisesProps {
    /// The sheet.
    pub input: Input,
    pub options: RunOptions,
}

#[component]
pub fn Exercises(props: &ExercisesProps) -> Html {
    let read = use_state(|| None::<(Input, Result<Rc<Handout>, String>)>);
    use_effect_with(props.input.clone(), {
        let read = read.setter();
        |input| {
            let input = input.clone();
            yew::platform::spawn_local(async move { read.set(Some((input.clone(), handout(input).await))) });
        }
    });
    match &*read {
        Some((input, Ok(handout))) if *input == props.input => {
            html!(<Paper sheet={props.clone()} handout={handout.clone()} />)
        }
        Some((input, Err(cause))) if *input == props.input => problem(&format!("This sheet cannot be shown: {cause}.")),
        _ => progress_bar(&Progress::default()),
    }
}

/// The error is a clause.
async fn handout(input: Input) -> Result<Rc<Handout>, String> {
    match Lane::checks().ask(&Request::Handout(input.clone()), READING_SECONDS, &Watch::default()).await {
        Ok(Reply::Handout(handout)) => Ok(handout),
        // Its message might quote a solution.
        Err(Failure::Errors(errors)) => {
            let line = errors.first().map_or(1, |error| error.span.line_and_column(&input.source).0);
            Err(format!("it has an error in line {line}, which `foltl check` or the editor explains to its author"))
        }
        Err(Failure::Broken(cause)) => Err(cause),
        _ => Err("it was not read; reload the page".into()),
    }
}

#[derive(PartialEq, Properties)]
struct PaperProps {
    sheet: ExercisesProps,
    handout: Rc<Handout>,
}

#[component]
fn Paper(PaperProps { sheet, handout }: &PaperProps) -> Html {
    let (attempts, editor) = (use_reducer(|| Attempts::stored(handout.clone())), use_state(EditorHandle::default));
    let act = use_callback(attempts.dispatcher(), |action, dispatcher| dispatcher.dispatch(action));
    use_effect_with(act.clone(), |act| {
        let act = act.clone();
        let listen =
            |window: web_sys::Window| EventListener::new(&window, "storage", move |_| act.emit(Action::StorageChanged));
        let listener = web_sys::window().map(listen);
        move || drop(listener)
    });
    let (count, right) =
        (attempts.all.len(), attempts.all.iter().filter(|it| it.grade() == Some(Grade::Right)).count());
    let task = |(index, attempt): (usize, &attempts::Attempt)| html!(<Task {index} sheet={sheet.clone()} handout={handout.clone()} attempt={attempt.clone()} act={act.clone()} />);
    let paper = html! {
        <div class="exercises">
            <div class="handout">
                for paragraph in &handout.introduction { <p>{prose(paragraph)}</p> }
                <ContextProvider<EditorHandle> context={(*editor).clone()}>
                    <Editor text={Rc::<str>::from(&*handout.declarations)} label="Declarations" readonly=true
                        on_change={Callback::noop()} on_run={Callback::noop()} />
                </ContextProvider<EditorHandle>>
                <label class="progress score" role="status">
                    <progress max={count.to_string()} value={right.to_string()} />{format!("{right} of {count} right")}
                </label>
                <HandingIn input={sheet.input.clone()} attempts={attempts.clone()} />
                if attempts.unsaved {
                    {problem("The browser's storage is full or switched off, so a reload would lose your answers. Save them as a file.")}
                }
                {detail(SECRECY)}
            </div>
            <ol class="tasks">{for attempts.all.iter().enumerate().map(task)}</ol>
        </div>
    };
    // A word that shows a grade is not the document's.
    html!(<ContextProvider<EditedWords> context={EditedWords::default()}>{paper}</ContextProvider<EditedWords>>)
}
