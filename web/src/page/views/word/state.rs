//! What the user has done to a word's view.

use foltl_core::WordRecord;
use foltl_core::view::{TableView, WordSource};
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
    /// The first step in sight, once the user has chosen one.
    pub first: Option<usize>,
    pub table: TableView,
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
    ToggleBackground,
    /// Opens or folds a row of the grid.
    SetOpen(usize, bool),
    ToggleText,
    ToggleRun(usize),
    AllowSolver,
}

impl WordState {
    pub fn new(shows_grid: bool) -> Self {
        Self { table: TableView { shows_grid, ..TableView::default() }, ..Self::default() }
    }

    fn set_open(&mut self, row: usize, is_open: bool) {
        self.table.folds.retain(|(own, _)| *own != row);
        self.table.folds.push((row, is_open));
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
            Action::Restore => (state.edited, state.choices, state.first) = (None, Vec::new(), None),
            Action::Choose(row, value) => state.choose(row, value),
            Action::Select(cell, element) => {
                let is_pressed_again = state.selected == Some(cell) && element.is_none();
                state.selected = if is_pressed_again { None } else { Some(cell) };
                // Its causes are in the rows beneath.
                state.set_open(cell.0, true);
                element.into_iter().for_each(|element| state.choose(cell.0, element));
            }
            Action::ShowFrom(step) => state.first = Some(step),
            Action::ToggleGrid => state.table.shows_grid ^= true,
            Action::ToggleBackground => state.table.shows_background ^= true,
            Action::SetOpen(row, is_open) => state.set_open(row, is_open),
            Action::ToggleText => state.shows_text ^= true,
            Action::ToggleRun(run) if state.toggled_runs.contains(&run) => state.toggled_runs.retain(|own| *own != run),
            Action::ToggleRun(run) => state.toggled_runs.push(run),
            Action::AllowSolver => state.allows_solver = true,
        }
        Rc::new(state)
    }
}
