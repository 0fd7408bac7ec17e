//! VMT-LIB systems and Horn clauses.

mod horn;
mod limits;
mod terms;
mod vmt;

use crate::{in_dialect, report};
use foltl_core::{Answer, Dialect, Document};

fn is_safe(file: &str) -> bool {
    let report = report(file);
    assert_ne!(report.answer, Answer::Unknown, "{report:?}\n{:.2000}", shown(file));
    report.answer == Answer::Yes
}

fn shown(file: &str) -> String {
    let document = Document::read(file, &in_dialect(None)).unwrap_or_else(|errors| panic!("{errors:?}\n{file:.2000}"));
    document.translation().unwrap().into()
}

/// The error says `words`, and its place starts with `place`.
#[track_caller]
fn is_refused(file: &str, words: &str, place: &str) {
    let Err(errors) = Document::read(file, &in_dialect(Some(Dialect::Smtlib))) else { panic!("it was read") };
    assert!(errors[0].message.contains(words), "{errors:?}");
    assert!(file[errors[0].span.start..].starts_with(place), "{errors:?} is at {:.40}", &file[errors[0].span.start..]);
}

#[test]
fn the_format_is_told_by_the_text() {
    let file = "\u{feff}; a comment (\r(set-info :source |two\nlines|) (set-info :note \"a \"\" (\")\r\n\
        (declare-fun p () Bool) (assert p) (assert (not p)) (check-sat) (get-model) (exit) (nonsense)";
    assert!(!is_safe(file));
    let formula = Document::read("(set-info > 3)", &in_dialect(None)).unwrap();
    assert_eq!(formula.translation(), None);
    assert_eq!([Dialect::of_file("a.VMT"), Dialect::of_file("a.smt2")], [Some(Dialect::Smtlib); 2]);
}

#[test]
fn other_theories_are_refused_by_name() {
    is_refused("(declare-fun p ((_ BitVec 8)) Bool)", "bit-vectors", "(_ BitVec 8)");
    is_refused("(assert (= #xff #x00))", "bit-vectors", "#xff");
    is_refused("(assert (= (_ bv1 8) 1))", "bit-vectors", "(_ bv1");
    is_refused("(assert (forall ((a (Array Int Int))) true))", "arrays", "(Array");
    is_refused("(declare-datatypes ((L 0)) (((nil))))", "datatypes", "declare-datatypes");
    is_refused("(declare-fun p (String) Bool)", "strings", "String");
    is_refused("(declare-fun p (Float32) Bool)", "floating-point", "Float32");
    is_refused("(declare-sort Set 1)", "parameters", "Set");
    is_refused("(declare-rel p (Int))", "z3's own format", "declare-rel");
    is_refused("(push 1)", "not a command", "push");
}

#[test]
fn errors_point_into_the_file() {
    is_refused("", "nothing to check", "");
    is_refused("(assert true) (assert (and true", "never closed", "(assert (and");
    is_refused("(assert true))", "closes nothing", ")");
    is_refused("(assert |p)", "never closed", "|p");
    is_refused("(assert (> x 0))", "not declared", "x 0");
    is_refused("(assert (> true 0))", "has sort `Bool`", "true");
    is_refused("(assert (= (mod 1.5 2) 0))", "has sort `Real`", "1.5");
    is_refused("(assert (not true false))", "has 2 arguments", "not");
    is_refused("(assert (let ((a 1) (a 2)) true))", "second time", "(a 2)");
    is_refused("(assert (= 1e3 1))", "not a number", "1e3");
    is_refused("(declare-fun p () Bool) (declare-const |p| Bool)", "declared twice", "|p|");
    is_refused("(assert true) (check-sat) (assert false)", "after `check-sat`", "(assert false");
}
