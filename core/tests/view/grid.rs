//! The truth grid and its explanations.

use super::*;

#[test]
fn every_subformula_has_a_row() {
    let found = inspected("G (a -> X b)", "step a step b step a");
    assert_eq!(rows(&found.grid), ["... G (a → X b)", "TT.  a → X b", "T.T   a", "T..   X b", ".T.    b"]);
    assert_eq!(found.memberships[0].holds, Some(false));
    let why = found.grid.explain(0, 0);
    assert_eq!(why.sentence, "False at step 0: its operand is false at step 2.");
    assert_eq!((Vec::from_iter(why.causes), Vec::from_iter(why.deeper)), (vec![(1, 2)], vec![(2, 2), (3, 2)]));
    assert_eq!(found.grid.explain(3, 2).sentence, "False at step 2: there is no next step, and X is strong.");
}

#[test]
fn bounds_are_measured_by_the_clock() {
    let steps = "step a, t = 0 step t = 1 step t = 3 step b, t = 4";
    let grid = inspected("clock t check sat(a -> F[1,3] b)", steps).grid;
    assert_eq!(rows(&grid), [".TTT a → F[1,3] b", "T...  a", ".TT.  F[1,3] b", "...T   b"]);
    let sentences = [0, 1, 3].map(|step| grid.explain(2, step).sentence);
    assert_eq!(sentences[0], "False at step 0: its operand is false at steps 1 to 2, all that are within its bounds.");
    assert_eq!(sentences[1], "True at step 1: its operand is true at step 3, which is within its bounds.");
    assert_eq!(sentences[2], "False at step 3: no step lies within its bounds.");
}

/// Every word that agrees on the causes of a cell must agree on the cell.
#[test]
fn the_causes_of_a_cell_force_its_value() {
    let letters = ["step", "step a", "step b", "step a, b"];
    let words: Vec<String> =
        (0..64).map(|n: usize| [n % 4, n / 4 % 4, n / 16].map(|at| letters[at]).join(" ")).collect();
    let binary = ["U", "R", "W", "M", "S", "T", "&", "|", "->", "<->", "U[1,2]", "R[0,1]", "S[2,*]", "T[1,1]"]
        .map(|op| format!("a {op} b"));
    for formula in binary
        .into_iter()
        .chain(["X", "wX", "F", "G", "Y", "Z", "O", "H", "!", "G[1,2]", "Y[2]"].map(|op| format!("{op} a")))
    {
        let source = format!("pred a, b check sat({formula})");
        let grids: Vec<Grid> = words.iter().map(|word| inspected(&source, word).grid).collect();
        for (grid, step) in grids.iter().flat_map(|grid| (0..3).map(move |step| (grid, step))) {
            let causes = grid.explain(0, step).causes;
            let agrees =
                |other: &&Grid| causes.iter().all(|&(row, at)| other.rows[row].truth(at) == grid.rows[row].truth(at));
            for other in grids.iter().filter(agrees) {
                assert_eq!(other.rows[0].truth(step), grid.rows[0].truth(step), "{:?} at {step}", rows(grid));
            }
        }
    }
}

#[test]
fn a_quantifier_shows_its_counterexample_unless_another_element_is_chosen() {
    let source = "check accepts(forall x . F a(x), w) word w { domain D = {ann, bob} step step a(ann) }";
    let grid = try_inspect(source, WordSource::Named, &[]).unwrap().grid;
    assert_eq!(rows(&grid), [".. ∀x: D. F a(x)", "..  F a(x)", "..   a(x)"]);
    assert_eq!(grid.explain(0, 0).sentence, "False at step 0: the body is false for x = bob.");
    assert_eq!(grid.better_choice(0, 0), None);

    let grid = try_inspect(source, WordSource::Named, &[(0, "ann")]).unwrap().grid;
    assert_eq!(rows(&grid), [".. ∀x: D. F a(x)", "TT  F a(x)", ".T   a(x)"]);
    assert_eq!(grid.better_choice(0, 0), Some("bob"));
    assert!(grid.explain(0, 0).causes.is_empty());
}

#[test]
fn a_quantifier_over_the_numbers_stays_open_without_a_solver() {
    let source = "const c: Real check accepts(exists v: Real . v * v > c + v, w) word w { step c = 1 }";
    let found = try_inspect(source, WordSource::Named, &[(0, "-1.5")]).unwrap();
    assert_eq!(rows(&found.grid), ["? ∃v: Real. v · v > c + v", "T  v · v > c + v"]);
    assert_eq!((found.needs_solver, found.memberships[0].holds), (true, None));
    let chosen = |found: &Inspection| found.grid.rows[0].binder.clone().unwrap().chosen;
    assert_eq!(chosen(&found), "-3/2");
    assert_eq!(chosen(&try_inspect(source, WordSource::Named, &[]).unwrap()), "1");
}

#[test]
fn a_value_that_the_word_lacks_leaves_open_only_what_needs_it() {
    let found = inspected("const x: Int check sat(F x > 0)", "step step x = 1 step");
    assert_eq!(rows(&found.grid), ["TT? F x > 0", "?T?  x > 0"]);
    assert!(!found.needs_solver);
}

#[test]
fn each_formula_is_marked_where_the_check_reads_it() {
    let grid = inspected("formula f = a check sat(inter(f, atend(b), star(c), f))", "step step").grid;
    assert_eq!(grid.rows.iter().map(|row| row.read_at).collect::<Vec<_>>(), [Some(0), Some(1), None]);
}

#[test]
fn a_deep_formula_on_a_long_word_is_cut() {
    let grid = inspected(&format!("{} a", "F ".repeat(300)), &"step a ".repeat(4000)).grid;
    assert!(grid.is_cut && grid.rows.len() <= 100);
    assert_eq!(grid.rows[0].truth(3999), Truth::True);
    assert!(grid.explain(grid.rows.len() - 1, 0).sentence.contains("left out"));
}

#[test]
fn a_definition_is_unfolded_in_the_grid() {
    let source = "sort D = {u}  pred a(D), b(D)  formula f(x) = a(x) & X b(x)  check sat(F f(u))";
    let found = inspected(source, "step a(u) step b(u)");
    assert_eq!(rows(&found.grid), ["T. F f(u)", "T.  a(u) ∧ X b(u)", "T.   a(u)", "T.   X b(u)", ".T    b(u)"]);
    assert!(found.grid.rows[1..].iter().all(|row| &source[row.span.start..row.span.end] == "f(u)"));
}

#[test]
fn the_grid_reads_the_state_along_the_run() {
    let source = "automaton lamp { pred on  init !on  action flip { on := !on } }  check implies(lamp, G !on)";
    let found = inspected(source, "step flip step flip step flip");
    assert_eq!(rows(&found.grid), ["..T G ¬on", "T.T  ¬on", ".T.   on"]);
    assert_eq!(found.memberships.iter().map(|it| it.holds).collect::<Vec<_>>(), [Some(true), Some(false)]);
    let without_run = inspected(source, "step");
    assert!(without_run.grid.rows.is_empty() && without_run.notes[0].contains("no one accepting run"));
}
