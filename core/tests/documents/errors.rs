//! Each error has its place, its cause and what to do.

use crate::{core_only, try_run};
use foltl_core::{Diagnostic, ReadOptions};

fn errors(source: &str) -> Vec<Diagnostic> {
    try_run(source, &ReadOptions::default(), &core_only()).expect_err(source)
}

/// `«` and `»` mark the place of the one error.
pub fn check(marked: &str, message: &str, help: &str) {
    let source = marked.replace(['«', '»'], "");
    let start = marked.find('«').unwrap();
    let [error] = &errors(&source)[..] else { panic!("{marked}: {:#?}", errors(&source)) };
    assert_eq!(
        (error.span.start, error.span.end),
        (start, marked.find('»').unwrap() - '«'.len_utf8()),
        "{marked}: {error:?}"
    );
    assert!(error.message.contains(message) && error.help.contains(help), "{marked}: {error:?}");
}

#[test]
fn syntax() {
    check("«»", "empty", "type a formula");
    check("G «(»p & (q)", "never closed", "add its `)`");
    check("p«)»", "closes nothing", "remove it");
    check("p & «{»unclosed name", "never closed", "`}`");
    check("p &«»", "ends where a formula", "operand");
    check("p «q»", "where an operator is due", "such as `&`");
    check("запрос «?» q", "U+003F", "quote the name");
    check("p & «[»q | r]", "`[`", "round parentheses");
    check("p «\\oplus» q", "LaTeX command", "plain text");
    check("chek «sat»(p)", "operator", "start it with `check`");
    check("pred p check «sad»(p)", "question", "did you mean `sat`?");
    check("pred p check sat(p) expect «true»", "`yes` or `no`", "expect yes");
    check("pred p check implies(p«)»", "`,`", "implies(L, M)");
    check("pred p automaton a «{» trans p\ncheck sat(a)", "never closed", "add its `}`");
    check("const «x»", "has no sort", "const x, y: Int");
    check("pred p check sat(«X[!]» p)", "Spot", "`wX`");
    check("forall x p«(»x)", "`.`", "end the variables with a dot");
    check("x = «1e999999»", "digits", "shorter");
}

#[test]
fn pasted_text_with_two_readings_is_refused() {
    for tilde in [r"\forall x.«~»p(x)", r"«~»p \land q", r"$G«~»p$", r"G\,«~»p", r"p«~»\mathsf{U}~q"] {
        check(tilde, "`~`", "a space in LaTeX");
    }
    for braces in [r"\Box«{(p \to q)}» \land p", r"$!«{p & q}»$", r"\neg«{true}»", r"check sat(x \le «{5}»)"] {
        check(braces, "braces", "group with parentheses");
    }
    check("X[!] «{a;b}» & G !a", "regular expressions", "quote it");
    check("x «6»= y", "where an operator is due", "`!=`");
}

#[test]
fn names_and_sorts() {
    check("pred request check sat(«reqest»)", "not declared", "did you mean `request`?");
    check("sort Process pred p(«Proces»)", "no sort", "did you mean `Process`?");
    check("const x: «int»", "no sort", "`Int`");
    check("pred p, «p»", "declared twice", "another name");
    check("sort D pred a(D) check sat(«a»)", "has 0 arguments, but takes 1", "declared");
    check("sort D const c: D check sat(«c» < 1)", "has sort `D`, but a number is due", "sort");
    check("const t: Real check sat(«t» mod 2 = 0)", "sort `Int` is due", "to_int");
    check("const x: Int check sat(«0 < x» < 5)", "a term is due", "do not chain");
    check("const x: Int check sat(G «x»)", "a formula is due", "compare it");
    check("p & «p» = 1", "a term here, but a formula at 1:1", "different names");
    check("«next(x + 1)» = 2", "one constant", "next(c)");
    check("«x»' = 1", "cannot be primed", "next(c)");
    check("sort A, B pred p check sat(forall «x» . p)", "cannot be inferred", "x: Int");
    check("pred p formula f = X «f»", "before its definition", "recursive");
    check("pred p axiom «G p»", "another step", "axiom");
}

#[test]
fn automata() {
    check("pred p automaton a { init «p» }", "belongs to the letter", "state");
    check("pred p automaton a { trans «p»' }", "cannot be primed", "state symbols");
    check("pred p automaton a { trans exists pred P . «P»' }", "cannot be primed", "state symbols");
    check("pred p automaton a { trans «F p» }", "another step", "`inter`");
    check("pred p automaton «a» { edge s -> t }", "no `start`", "start s");
    check("pred p automaton a { trans !exists pred «P» . P }", "cannot be pulled to the front", "`!`");
    check("const c: Int automaton a { start s edge s -> s on «c» }", "not a proposition", "`pred`");
    check("pred p automaton a { } check sat(p & «a»)", "is an automaton", "inter(a, ...)");
    check("pred p check sat(«star(p, p)»)", "one operand", "combine");
    check("pred p check sat(«exists pred P . P»)", "over a symbol", "inside an automaton");
}

#[test]
fn words() {
    check(
        "sort D pred a(D) word w { domain D = {ann} step a(«anne») }",
        "not an element of `D`",
        "did you mean `ann`?",
    );
    check("const x: Int word w { step x = «1/2» }", "not an element of `Int`", "number");
    check("const x: Int word w { step x = 1, «x = 2» }", "given twice", "keep one");
    check("rigid pred r word w { step «r» }", "is rigid", "`rigid` line");
    check("pred p word w { step p } check accepts(p, «v»)", "no word `v`", "did you mean `w`?");
    check("const x, y: Int word «w» { step x = 1 step y = 1 } check accepts(G x > 0, w)", "`x` at step 1", "add it");
    check("const x: Int automaton a { trans x > 0 } word «w» { step } check accepts(a, w)", "`x` at step 0", "add it");
}

#[test]
fn several_errors_come_at_once() {
    let lines =
        |source: &str| errors(source).iter().map(|error| error.span.line_and_column(source)).collect::<Vec<_>>();
    assert_eq!(
        lines("pred p,\r\n  3\r\ncheck sat(p &)\rautomaton é { init ) \n trans ( }\ncheck sat(p)"),
        [(2, 3), (3, 14), (4, 20), (5, 10)]
    );
    assert_eq!(lines("pred p\ncheck sat(q & r)\ncheck valid(p(p))"), [(2, 11), (2, 15), (3, 15)]);
}

#[test]
fn a_rendered_error_points_at_its_place() {
    let source = "pred größe\ncheck sat(größe & grösse)";
    let expected = "a.foltl:2:19: error: `grösse` is not declared
  |
2 | check sat(größe & grösse)
  |                   ^^^^^^
  |
  = did you mean `größe`? If not, declare it with `pred`, `const` or `fun`
";
    assert_eq!(errors(source)[0].render("error", "a.foltl", source), expected);
}

#[test]
fn a_formula_with_a_prime_is_for_transitions() {
    let defined = "formula grows = n' > n  automaton up { const n: Int  trans grows }";
    check(&format!("{defined}  check invariant(up, «grows»)"), "cannot be primed", "`trans`");
    check(&format!("{defined}  check implies(up, «G grows»)"), "cannot be primed", "`trans`");
    check(&format!("{defined}  check sat(«grows»)"), "state", "whose run");
}
