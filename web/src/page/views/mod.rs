//! How an analysis is shown. The analyzer, `embed.html` and `<foltl-check>` share these components.

mod answer;
mod results;
mod run_button;
mod word;

pub use results::Results;
pub use run_button::RunButton;
