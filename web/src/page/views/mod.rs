//! How an analysis is shown. The analyzer, `embed.html` and `<foltl-check>` share these components.

mod abstract_states;
mod answer;
mod answered;
mod automaton;
mod card;
mod case;
mod construction;
mod evidence;
mod export;
mod mark;
mod picture;
mod results;
mod run_button;
mod scenes;
mod summary;
pub mod widgets;
mod word;

pub use mark::Mark;
pub use results::{Problems, Results};
pub use run_button::RunButton;
