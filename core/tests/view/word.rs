//! The timeline of a word, and editing it.

use super::*;

const SOURCE: &str = "sort P  sort M = {on, off}  pred go, a(P), r(P, P)  const x: Real, m: M  rigid fun boss(P): P
    axiom x >= 0  automaton rises { start s  edge s -> s: go }  check sat(inter(rises, F x > 1))";
const WORD: &str = "domain P = {ann, bob}  rigid boss(ann) = bob, boss(bob) = bob
    step go, a(bob), r(ann, bob), x = 0, m = on  step go, x = 2, m = on  step go, x = 1/2, m = off";

fn edited(edit: Edit) -> Result<Inspection, String> {
    let word: WordRecord = edit.apply(&inspected(SOURCE, WORD).word, &reading(SOURCE).signature)?;
    try_inspect(SOURCE, WordSource::Record(word), &[])
}

fn place(step: Option<usize>, symbol: &str, args: &[&str]) -> Place {
    Place { step, symbol: symbol.into(), args: args.iter().map(|arg| arg.to_string()).collect() }
}

#[test]
fn small_symbols_are_shown_element_by_element_and_numbers_are_plotted() {
    let (signature, found) = (reading(SOURCE).signature, inspected(SOURCE, WORD));
    let labels = |timeline: &Timeline| timeline.lines.iter().map(|line| line.label.clone()).collect::<Vec<_>>();
    let timeline = Timeline::of_steps(&signature, &found.word, 0..9);
    assert_eq!(labels(&timeline), ["go", "a(ann)", "a(bob)", "r", "x", "m"]);
    assert_eq!(timeline.lines[4].plot, Some(vec![0.0, 1.0, 0.25]));
    let Entry::Matrix { rows, .. } = &timeline.lines[3].entries[0] else { panic!("a relation is a matrix") };
    assert_eq!(rows[0].1[1], Entry::Truth(true, Some(place(Some(0), "r", &["ann", "bob"]))));
    assert_eq!(labels(&Timeline::of_rigid(&signature, &found.word)), ["boss(ann)", "boss(bob)"]);
    assert_eq!(labels(&Timeline::of_run(&found.runs[0], 0..4)), ["location", "edge taken"]);
}

#[test]
fn an_edited_word_is_judged_again() {
    assert_eq!(inspected(SOURCE, WORD).memberships[0].holds, Some(true));
    let found = edited(Edit::SetTruth(place(Some(1), "go", &[]), false)).unwrap();
    assert_eq!((found.memberships[0].holds, found.runs[0].dies_at), (Some(false), Some(1)));

    let found = edited(Edit::SetNumber(place(Some(2), "x", &[]), " -0.50".into())).unwrap();
    assert!(found.block.contains("x = -1/2"), "{}", found.block);
    assert_eq!(found.notes, ["The word is in no language: step 2 breaks the axiom `x >= 0`."]);
    assert_eq!(found.memberships[0].holds, Some(false));
}

#[test]
fn each_edit_changes_what_it_names() {
    let block = |edit| edited(edit).unwrap().block;
    assert!(
        block(Edit::SetElement(place(None, "boss", &["ann"]), "ann".into()))
            .contains("boss(ann) = ann, boss(bob) = bob")
    );
    assert!(!block(Edit::SetTruth(place(Some(0), "r", &["ann", "bob"]), false)).contains("r("));
    assert!(block(Edit::AddElement("P".into())).contains("{ann, bob, p1}"));
    assert_eq!([Edit::AddStep, Edit::RemoveStep].map(|edit| block(edit).matches("step").count()), [4, 2]);
}

#[test]
fn a_bad_edit_is_refused_with_its_cause() {
    for typed in ["", "1/0", "1.2.3", "1, go"] {
        assert!(
            edited(Edit::SetNumber(place(Some(0), "x", &[]), typed.into())).unwrap_err().contains("is not a number")
        );
    }
    let error = try_inspect(SOURCE, WordSource::Block("word w {\n step goo }".into()), &[]).unwrap_err();
    assert!(error.starts_with("line 2: `goo` is not declared; did you mean `go`?"), "{error}");
}
