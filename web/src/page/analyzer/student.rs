//! When the page shows a sheet's tasks in the place of its text.

use crate::exercises::Exercises;
use crate::views::widgets::button;
use crate::workspace::{Workspace, address_with};
use foltl_core::RunOptions;
use foltl_core::view::sets_exercises;
use yew::prelude::*;

pub struct Student {
    /// Takes the place of the editor and the answers.
    pub view: Option<Html>,
    /// For the sheet's author, above the editor.
    pub offer: Html,
}

/// A sheet that comes with the address is for a student. Its author can try one in the same way.
#[hook]
pub fn use_student(workspace: &Workspace, options: RunOptions) -> Student {
    let tried = use_state(|| None::<u32>);
    let is_sheet = *use_memo(workspace.input.source.clone(), |source| sets_exercises(source));
    let is_handed_out = is_sheet && !workspace.settings.show_source && workspace.original().is_some_and(sets_exercises);
    let (is_tried, opened) = (is_sheet && *tried == Some(workspace.opened), workspace.opened);
    let toggle = |caption| button(caption, move || tried.set((!is_tried).then_some(opened)));
    if !is_handed_out && !is_tried {
        let text = "This is a sheet of exercises. A link from Share shows its tasks and hides its solutions, but cannot \
            keep them secret.";
        let offer = html! {
            if is_sheet { <div class="notice row"><span class="grows">{text}</span>{toggle("Try it as a student")}</div> }
        };
        return Student { view: None, offer };
    }
    let view = html! {
        <main class="student">
            <nav class="row lesson" aria-label="Sheet">
                <h2 class="grows">{"Exercises"}</h2>
                if is_tried { {toggle("Edit the sheet")} } else { <a href={address_with("")}>{"Your own work"}</a> }
            </nav>
            {workspace.faults_of_the_address()}
            <Exercises input={workspace.input.clone()} {options} />
        </main>
    };
    Student { view: Some(view), offer: Html::default() }
}
