//! Actions, lemmas, scopes, invariants, and temporal properties of an automaton's state.

use crate::errors::check as refused;
use crate::habits::{noted, notes};
use crate::{core_only, meets_expectations, options, report, run};
use foltl_core::{Answer, Report, ValueRecord};

const LOCK: &str = "
    sort Client  sort Server
    automaton lock {
      pred link(Client, Server), free(Server)
      init forall c, s . free(s) & !link(c, s)
      action connect(c: Client, s: Server) { require free(s)  link(c, s) := true  free(s) := false }
      action crash(s) { forall c . link(c, s) := false  free(s) := true }
    }
";

/// The state after `steps` of an automaton over `a` and `b` with the one action `go(x, y)`, as `name = value`.
fn after(body: &str, steps: &str) -> Vec<String> {
    let report = report(&format!(
        "sort D = {{a, b}}  pred p(D)
         automaton it {{
           pred R(D), link(D, D)  fun f(D): D  const n, m: Int
           init n = 0 & m = 1 & forall x, y . !R(x) & !link(x, y) & f(x) = x
           action go(x, y: D) {{ {body} }}
         }}
         word w {{ {steps} }}  check accepts(it, w)"
    ));
    assert_eq!(report.answer, Answer::Yes, "{body}");
    let value = |value: &ValueRecord| match value {
        ValueRecord::Rows(rows) => rows.iter().map(|row| row.concat()).collect::<Vec<_>>().join(" "),
        ValueRecord::Value(value) => value.clone(),
        other => panic!("{other:?}"),
    };
    report.runs[0].states.last().unwrap().values.values().map(value).collect()
}

#[test]
fn the_cases_are_answered() {
    meets_expectations(include_str!("../cases/systems.foltl"), &options(|_| {}));
}

#[test]
fn assignments_happen_at_once_and_leave_the_rest_alone() {
    assert_eq!(after("", "step go(a, b)"), ["", "", "aa bb", "0", "1"]);
    assert_eq!(after("n := m  m := n", "step go(a, b)"), ["", "", "aa bb", "1", "0"]);
    assert_eq!(after("f(x) := f(y)  f(y) := f(x)", "step go(a, b)"), ["", "", "ab ba", "0", "1"]);
    assert_eq!(after("require n < 2  R(x) := true  n := n + 1", "step go(a, a)  step go(b, a)")[0], "a b");
    assert_eq!(after("link(x, y) := true", "step go(a, b)  step go(b, b)")[1], "ab bb");
    assert_eq!(after("require n' > m & n' < 3", "step go(a, b)"), ["", "", "aa bb", "2", "1"]);
}

#[test]
fn an_assignment_may_range_over_tuples() {
    assert_eq!(after("forall z . link(z, y) := z != x", "step go(a, a)")[1], "ba");
    assert_eq!(after("forall z . link(z, z) := true", "step go(a, b)")[1], "aa bb");
    assert_eq!(after("forall x . link(x, f(x)) := x = y", "step go(a, b)")[1], "bb");
    assert_eq!(after("forall z in p . f(z) := y", "step go(a, b), p(a)")[2], "ab bb");
    assert_eq!(after("forall y, x . link(x, y) := p(x) & !p(y)", "step go(a, a), p(a)")[1], "ab");
    assert_eq!(after("n := ite(exists z . p(z), 5, 6)", "step go(a, a), p(a)")[3], "5");
}

#[test]
fn the_later_assignment_to_a_tuple_wins() {
    assert_eq!(after("R(x) := false  R(y) := true", "step go(a, a)")[0], "a");
    assert_eq!(after("R(y) := true  R(x) := false", "step go(a, a)")[0], "");
    assert_eq!(after("forall z . R(z) := true  R(x) := false", "step go(a, a)")[0], "b");
}

#[test]
fn the_letter_names_exactly_one_action() {
    let source = format!(
        "{LOCK}
         word good {{ step connect(c, s)  step crash(s) }}
         word idle {{ step connect(c, s)  step }}
         word both {{ step connect(c, s), crash(t) }}
         word twice {{ step crash(s), crash(t) }}
         word blocked {{ step connect(c, s)  step connect(d, s) }}
         check accepts(lock, good) expect yes
         check accepts(lock, idle) expect no
         check accepts(lock, both) expect no
         check accepts(lock, twice) expect no
         check accepts(lock, blocked) expect no
         check deterministic(lock) expect yes
         check complete(lock) expect no
         check sat(complement(lock)) expect yes"
    );
    let reports = meets_expectations(&source, &options(|_| {}));
    assert_eq!(actions(&reports[0]), ["connect(c, s)", "crash(s)"]);
}

fn actions(report: &Report) -> Vec<&str> {
    report.runs[0].states.iter().filter_map(|state| state.edge.as_deref()).collect()
}

#[test]
fn a_broken_invariant_comes_with_the_run_to_the_state() {
    let counter =
        "automaton it { const n: Int  init n = 0  accept false  action add(k) { require k = 2  n := n + k } }";
    let reports = run(&format!("{counter} check invariant(it, n < 3)  check invariant(it, n > 0)"), &options(|_| {}));
    assert_eq!((reports[0].answer, actions(&reports[0])), (Answer::No, vec!["add(2)", "add(2)"]));
    assert_eq!(reports[0].runs[0].claim_holds, Some(false));
    assert_eq!(reports[0].runs[0].states[2].values["n"], ValueRecord::Value("4".into()));
    assert_eq!((reports[1].answer, reports[1].word.as_ref().unwrap().steps.len()), (Answer::No, 0));
}

#[test]
fn an_invariant_is_about_every_reachable_state() {
    let source = "
        pred p
        automaton dead_end { pred s  init !s  action go { require !s  s := true }  lemma !s }
        automaton edges { pred s  init !s  start a  final b  edge a -> b  edge a -> c: s' }
        automaton lined { pred s  init !s  action go { s := p }  trans !p }
        check invariant(dead_end, !s) expect no
        check implies(dead_end, G !s) expect yes
        check invariant(edges, !s) expect no
        check invariant(lined, !s) expect yes";
    meets_expectations(source, &core_only());
}

#[test]
fn a_named_formula_takes_the_state_of_the_automaton_at_hand() {
    let source = "
        formula is_on = on
        automaton dark { pred on  init !on  action wait { require !is_on }  lemma off: !is_on }
        automaton blinks { pred on  init !on  action flip { on := !is_on } }
        check invariant(dark, !is_on) expect yes
        check invariant(blinks, !is_on) expect no
        check implies(dark, G !is_on) expect yes
        check implies(blinks, G (is_on -> wX !on)) expect yes
        check implies(blinks, G !is_on) expect no";
    meets_expectations(source, &core_only());
}

#[test]
fn a_temporal_property_may_name_a_location() {
    let source = "
        pred p
        automaton door { start shut  edge shut -> ajar: p  edge shut -> shut  edge ajar -> shut }
        check implies(door, G (at = ajar -> Y p & wX at = shut)) expect yes
        check implies(door, G at = shut) expect no
        check sat(inter(door, G !p, F at = ajar)) expect no";
    meets_expectations(source, &core_only());
    meets_expectations(
        "automaton a { start done  edge done -> done } check implies(a, F done) expect no",
        &core_only(),
    );
}

/// `guess` has two runs on each word.
const GUESS: &str = "pred p  automaton guess { pred s  trans s' <-> s }  word w { step p  step }\n";

#[test]
fn a_property_of_the_state_is_about_runs() {
    let checks = "
        check implies(guess, G s) expect no
        check implies(guess, G s | G !s) expect yes
        check implies(inter(guess, s), G s) expect yes
        check implies(inter(guess, s <-> p), atend(s) ) expect no
        check sat(inter(guess, s, X !s)) expect no
        check sat(inter(inter(guess, s), X !s)) expect no
        check sat(inter(inter(guess, s), inter(guess, !s))) expect yes
        check accepts(inter(guess, s), w) expect yes
        check accepts(inter(guess, !s), w) expect yes
        check accepts(inter(guess, G (s <-> p)), w) expect no
        check accepts(complement(inter(guess, s)), w) expect no
        check equiv(inter(guess, G (s <-> p)), G p | G !p) expect yes
        check equiv(complement(inter(guess, G (s <-> p))), F p & F !p) expect yes
        check accepts(star(inter(guess, G (s <-> p))), w) expect yes
        check implies(true, star(inter(guess, G (s <-> p)))) expect yes";
    let reports = meets_expectations(&format!("{GUESS}{checks}"), &core_only());
    let shown = |report: &Report| report.runs[0].states[0].values["s"].clone();
    assert_eq!([0, 7, 8].map(|index| shown(&reports[index])), [false, true, false].map(ValueRecord::Truth));
}

#[test]
fn the_state_is_refused_where_no_run_is_meant() {
    for (check, message) in [
        ("check sat(«F s»)", "an automaton's state"),
        ("check equiv(guess, «s»)", "an automaton's state"),
        ("check implies(«s», guess)", "an automaton's state"),
        ("check sat(union(guess, «s»))", "an automaton's state"),
        ("check sat(inter(guess, complement(«s»)))", "an automaton's state"),
        ("formula f = s  axiom «f»", "an automaton's state"),
        ("axiom «s»", "not declared"),
        ("check implies(star(guess), «s»)", "no single automaton"),
        ("check sat(inter(guess, guess, «s»))", "`guess` or of `guess`"),
        ("formula f = s  automaton other { pred t  init «f» }", "not state of `other`"),
        ("check invariant(guess, «p»)", "belongs to the letter"),
        ("check invariant(guess, «X s»)", "another step"),
        ("check invariant(«star(guess)», s)", "not an automaton block"),
    ] {
        refused(&format!("{GUESS}{check}"), message, "");
    }
}

#[test]
fn a_scope_bounds_a_sort_and_is_named() {
    let source = "
        sort D  scope D = 2  const a, b, c: D
        word three { domain D = {u, v, w}  step a = u }
        check sat(distinct(a, b, c)) expect no
        check sat(a != b) expect yes
        check sat(forall x, y: D . x = y) expect yes
        check accepts(true, three) expect no";
    for report in meets_expectations(source, &core_only()) {
        assert_eq!(report.scope["D"], 2);
        assert!(report.notes[0].contains("`D` has at most 2 elements"));
    }
    refused("sort D scope D = «0»", "scope", "from 1");
    refused("pred p scope «Int» = 3", "fixed", "axiom");
    refused("sort D scope D = 2, «D» = 3", "two scopes", "keep one");
    refused("sort Client pred p scope «Clint» = 3", "no sort", "`Client`");
}

#[test]
fn within_a_scope_a_system_is_decided_and_certified() {
    let checks = "
        scope Client = 3, Server = 2
        check invariant(lock, forall a, b, s . link(a, s) & link(b, s) -> a = b) expect yes
        check implies(lock, G forall c, s . connect(c, s) -> wX (!connect(c, s) W crash(s))) expect yes
        check invariant(lock, !exists c, s, t, u . distinct(s, t, u) & link(c, s)) expect yes
        check invariant(lock, !exists a, b, c, s . distinct(a, b, c) & link(c, s)) expect no
        check invariant(lock, exists s, t: Server . s != t) expect no";
    let certified = options(|options| (options.smt, options.certify) = (false, true));
    for report in &meets_expectations(&format!("{LOCK}{checks}"), &certified)[..3] {
        assert!(report.decidable && report.certificate.as_ref().unwrap().verified == Some(true), "{report:?}");
    }
}

#[test]
fn a_large_scope_is_not_evaluated_tuple_by_tuple() {
    let elements: Vec<String> = (0..30).map(|index| format!("e{index}")).collect();
    let word = format!("pred p  word w {{ domain D = {{{}}}  step p }}  check accepts(p, w)", elements.join(", "));
    assert_eq!(report(&format!("sort D  scope D = 30  {word}")).answer, Answer::Yes);
    let outside = report(&format!("sort D  scope D = 29  {word}"));
    assert!(outside.answer == Answer::No && outside.notes[1].contains("at most 29 elements"), "{outside:?}");
}

#[test]
fn faulty_actions_are_refused() {
    let block = |lines: &str| {
        format!("sort D  pred p  automaton a {{\npred r(D)  const n: Int  rigid const k: Int\n{lines}\n}}")
    };
    for (lines, message, help) in [
        ("action go { n := 1  «n» := 2 }", "assigned twice", "at once"),
        ("action go { «p» := true }", "not state", "inside the automaton"),
        ("action go { «k» := 1 }", "rigid", "without `rigid`"),
        ("action go { n := «0.5» }", "has sort `Real`", "to_int"),
        ("action go { n := «n»' }", "cannot be primed", "old state"),
        ("action go { forall «x»: Int . n := x }", "not by itself an argument", "exists"),
        ("action go { «n = 1» }\naction stop { }", "neither a `require`", "x := x - 1"),
        ("action go «{» n := 1\naction stop { }", "never closed", "`}`"),
        ("action go { }  action «go» { }", "declared twice", "another name"),
        ("action «n» { }", "declared twice", "another name"),
        ("action «p(x: D)» { }", "declared as something else", "those sorts"),
        ("start s  edge s -> s  action «go» { }", "both actions and locations", "state constant"),
        ("lemma one: n > 0  lemma «one»: n > 1", "declared twice", "another name"),
        ("lemma «p»", "belongs to the letter", "state"),
    ] {
        refused(&block(lines), message, help);
    }
    noted(&block("action go { }  trans «n»' = n + 1"), "every action keeps `n`");
    noted(&block("action go(x) { require «r»'(x) }"), "at every tuple");
    assert_eq!(notes(&block("action start(x) { require forall y . r'(y) <-> y = x }")), [""; 0]);
}
