//! Keeps an edited word with its document, as a `word` block, so that it outlasts the tab and goes into a link.

use super::state::Action;
use crate::views::case::Case;
use crate::workspace::{self, EditedWords, Shelf};
use foltl_web::storage_key::{checksum, storage_key};
use yew::prelude::*;

/// Where release 0.1 kept a word, for as long as the tab.
const EDITED_WORD: &str = "foltl.word.1";

fn take_from_this_tab(case: &Case) -> Option<String> {
    let address = web_sys::window()?.location().hash().ok()?;
    let (shelf, key) = (Shelf::of_this_tab(), storage_key(EDITED_WORD, &format!("{address} {}", case.report.check)));
    shelf.text(&key).inspect(|_| shelf.remove(&key))
}

/// `block` is the text of the edited word, once that is known.
#[hook]
pub fn use_kept_word(case: &Case, block: Option<String>, act: &Callback<Action>) {
    let (was_edited, act) = (use_mut_ref(|| false), act.clone());
    let EditedWords { words, keep } = use_context().unwrap_or_default();
    use_effect_with((case.clone(), block), move |(case, block)| {
        let question = checksum(&case.report.check);
        let kept = words.into_iter().find(|word| word.question == question).map(|word| word.block);
        let keep = |block| keep.emit(workspace::Action::EditWord { check: case.check, question, block });
        match (was_edited.replace(case.edited.is_some()), &case.edited, block) {
            (_, Some(_), Some(block)) => keep(Some(block.clone())),
            (_, Some(_), None) => {}
            (true, None, _) => keep(None),
            (false, None, _) => {
                kept.or_else(|| take_from_this_tab(case)).into_iter().for_each(|it| act.emit(Action::Typed(it)));
            }
        }
    });
}
