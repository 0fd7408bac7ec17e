//! Advice for a question without `check`, and for a formula among statements.

use foltl_core::{Diagnostic, Document, ReadOptions};

fn errors(source: &str) -> Vec<Diagnostic> {
    Document::read(source, &ReadOptions::default()).err().unwrap_or_else(|| panic!("{source} was read"))
}

#[test]
fn a_question_without_check_is_told_to_add_it() {
    for (source, mended) in [
        ("sat(G p)", "sat(G p)"),
        ("# first\nimplies(G p,\n  F p)", "implies(G p, F p)"),
        ("valid(p) expect no # soon", "valid(p) expect no"),
        ("pred p\nsat(G p)\ncheck valid(p)", "sat(G p)"),
        ("formula f = G p\nimplies(f, p)", "implies(f, p)"),
        ("sat(p & q)\nvalid(p)", "sat(p & q)"),
        ("check sat(p)\r\n  equiv(p, q)\r\n", "equiv(p, q)"),
    ] {
        let [error] = &errors(source)[..] else { panic!("{source}: {:?}", errors(source)) };
        assert!(error.message.ends_with("needs `check` before it"), "{source}: {error:?}");
        assert_eq!(error.help, format!("write `check {mended}`"));
    }
}

#[test]
fn a_formula_among_statements_is_told_to_ask_something() {
    for (source, formula) in [
        ("pred p, q\nG (p -> F q)", "G (p -> F q)"),
        ("pred p, q\np U q # why\ncheck sat(p)", "p U q"),
        ("sort D\npred p(D)\nforall x .\n  p(x)", "forall x . p(x)"),
        ("formula f = G p\n(F q)", "(F q)"),
        ("formula f = G p\nf", "f"),
        ("G p\ncheck sat(p)", "G p"),
    ] {
        let [error] = &errors(source)[..] else { panic!("{source}: {:?}", errors(source)) };
        assert!(error.help.starts_with(&format!("ask about it with `check sat({formula})`")), "{source}: {error:?}");
    }
}

#[test]
fn other_errors_keep_their_advice() {
    for source in [
        "pred p\nchek sat(p)",
        "pred p\nautomaton a {\n  init p\n  F p\n}",
        "pred p\ncheck sat(p &\n  oops)",
        "pred p\nformula f =\n  oops\ncheck sat(f)",
        "pred p\nformula f = p &\n  oops",
        "sort D\npred complete(D)\nformula f =\n  complete(oops)",
    ] {
        let error = &errors(source)[0];
        assert!(!error.help.contains("`check "), "{source}: {error:?}");
    }
}

#[test]
fn a_predicate_called_like_a_question_is_still_read_and_gets_a_note() {
    let document = Document::read("sat(p)", &ReadOptions::default()).unwrap();
    assert_eq!(document.notes()[0].help, "to ask the question, write `check sat(p)`");
    assert!(Document::read("valid(x) & X p", &ReadOptions::default()).unwrap().notes().is_empty());
}
