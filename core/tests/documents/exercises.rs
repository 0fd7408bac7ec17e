//! Sheets, and the grades of honest, careless and cunning answers.

use super::*;
use foltl_core::{Grade, Mark, view};

const SHEET: &str = r#"# Requests.
sort Process
pred req(Process), grant(Process)
formula waits(p) = req(p) & !grant(p)
exercise served "Every request is \"granted\",
    then or later. # No comment." = G (forall p . req(p) -> F grant(p))
# The next one is just G of it.
formula idle = G !(exists p . waits(p))
exercise prompt “Nobody waits.” = idle
formula all = served & prompt
check implies(prompt, served) expect yes"#;
const SERVED: &str = "formula served = G (forall q . waits(q) -> F grant(q))";
const PROMPT: &str = "formula prompt = always forall p . req(p) implies grant(p)";

fn sheet(source: &str) -> Document {
    Document::read(source, &ReadOptions::default()).unwrap()
}

fn marks(source: &str, answers: &str) -> Vec<Mark> {
    let sheet = sheet(source);
    let mark = |index| sheet.grade(answers, index, &options(|_| {}), Rc::new(NativeHost::from_env()));
    (0..sheet.exercises().len()).map(mark).collect()
}

fn grades(answers: &str) -> Vec<Grade> {
    marks(SHEET, answers).iter().map(|mark| mark.grade).collect()
}

#[test]
fn a_sheet_is_a_document_whose_exercises_are_named_formulas() {
    meets_expectations(SHEET, &core_only());
    let tasks: Vec<String> = sheet(SHEET).exercises().into_iter().map(|it| it.task).collect();
    assert_eq!(tasks, ["Every request is \"granted\", then or later. # No comment.", "Nobody waits."]);
    meets_expectations("pred exercise  check sat(exercise & X !exercise) expect yes", &core_only());
    assert_eq!(report("exercise U p").answer, Answer::Yes);
}

#[test]
fn the_handout_has_nothing_of_the_solutions() {
    let shown = "# Requests.\nsort Process\npred req(Process), grant(Process)\nformula waits(p) = req(p) & !grant(p)";
    assert_eq!(sheet(SHEET).handout(), shown);
}

#[test]
fn each_grade_comes_with_words_that_show_it() {
    for (answer, grade) in [
        ("G (forall p . req(p) -> F grant(p))", Grade::Right),
        ("forall p . req(p) -> F grant(p)", Grade::TooWeak),
        ("G (forall p . req(p) -> X F grant(p)) & G (forall p . req(p) -> grant(p))", Grade::TooStrong),
        ("G (forall p . grant(p) -> F req(p))", Grade::Both),
    ] {
        let mark = marks(SHEET, &format!("formula served = {answer}")).remove(0);
        assert_eq!(mark.grade, grade, "{answer}");
        assert_eq!(mark.allows.is_some(), matches!(grade, Grade::TooWeak | Grade::Both));
        assert_eq!(mark.forbids.is_some(), matches!(grade, Grade::TooStrong | Grade::Both));
        for (witness, accepted) in [(mark.allows, Answer::Yes), (mark.forbids, Answer::No)] {
            let Some(witness) = witness else { continue };
            assert_eq!(report(&witness.document).answer, accepted);
            assert!(!witness.document.contains("the sheet's") && !witness.document.contains("idle"));
        }
    }
}

#[test]
fn only_the_formulas_of_a_file_count() {
    for trick in [
        "axiom false",
        "axiom forall p . !req(p)",
        "scope Process = 1",
        "rigid pred req(Process)",
        "sort Process = {ann}",
        "words infinite",
        "clock t",
        "check sat(true)",
        "exercise served \"Mine.\" = true",
    ] {
        let answer = "formula served = G ((exists p . req(p)) -> F (exists p . grant(p)))";
        assert_eq!(grades(&format!("{trick}\n{answer} {trick}")), [Grade::TooWeak, Grade::Missing], "{trick}");
    }
    assert_eq!(grades(SHEET), [Grade::Missing; 2]);
    assert_eq!(grades(&format!("{SHEET}\n{SERVED}\n{PROMPT}")), [Grade::Right; 2]);
}

#[test]
fn an_answer_cannot_name_a_solution_or_redefine_the_sheet() {
    for answers in [
        "formula served = served",
        "formula served = prompt",
        "formula served = all",
        "formula served = idle",
        "formula served = {the sheet's served}",
        "formula a = {the sheet's served}  formula served = a",
        "formula {the sheet's served} = true  formula served = {the sheet's served}",
        "formula waits(p) = false  formula served = G (forall p . !waits(p))",
        "formula req(p) = false  formula served = G (forall p . !req(p))",
        "pred mine  formula served = mine",
        "formula served = true  formula served = false",
        "formula served(p) = req(p)",
        "formula served = true) check sat(true",
    ] {
        assert_eq!(grades(answers)[0], Grade::Error, "{answers}");
    }
}

#[test]
fn an_answer_may_build_on_the_students_own() {
    let answers = format!("formula idle = G (forall p . !waits(p))\n{SERVED}\nformula prompt = served & idle");
    assert_eq!(grades(&answers), [Grade::Right; 2]);
    let parts = sheet(SHEET).split_answers(&answers);
    assert_eq!(parts[1], "formula prompt = served & idle\n");
    assert_eq!(parts.concat().trim_end(), answers);
}

#[test]
fn a_broken_answer_spoils_no_other() {
    for broken in ["G (forall p . req(p) ->", "{never closed", "req(ann)", "p q", "\u{0}"] {
        let answers = format!("# Mine.\nformula served = {broken}\n# Next.\n{PROMPT}");
        let marks = marks(SHEET, &answers);
        assert_eq!((marks[0].grade, marks[1].grade), (Grade::Error, Grade::Right), "{broken}");
        assert_eq!(marks[0].errors[0].span.line_and_column(&answers).0, 2, "{broken}");
    }
    assert_eq!(grades(&"pred (\n".repeat(30_000)), [Grade::Error; 2]);
    assert_eq!(grades(""), [Grade::Missing; 2]);
    assert_eq!(grades("Dear lecturer, (("), [Grade::Error; 2]);
    assert_eq!(grades(&format!("served = true\n{PROMPT}")), [Grade::Error, Grade::Right]);
    assert_eq!(grades(&"# long\n".repeat(100_000)), [Grade::Error; 2]);
}

#[test]
fn a_sheet_without_declarations_fixes_its_symbols_all_the_same() {
    let source = "exercise e \"Some element is always active.\" = exists x . G active(x)";
    assert_eq!(sheet(source).handout(), "sort D\npred active(D)");
    assert_eq!(marks(source, "formula e = G exists y . active(y)")[0].grade, Grade::TooWeak);
    assert_eq!(marks(source, "formula e = exists x . G activ(x)")[0].grade, Grade::Error);
    assert_eq!(marks(source, "formula e = G active(0)")[0].grade, Grade::Error);
}

#[test]
fn the_sheets_clock_measures_the_answers_too() {
    let source = "clock t  exercise e \"Soon.\" = F[0,3] p";
    assert_eq!(marks(source, "formula e = !G[0,3] !p")[0].grade, Grade::Right);
    assert_eq!(marks(source, "formula e = p | X p | X X p | X X X p")[0].grade, Grade::Both);
}

#[test]
fn a_sheet_on_infinite_words_is_graded_with_lassos() {
    let (source, answer) = ("exercise e \"Again and again.\" = G F p", "words finite  formula e = F G p");
    assert_eq!(marks(source, answer)[0].grade, Grade::Right);
    let mut forced = ReadOptions::default();
    forced.infinite = true;
    let stated = sheet(&format!("words infinite  {source}"));
    for sheet in [stated, Document::read(&format!("words finite  {source}"), &forced).unwrap()] {
        let mark = sheet.grade(answer, 0, &core_only(), Rc::new(NativeHost::from_env()));
        let witness = mark.forbids.unwrap();
        assert_eq!((mark.grade, witness.word.loop_start.is_some()), (Grade::TooStrong, true));
        assert_eq!(report(&witness.document).answer, Answer::No);
    }
}

#[test]
fn the_sheets_axioms_hold() {
    let source = "pred a, b  axiom a -> b  exercise e \"Both, always.\" = G (a & b)";
    assert_eq!(marks(source, "formula e = G a")[0].grade, Grade::Right);
}

#[test]
fn an_open_comparison_is_no_grade() {
    let sheet = sheet("const x: Int  exercise e \"Positive.\" = G (x > 0)");
    let mark = sheet.grade(
        "formula e = G (x * x * x > 0)",
        0,
        &options(|it| (it.smt, it.timeout) = (false, 0.5)),
        Rc::new(NativeHost::from_env()),
    );
    assert_eq!((mark.grade, mark.reason.is_some()), (Grade::Unknown, true));
}

#[test]
fn a_faulty_exercise_is_explained() {
    for (source, message) in [
        ("exercise e = p", "found `=` where the task in quotation marks is due"),
        ("exercise e \"Open = p", "this task is never closed"),
        ("exercise e \"A.\" = p  exercise e \"B.\" = q", "`e` is declared twice"),
    ] {
        assert_eq!(Document::read(source, &ReadOptions::default()).err().unwrap()[0].message, message);
    }
}

#[test]
fn the_page_tells_a_sheet_from_a_formula_about_exercise() {
    for sheet in [SHEET, "pred p exercise {a b} # Why?\n “Task.” = p", "exercise e \"Open = p"] {
        assert!(view::sets_exercises(sheet), "{sheet}");
    }
    for other in ["", "exercise", "exercise U \"done\"", "# exercise e \"Task.\" = p\nq", "exercise {"] {
        assert!(!view::sets_exercises(other), "{other}");
    }
}
