//! What the user has done to a word's view.

use foltl_core::WordRecord;
use foltl_core::view::WordSource;
use std::rc::Rc;
use yew::Reducible;

#[derive(Clone, Default, PartialEq)]
pub struct WordState {
    pub edited: Option<Rc<WordSource>>,
    /// Why the last edit was refused.
    pub complaint: Option<String>,
    /// Values for the variables, by the rows of their quantifiers.
    pub choices: Vec<(usize, String)>,
    /// A row of the grid and a step.
    pub selected: Option<(usize, usize)>,
    /// The first step in sight.
    pub first: usize,
    pub shows_grid: bool,
    pub shows_text: bool,
    /// The runs that are open though they start closed, or the other way round.
    pub toggled_runs: Vec<usize>,
    pub allows_solver: bool,
}

pub enum Action {
    Edited(Result<WordRecord, String>),
    Typed(String),
    Restore,
    Choose(usize, String),
    /// With the element that shows the cell best, if another is chosen.
    Select((usize, usize), Option<String>),
    ShowFrom(usize),
    ToggleGrid,
    ToggleText,
    ToggleRun(usize),
    AllowSolver,
}

impl WordState {
    pub fn new(shows_grid: bool) -> Self {
        Self { shows_grid, ..Self::default() }
    }

    fn choose(&mut self, row: usize, value: String) {
        self.choices.retain(|(own, _)| *own != row);
        self.choices.push((row, value));
    }
}

impl Reducible for WordState {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = Self { complaint: None, ..(*self).clone() };
        match action {
            Action::Edited(Ok(word)) => state.edited = Some(Rc::new(WordSource::Record(word))),
            Action::Edited(Err(complaint)) => state.complaint = Some(complaint),
            Action::Typed(block) => state.edited = Some(Rc::new(WordSource::Block(block))),
            Action::Restore => (state.edited, state.choices) = (None, Vec::new()),
            Action::Choose(row, value) => state.choose(row, value),
            Action::Select(cell, element) => {
                let is_pressed_again = state.selected == Some(cell) && element.is_none();
                state.selected = if is_pressed_again { None } else { Some(cell) };
                element.into_iter().for_each(|element| state.choose(cell.0, element));
            }
            Action::ShowFrom(step) => state.first = step,
            Action::ToggleGrid => state.shows_grid ^= true,
            Action::ToggleText => state.shows_text ^= true,
            Action::ToggleRun(run) if state.toggled_runs.contains(&run) => state.toggled_runs.retain(|own| *own != run),
            Action::ToggleRun(run) => state.toggled_runs.push(run),
            Action::AllowSolver => state.allows_solver = true,
        }
        Rc::new(state)
    }
}
