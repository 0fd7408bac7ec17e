//! Keeps an edited word across a reload, as a `word` block in the tab's storage.

use super::state::Action;
use crate::views::case::Case;
use foltl_web::storage_key::storage_key;
use web_sys::Storage;
use yew::prelude::*;

const EDITED_WORD: &str = "foltl.word.1";

/// A word belongs to one question at one address. An example on a slide starts afresh.
fn place(case: &Case) -> Option<(Storage, String)> {
    if !case.is_roomy {
        return None;
    }
    let window = web_sys::window()?;
    let address = window.location().hash().ok()?;
    Some((window.session_storage().ok()??, storage_key(EDITED_WORD, &format!("{address} {}", case.report.check))))
}

/// `block` is the text of the edited word, once that is known.
#[hook]
pub fn use_kept_word(case: &Case, block: Option<String>, act: &Callback<Action>) {
    let (was_edited, act) = (use_mut_ref(|| false), act.clone());
    use_effect_with((case.clone(), block), move |(case, block)| {
        let Some((storage, key)) = place(case) else { return };
        // Where storage is refused, the word lasts until the page is closed.
        match (was_edited.replace(case.edited.is_some()), &case.edited, block) {
            (_, Some(_), Some(block)) => _ = storage.set_item(&key, block),
            (_, Some(_), None) => {}
            (true, None, _) => _ = storage.remove_item(&key),
            (false, None, _) => storage.get_item(&key).into_iter().flatten().for_each(|it| act.emit(Action::Typed(it))),
        }
    });
}
