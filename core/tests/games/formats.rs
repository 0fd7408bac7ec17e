//! TLSF, `.part` files, and the statements of a game.

use super::{host, patient};
use foltl_core::Answer::{self, No, Yes};
use foltl_core::{Document, Partition, Player, ReadOptions};

fn answer(source: &str, options: &ReadOptions) -> Answer {
    let document = Document::read(source, options).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"));
    document.run(0, &patient(), host()).unwrap().answer
}

/// The text that the first error marks, and its message.
fn error<'a>(source: &'a str, options: &ReadOptions) -> (&'a str, String) {
    let Err(errors) = Document::read(source, options) else { panic!("{source} was read") };
    (&source[errors[0].span.start..errors[0].span.end], errors[0].message.clone())
}

fn tlsf(semantics: &str, sections: &str) -> String {
    format!(
        "// a comment\nINFO {{ TITLE: \"a }} \\\" title\" SEMANTICS: {semantics} TARGET: Mealy }}
         MAIN {{ INPUTS {{ a; r[2]; }} /* ; */ OUTPUTS {{ Go; g[2] }} {sections} }}"
    )
}

#[test]
fn tlsf_has_its_order_its_weak_next_and_all_its_sections() {
    for (semantics, sections, expected) in [
        ("Finite,Mealy", "GUARANTEES { G (a <-> Go); }", Yes),
        ("Moore,Finite", "GUARANTEES { G (a <-> Go); }", No),
        ("Finite,Mealy", "GUARANTEE { X a; }", Yes),
        ("Finite,Mealy", "GUARANTEE { X[!] a; }", No),
        ("Finite,Mealy", "ASSERT { r[0] -> g[0]; r[1] -> g[1]; !(g[0] && g[1]); }", No),
        (
            "Finite,Mealy",
            "REQUIRE { !r[0] || !r[1]; } INVARIANTS { r[0] -> g[0]; r[1] -> g[1]; !(g[0] && g[1]); }",
            Yes,
        ),
        ("Finite,Mealy", "ASSUME { F a; } GUARANTEE { F (a && Go); }", Yes),
        ("Finite,Mealy", "ASSUME { a; } PRESET { a; }", No),
        ("Finite,Mealy", "INITIALLY { a; } PRESET { a; }", Yes),
        ("Finite,Mealy", "ASSUME { a; } ASSERT { a; }", Yes),
        ("Finite,Strict,Mealy", "ASSUME { a; } ASSERT { a; }", No),
        ("Finite,Mealy", "", Yes),
    ] {
        assert_eq!(answer(&tlsf(semantics, sections), &ReadOptions::default()), expected, "{semantics} {sections}");
    }
}

#[test]
fn tlsf_beyond_the_basic_format_is_refused_with_its_cause() {
    for (source, place, cause) in [
        (tlsf("Mealy", ""), "Mealy", "infinite words"),
        (tlsf("Finite", ""), "Finite", "who moves first"),
        (tlsf("Finite,Mealy", "").replace("MAIN", "GLOBAL { PARAMETERS { n = 2; } } MAIN"), "GLOBAL", "full format"),
        (tlsf("Finite,Mealy", "GUARANTEE { &&[0 <= i < 2] g[i]; }"), "[", "full format"),
        (tlsf("Finite,Mealy", "GUARANTEE { X[2] a; }"), "[", "full format"),
        (tlsf("Finite,Mealy", "GUARANTEE { G grant; }"), "grant", "no declared signal"),
        (tlsf("Finite,Mealy", "GUARANTEE { a && || Go; }"), "|", "cannot be read"),
        (tlsf("Finite,Mealy", "OUTPUTS { a; }"), "a", "twice"),
        (tlsf("Finite,Mealy", "GUARANTEE {"), "{", "never closed"),
    ] {
        let (marked, message) = error(&source, &ReadOptions::of_file("x.tlsf"));
        assert!(marked == place && message.contains(cause), "{source}\n{marked}: {message}");
    }
}

#[test]
fn no_prefix_of_a_tlsf_file_makes_the_reader_panic() {
    let source = tlsf("Finite,Mealy", "GUARANTEE { G (r[0] -> X[!] g[1]); }");
    let is_read = |&end: &usize| Document::read(&source[..end], &ReadOptions::of_file("x.tlsf")).is_ok();
    assert_eq!((0..=source.len()).filter(is_read).collect::<Vec<_>>(), [source.len()]);
}

#[test]
fn a_partition_makes_a_bare_formula_a_game_in_spots_dialect() {
    let with = |part: &str, first| {
        let mut options = ReadOptions::of_file("x.ltlf");
        (options.partition, options.first) = (Some(Partition::read(part).unwrap()), first);
        options
    };
    assert_eq!(answer("G(a <-> b) & X a", &with(".inputs: a unused\r\n.outputs: b", None)), Yes);
    assert_eq!(answer("G(a <-> b)", &with(".inputs a\n.outputs b", Some(Player::System))), No);
    assert_eq!(answer("F a", &with(".outputs: b", None)), No);
    assert_eq!(error("a U c", &with(".inputs: a\n.outputs: b", None)).0, "c");
    for text in ["", "a b", ".inputs: a\n.outputs: a", ".inputs: a\n.unobservables: b"] {
        assert!(Partition::read(text).is_err(), "{text}");
    }
}

#[test]
fn the_statements_of_a_game_leave_their_words_to_names() {
    let mut options = ReadOptions::default();
    assert_eq!(answer("check sat(input U first & system)", &options), Yes);
    assert_eq!(answer("input & X first", &options), Yes);
    assert_eq!(error("pred req  input reqs  check realizable(req)", &options).0, "reqs");
    assert_eq!(error("check sat(p) first system", &options).0, "first");
    assert_eq!(error("words infinite  input a  check realizable(G F a)", &options).0, "G F a");
    options.first = Some(Player::System);
    assert_eq!(answer("input a  check realizable(a <-> b)", &options), No);
    assert_eq!(answer("input a  check realizable(a <-> b) first environment", &options), Yes);
}
