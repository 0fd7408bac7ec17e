//! Names and folds in the grid.

use super::*;

fn shown(grid: &Grid, folds: &Folds) -> Vec<String> {
    let label = |row: &Row| row.name.clone().unwrap_or_else(|| row.formula.to_string());
    grid.shown(folds).into_iter().map(|index| label(&grid.rows[index])).collect()
}

#[test]
fn only_the_way_to_the_cause_starts_open() {
    let grid = inspected(&lock_service("implies(system, fifo)"), OVERTAKING).grid;
    let labels = shown(&grid, &Vec::new());
    assert_eq!(labels[..2], ["system", "fifo"]);
    assert_eq!(labels[labels.len() - 4..], ["¬grant(d) W grant(c)", "¬grant(d)", "grant(d)", "grant(c)"]);
    let blamed: Vec<usize> = grid.rows.iter().filter_map(|row| row.blamed_at).collect();
    assert_eq!(blamed, [0, 1, 1, 1, 1, 2, 2]);
    assert_eq!(shown(&grid, &vec![(0, true)])[..3], ["system", "init_ok", "wait_rule"]);
    assert!(grid.rows[0].formula.to_string().starts_with("init_ok ∧ wait_rule ∧ "));
}

#[test]
fn another_element_is_not_blamed() {
    let source = "check accepts(forall x . F a(x), w) word w { domain D = {ann, bob} step step a(ann) }";
    let blamed = |choices| try_inspect(source, WordSource::Named, choices).unwrap().grid.rows[1].blamed_at;
    assert_eq!((blamed(&[]), blamed(&[(0, "ann")])), (Some(0), None));
}

#[test]
fn the_cause_is_found_among_more_conjuncts_than_there_are_rows() {
    let source = format!("check valid({} & G (a -> b))", ["a"; 1000].join(" & "));
    let grid = inspected(&source, "step a").grid;
    assert_eq!(shown(&grid, &Vec::new())[1..], ["G (a → b)", "a → b", "a", "b"]);
}
