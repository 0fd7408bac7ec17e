//! Precedence, spellings and inference, in this project's dialect and in the others.

use crate::{core_only, in_dialect, is_satisfiable, options, report, run, try_run};
use foltl_core::{Answer, Dialect, Document, NumberSort, ReadOptions, ValueRecord, decode_text};

/// Whether two formulas are equivalent, both read in `dialect`.
pub fn same(dialect: Dialect, left: &str, right: &str) -> bool {
    !is_satisfiable(&format!("!(({left}) <-> ({right}))"), &in_dialect(Some(dialect)))
}

#[test]
fn foltl_groups_as_the_textbooks_do() {
    for (written, meant) in [
        ("a | b & c U d", "a | (b & (c U d))"),
        ("a -> b -> c <-> d", "(a -> (b -> c)) <-> d"),
        ("!a U X b S c", "(!a) U ((X b) S c)"),
        ("GF a & XX b & WX wY c", "(G (F a)) & (X (X b)) & wX (Z c)"),
        ("a & forall x . p(x) | b", "a & (forall x . (p(x) | b))"),
        ("! x = 1 + 2 * -3", "!(x = -5)"),
        ("F x - 1 - 1 < 6 div 2 div 2", "F (x < 3)"),
        ("U U U & R(x, y) R S", "({U} U {U}) & ({R}(x, y) R {S})"),
        ("FOO & start | final", "({FOO} & {start}) | {final}"),
    ] {
        assert!(same(Dialect::Foltl, written, meant), "{written}");
    }
}

#[test]
fn black_groups_to_the_left_and_binds_implication_tightly() {
    for (written, meant) in [
        ("a & b -> c", "a & (b -> c)"),
        ("a -> b -> c", "(a -> b) -> c"),
        ("a <-> b -> c | d", "((a <-> b) -> c) | d"),
        ("a U b U c", "(a U b) U c"),
        ("a V b", "a R b"),
        ("distinct(x, y, z) | equal(x, y, z)", "(x != y & y != z & x != z) | (x = y & y = z)"),
        ("NOT a AND b OR c THEN d IFF e", "(!a & b) | ((c -> d) <-> e)"),
        ("exists x: Int y: Int . x > y & a", "a"),
        ("to_int(2.5) = 2 & to_real(1) / 2 = 0.5e0", "True"),
    ] {
        assert!(same(Dialect::Black, written, meant), "{written}");
    }
    assert!(!same(Dialect::Black, "a & b -> c", "(a & b) -> c"));
    assert!(is_satisfiable("false & !true & GF & !Xa & X a", &in_dialect(Dialect::of_file("spec.pltl"))));
}

#[test]
fn spot_is_recognised_by_its_strong_next() {
    for (written, meant) in [
        ("X a", "!X[!] !a"),
        ("GFa & Xb", "(G (F a)) & (X b)"),
        ("GX[!] a", "0"),
        ("a -> b <-> c", "a -> (b <-> c)"),
        ("G(a=0 | X[!] b=1)", "G(!a | X[!] b)"),
        ("a xor b | c", "!(a <-> (b | c))"),
        ("[]<>\"a b\" /\\ 1", "G F {a b}"),
    ] {
        assert!(same(Dialect::Spot, written, meant), "{written}");
    }
    assert_eq!(report("X[!] (!(a=0) & !(a=1))").answer, Answer::No);
    assert_eq!(report("X[!] (!(a=0) & !(a=1) & a=2)").answer, Answer::Yes);
    let detected = Document::read("X[!] a & X X false", &ReadOptions::default()).unwrap();
    assert!(detected.notes()[0].message.contains("Spot"));
    assert_eq!(report("X[!] a & X X false").answer, Answer::Yes);
    assert_eq!(report("X a & X X false # not X[!]").answer, Answer::No);
}

#[test]
fn pasted_text_reads_like_typed_text() {
    for (pasted, typed) in [
        ("□(p → ◇q) ∧ ¬◯r ∨ ⊥", "G (p -> F q) & !X r | false"),
        ("∀x ∃y . x ≠ y ↔ ⊤", "forall x . exists y . x != y"),
        ("$\\Box (p \\land \\lnot q \\Rightarrow \\mathsf{X}\\, r)$", "G (p & !q -> X r)"),
        ("\\forall x . \\left( a(x) \\lor p \\mathcal{U} q \\right)", "forall x . a(x) | p U q"),
        ("x\u{a0}≥\u{2009}−1 ∧ 2 × y ≤ x – 1", "x >= -1 & 2 * y <= x - 1"),
        ("\\[ \\(p_{1} \\lor \\mathit{req}_2\\) \\land \\mathit{is\\_ok}_{i} \\]", "(p_1 | req_2) & is_ok_i"),
        ("\\Box{p} \\land \\mathsf{X}_{1}", "G p & X_1"),
        ("~{a b} \\/ {$ \\land} # \\neg, $\n & ~q", "!{a b} | {$ \\land} & !q"),
        ("𝐺 (ﬁn → 𝑝₁)", "G (fin -> p1)"),
        ("cafe\u{301} & 請求 U\u{200b} ответ", "café & (請求 U ответ)"),
    ] {
        assert!(same(Dialect::Foltl, pasted, typed), "{pasted}");
    }
    assert_eq!(
        report("automaton a { pred пʼять  trans пʼятьʼ  init !пʼять  accept пʼять } check sat(a)").answer,
        Answer::Yes
    );
    let primed = "automaton a { pred s  init s  trans s’ <-> s′  accept !s } # comment\rcheck sat(a)";
    assert_eq!(report(primed).answer, Answer::Yes);
    let sorted = "sort D pred p(D), {a b} formula f = ~{a b} check sat(f \\land {a b} \\lor \\exists x \\in D . p(x) ∧ ∀y ∈ D . ¬p(y))";
    assert_eq!(report(sorted).answer, Answer::No);
    assert_eq!(report("pred p word w_{step} check accepts(!p, w_)").answer, Answer::Yes);
}

#[test]
fn files_decode_from_the_usual_encodings() {
    let text = "¬é & X é\r\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let encodings = [
        text.as_bytes().to_vec(),
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
    ];
    encodings.iter().for_each(|bytes| assert_eq!(decode_text(bytes).as_deref(), Ok(text)));
    assert_eq!(decode_text(b"s\x92 \x96 1").as_deref(), Ok("s’ – 1"));
    assert!(decode_text(&encodings[2][..7]).unwrap_err().contains("cut off"));
    assert!(decode_text(b"PK\x03\x04\x14\x00\x06\x08 some archive").unwrap_err().contains("not text"));
}

#[test]
fn other_code_pages_are_refused_and_not_garbled() {
    let (gbk, russian, damaged) = (b"{\xd6\xd0\xce\xc4}", b"{\xec\xe8\xf0}", b"\xe2\x88\xa7 caf\xe9");
    for bytes in [&gbk[..], russian, damaged, b"p\xc2\xa0& !p # caf\xe9"] {
        assert!(decode_text(bytes).unwrap_err().contains("neither UTF-8 nor Windows-1252"), "{bytes:?}");
    }
    assert_eq!(decode_text(b"a\xe7\xe3o \xab\xa0\xe9t\xe9\x85\xa0\xbb").as_deref(), Ok("ação «\u{a0}été…\u{a0}»"));
}

#[test]
fn keywords_are_names_where_an_operand_is_due() {
    for formula in ["start & F final", "check U sort", "word", "formula -> axiom", "const = 3", "pred(x) & rigid"] {
        assert_eq!(report(formula).check, format!("sat({formula})"));
    }
    let source = "pred check, expect, word; formula {a b} = check & expect; check sat({a b} & word) expect yes";
    assert_eq!(run(source, &core_only())[0].answer, Answer::Yes);
}

#[test]
fn undeclared_symbols_get_their_sorts_from_their_use() {
    let word = report("a(c) & n > 0 & n < 2 & t = 0.5 & u = t & f(n) = c").word.unwrap();
    let values: Vec<&ValueRecord> = ["c", "n", "u"].iter().map(|name| &word.steps[0][*name]).collect();
    assert_eq!(
        values,
        [&ValueRecord::Value("d1".into()), &ValueRecord::Value("1".into()), &ValueRecord::Value("1/2".into())]
    );
    assert_eq!(report("x > 0 & x < 1").answer, Answer::No);
    let mut reals = ReadOptions::default();
    reals.sort = Some(NumberSort::Real);
    assert_eq!(try_run("x > 0 & x < 1", &reals, &options(|_| {})).unwrap()[0].answer, Answer::Yes);
    assert_eq!(
        report("const t: Real  fun g(Int): Int  check sat(exists v . g(v) = 1 & v < t & t < v + 1)").answer,
        Answer::Yes
    );
}

#[test]
fn a_glued_operator_gets_a_note() {
    let document = Document::read("Gp & Xylophone", &ReadOptions::default()).unwrap();
    assert_eq!(
        document.notes().iter().map(|note| &*note.help).collect::<Vec<_>>(),
        ["if you mean an operator, write `G p`"]
    );
}
