//! What people bring from other tools is read as they mean it, or gets a note or an error that names our spelling.

use crate::dialects::same;
use crate::errors::check as refused;
use crate::{core_only, in_dialect, meets_expectations, report};
use foltl_core::{Answer, Dialect, Document, ReadOptions};

/// Each note as its place's text, its message and its help.
fn notes_with(source: &str, options: &ReadOptions) -> Vec<String> {
    let document = Document::read(source, options).unwrap_or_else(|errors| panic!("{source}: {errors:?}"));
    let notes = document.notes().iter();
    notes.map(|note| format!("«{}» {}: {}", &source[note.span.start..note.span.end], note.message, note.help)).collect()
}

pub fn notes(source: &str) -> Vec<String> {
    notes_with(source, &ReadOptions::default())
}

/// `«` and `»` mark the place of the one note.
pub fn noted(marked: &str, advice: &str) {
    let place = &marked[marked.find('«').unwrap()..marked.find('»').unwrap() + '»'.len_utf8()];
    let found = notes(&marked.replace(['«', '»'], ""));
    assert!(matches!(&found[..], [note] if note.starts_with(place) && note.contains(advice)), "{marked}: {found:#?}");
}

#[test]
fn operators_may_be_words() {
    for (written, meant) in [
        ("not a and b or c", "(!a & b) | c"),
        ("a and b implies c implies d iff e", "((a & b) -> (c -> d)) <-> e"),
        ("NOT a AND (b UNTIL c) OR ALWAYS EVENTUALLY d", "(!a & (b U c)) | G F d"),
        ("a until b release c since d", "a U (b R (c S d))"),
        ("next (once a and historically not b)", "X (O a & H !b)"),
        ("always(p) | not(q) U eventually(next(r))", "G p | !q U F X r"),
        ("always (x + 1) > y and next(x) = x", "G (x + 1 > y) & next(x) = x"),
        ("next x = 1", "X (x = 1)"),
        ("forall x . not R(x, x) and always(p(x))", "forall x . !R(x, x) & G p(x)"),
        ("FOO and p", "{FOO} & p"),
    ] {
        assert!(same(Dialect::Foltl, written, meant), "{written}");
        assert_eq!(notes(written), [""; 0], "{written}");
    }
    let source = "
        pred p, start  const x: Int
        formula soon = eventually start
        check implies(always(p), eventually(p)) expect yes
        check equiv(next(p), X p) expect yes
        check equiv(not -x > 0, x >= 0) expect yes
        check equiv(not(x) > 0, x <= 0) expect yes
        check implies(next start, soon) expect yes";
    meets_expectations(source, &crate::options(|_| {}));
}

#[test]
fn a_word_stays_a_name_where_it_is_used_as_one() {
    for (written, meant) in [
        ("once U p & X not", "{once} U p & X {not}"),
        ("once(c) & forall x . !once(x)", "false"),
        ("p(c) & always(c) & X !always(c)", "p(c) & {always}(c) & X !{always}(c)"),
        ("next - 1 = x & once(x) = 3", "{next} - 1 = x & {once}(x) = 3"),
        ("release(a) & X or(a, b) & until", "{release}(a) & X {or}(a, b) & {until}"),
        ("once U since S X not", "{once} U ({since} S X {not})"),
        ("GF or (a, b) & x < once mod until", "G F {or}(a, b) & x < {once} mod {until}"),
        ("forall out in . r(out, in)", "forall x, y . r(x, y)"),
    ] {
        assert!(same(Dialect::Foltl, written, meant), "{written}");
    }
    let declared_later = "
        sort D  const c: D
        check sat(always(c) & X !always(c) & not -1 = 0) expect yes
        pred always(D)  const not: Int";
    meets_expectations(declared_later, &crate::options(|_| {}));
    meets_expectations("axiom not  pred AND, not  check sat(!not | GF AND & G !AND) expect no", &core_only());
    meets_expectations("formula f = once  check sat(f & X !once) expect yes", &core_only());
    meets_expectations("word w { step once(a) }  check sat(once(c) & X !once(c)) expect yes", &core_only());
    refused("pred p, always check sat(«always» p)", "since the document declares it", "`G`");
    refused("«Always» p", "mixes lower and upper case", "`G`");
    refused("p «And» q", "mixes lower and upper case", "`&`");
}

#[test]
fn quantifiers_range_over_predicates_and_sorts() {
    let source = "
        check equiv(forall x in P . q(x), forall x . P(x) -> q(x)) expect yes
        check equiv(exists x, y in P . r(x, y) & a | b, exists x, y . P(x) & P(y) & (r(x, y) & a | b)) expect yes
        check equiv(∀x ∈ P ∃y ∈ q . r(x, y), forall x . P(x) -> exists y . q(y) & r(x, y)) expect yes
        check equiv(forall x: D in P, y in D . r(x, y), forall x, y . P(x) -> r(x, y)) expect yes
        check equiv(forall x in P . X q(x), X forall x in P . q(x)) expect no
        check valid(exists x in D . a | !a) expect yes
        check valid(exists x in P . a | !a) expect no
        sort D  pred P(D), q(D), r(D, D), a, b";
    meets_expectations(source, &crate::options(|_| {}));
    assert_eq!(notes(source), [""; 0]);
    assert_eq!(report("Trash(c) & !File(c) & ∀x ∈ Trash . File(x)").answer, Answer::No);
    assert_eq!(report("!File(c) & ∀x ∈ Trash . File(x) & !Trash(c)").answer, Answer::Yes);
    noted("forall x in «Trash» . File(x)", "read as a sort");
    noted("forall x: «Trash» . Trash(x)", "`forall x in Trash`");
    noted("sort P  pred P(P)  check sat(forall x in «P» . P(x))", "`P(x) -> φ`");
    noted("forall x «of» y . r(x, y)", "one more variable");
    refused("sort D pred P(D) check sat(forall x: «P» . P(x))", "no sort", "`forall x in P`");
    refused("sort D pred r(D, D) check sat(forall «x in r» . true)", "takes 2", "declared");
    refused("forall x «not in» P . P(x)", "`not in`", "!P(x) ->");
}

#[test]
fn foreign_operators_are_not_silently_predicates() {
    noted("«N»(b)", "`wX φ`");
    noted("G «WY»(b)", "`Z φ`");
    noted("«AG»(p)", "CTL");
    noted("«PREV»(open(f))", "`Y φ`");
    noted("«Always»(p)", "sign or letter");
    noted("«always» -x > 0", "`always (φ)`");
    noted("«not»(x) = 3", "`not (φ)`");
    refused("«N»(a & b)", "weak next", "`wX φ`");
    refused("pred p check sat(«EF»(p))", "CTL", "`sat`");
    refused("«wnext(a | b)»", "weak next", "`wX φ`");
    refused("«prev(p)»", "a formula is due", "`Y`");
    for plain in ["forall x . N(x) & P(x)", "P(a) & A(b)", "{N}(b)", "sort D const b: D pred N(D) check sat(N(b))"] {
        assert_eq!(notes(plain), [""; 0], "{plain}");
    }
}

#[test]
fn foreign_constants_get_a_note() {
    noted("«last» & X a", "`wX False`");
    noted("«ff» | a", "`False`");
    noted("!«tt»", "`True`");
    noted("F(«start» & Y a)", "`Z False`");
    noted("a U «end»", "Lydia");
    refused("pred a check sat(«last» & a)", "not declared", "`wX False`");
    assert!(notes_with("false", &in_dialect(Some(Dialect::Black)))[0].contains("`False`"));
    assert!(notes("X[!] last")[1].contains("`X False`"));
    for plain in ["{last} & a", "last = 3", "last(x)", "pred last check sat(last)"] {
        assert_eq!(notes(plain), [""; 0], "{plain}");
    }
}

#[test]
fn glued_operators_and_near_misses_get_a_note() {
    noted("«aUb» & G !b", "`a U b`");
    noted("«reqUgrant»", "`req U grant`");
    noted("«p1SXq»", "`p1 S X q`");
    noted("«reqWack» & !ack", "`req W ack`");
    noted("G(req -> «Fgrant»)", "`F grant`");
    noted("G(req -> «Fack»)", "`F ack`");
    noted("«GFready»", "`GF ready`");
    noted("«wXa»", "`wX a`");
    noted("open & «Oopen»", "`O open`");
    refused("pred req, grant check sat(req -> «Fgrant»)", "not declared", "`F grant`");
    noted("formula answered = F a  check sat(«answerd»)", "`answered`");
    noted("formula safe = G a  check sat(«Safe» & b)", "`safe`");
    for plain in [
        "isReady & doWork & newUser & hasToken",
        "Free & Grant & Busy & idle",
        "On & Ok & Hot & Zero",
        "formula served = G serve  check sat(served)",
        "formula f1 = p1  formula f2 = p2  check sat(f1 & f2 & f)",
    ] {
        assert_eq!(notes(plain), [""; 0], "{plain}");
    }
}

#[test]
fn a_plain_next_in_an_ltlf_file_gets_a_note() {
    let mut options = ReadOptions::of_file("spec.LTLF");
    let found = notes_with("G X a & X b", &options);
    assert!(matches!(&found[..], [note] if note.starts_with("«X »") && note.contains("`wX`")), "{found:?}");
    assert_eq!(notes_with("GX a", &options).len(), 1);
    assert_eq!(notes_with("G WX a & next b", &options), [""; 0]);
    assert!(matches!(&notes_with("X[!] X a", &options)[..], [note] if note.contains("Spot's dialect")));
    assert_eq!(notes_with("G X a", &ReadOptions::of_file("spec.foltl")), [""; 0]);
    options.dialect = Some(Dialect::Foltl);
    assert_eq!(notes_with("G X a", &options), [""; 0]);
}

#[test]
fn what_groups_or_reads_differently_elsewhere_gets_a_note() {
    noted("«ONCE p» AND q", "MonPoly");
    noted("p IMPLIES «NOT q SINCE r»", "MonPoly");
    noted("«a or b» implies c", "Alloy");
    assert!(same(Dialect::Foltl, "a or b implies c", "(a | b) -> c"));
    noted("x > 0« -- positive»", "`#`");
    for plain in
        ["(ONCE p) AND q", "p IMPLIES ONCE q", "p AND (q SINCE r)", "once p and q", "(a or b) iff c", "x - -1 > x--y"]
    {
        assert_eq!(notes(plain), [""; 0], "{plain}");
    }
}

#[test]
fn refusals_name_the_habit_and_our_spelling() {
    refused("a «V» b", "release", "`φ R ψ`");
    refused("G (a «xor» b)", "exclusive or", "`!(φ <-> ψ)`");
    refused("pred a, b  axiom a «EQUIV» b", "MonPoly", "`φ <-> ψ`");
    refused("a «triggered» b", "Alloy", "`φ T ψ`");
    refused("x «in» Trash", "membership", "`P(x)`");
    refused("«N» a", "aalta", "`wX φ`");
    refused("G (close(f) -> «P» open(f))", "once", "`O φ`");
    refused("«AG» !p", "CTL", "`valid`");
    refused("«after» p", "Alloy", "`X φ`");
    refused("«all» x: File | p(x)", "Alloy", "`forall x . φ`");
    refused("«EXISTS» x. p(x)", "MonPoly", "`exists x . φ`");
    refused("«LTLSPEC» G p", "nuXmv", "`check valid(φ)`");
    refused("pred p\n«LTLSPEC» G p", "nuXmv", "`check valid(φ)`");
    refused("«p = TRUE»", "nuXmv", "write `p`");
    refused("pred p check sat(«FALSE = p»)", "nuXmv", "write `!p`");
    refused("x = (p «?» 1 : 2)", "U+003F", "`ite(φ, a, b)`");
    refused("(«*» note *) p", "`*`", "comment");
}
