//! What can be monitored, and what is reported.

use crate::{follow, judge, monitor, read};
use foltl_core::{MonitorOptions, Subject};

const NONE: [&str; 0] = [];

fn numbers(formula: &str) -> String {
    format!("pred p(Int), q(Int), r(Int, Int), heat(Real)  const c: Int  formula it = {formula}")
}

#[test]
fn quantifiers_range_over_values_never_seen() {
    assert_eq!(judge("formula it = forall x . O q(x)", "q,a"), ["0: x = any unseen value"]);
    assert_eq!(judge("formula it = exists x . !O q(x)", "q,a\nq,b"), NONE);
    assert_eq!(judge("formula it = exists x, y . x != y & !O q(x) & !O q(y)", "q,a"), NONE);
    assert_eq!(judge("formula it = forall x . q(x)", "q,a\nq,b")[1], "1: x = a; x = any unseen value");
}

#[test]
fn each_conjunct_names_its_own_offenders() {
    let source = "formula it = (forall u . out(u) -> O in(u)) & (forall f, m . read(f, m) -> O open(f)) & !alarm";
    assert_eq!(
        judge(source, "@0 out(ann) read(b,1) (a,2)\n@1 alarm"),
        ["0: u = ann; f = a, m = 2; f = b, m = 1", "1:"]
    );
}

#[test]
fn always_is_monitored_as_its_operand_while_the_log_runs() {
    for formula in ["G forall x . b(x) -> O a(x)", "forall x . G (b(x) -> O a(x))", "!F exists x . b(x) & !O a(x)"] {
        let (mut monitor, mut steps) =
            (monitor(&format!("formula it = {formula}"), &MonitorOptions::default()), Vec::new());
        monitor.feed(b"a,1\nb,2\nb,1\n", &mut |violation| steps.push(violation.step)).unwrap();
        assert_eq!(steps, [1], "{formula}");
    }
}

#[test]
fn a_formula_that_looks_ahead_is_read_on_the_whole_log() {
    let log = "req,a\nreq,b\ngrant,a\nreq,a";
    assert_eq!(judge("formula it = G forall p . req(p) -> F grant(p)", log), ["1: p = b", "3: p = a"]);
    assert_eq!(judge("formula it = forall p . req(p) -> F grant(p)", log), NONE);
    assert_eq!(judge("formula it = F done", log), ["0:"]);
}

#[test]
fn constants_stand_for_values() {
    let log = "open,a,read\nopen,b,write\nput,b\nput,a";
    let formula = "formula it = forall f . put(f) -> O open(f, write)";
    for declarations in [
        "",
        "sort F sort M = {read, write} pred open(F, M), put(F)",
        "sort F pred open(F, F), put(F) rigid const write: F",
    ] {
        assert_eq!(judge(&format!("{declarations} {formula}"), log), ["3: f = a"]);
    }
    let limited = "pred p(Int) rigid const limit: Int formula it = forall x . p(x) -> x < limit";
    assert_eq!(judge(&format!("{limited} axiom limit = -2"), "p,-3\np,-2"), ["1: x = -2"]);
    assert_eq!(judge(limited, "@0 limit(5) p(4)\n@1 p(5)"), ["1: x = 5"]);
    assert!(judge(limited, "@0 limit(5)\n@1 limit(6)")[0].starts_with("line 2: `limit` is `5` throughout"));
    assert!(judge(limited, "q\np,1")[0].starts_with("line 2: the step gives no value for `limit`"));
}

#[test]
fn constants_and_functions_may_change_with_each_step() {
    let log = "{\"c\": 1}\n{\"c\": 3}\n{\"c\": 2}";
    assert_eq!(judge(&numbers("c > wprev(c)"), log), ["2:"]);
    assert_eq!(judge(&numbers("c > prev(c)"), log), ["0:", "2:"]);
    assert_eq!(judge(&numbers("G wnext(c) > c"), log), ["1:"]);
    let source = "sort D pred p(D) fun age(D): Int formula it = forall x . p(x) -> age(x) >= 18";
    assert_eq!(judge(source, r#"{"p": [["a"], ["b"]], "age": [["a", "17"], ["b", 18]]}"#), ["0: x = a"]);
    assert!(judge(source, r#"{"p": [["a"]]}"#)[0].contains("no value for `age(a)`"));
}

#[test]
fn numbers_are_compared_exactly() {
    let rising = numbers("forall x . p(x) -> !Y O exists y . p(y) & y >= x");
    let huge = "p,9007199254740993000000\np,9007199254740993000001\np,9007199254740993000001\np,-1";
    assert_eq!(judge(&rising, huge), ["2: x = 9007199254740993000001", "3: x = -1"]);
    assert_eq!(
        judge(&numbers("forall t: Real . heat(t) -> t < 0.1 + 0.2"), "heat,0.29\nheat,0.3\nheat,1/3"),
        ["1: t = 3/10", "2: t = 1/3"]
    );
    assert_eq!(judge(&numbers("forall x . p(x) -> O q(2 * x + 1)"), "q,7\np,3\np,4"), ["2: x = 4"]);
    assert_eq!(judge(&numbers("forall x . p(x) -> O exists y . q(y) & x mod y = 0"), "q,3\np,9\np,10"), ["2: x = 10"]);
    assert_eq!(
        judge(&numbers("forall x . p(x) -> q(ite(x > 0, x, -x))"), "@0 p(-2) q(2)\n@1 p(3) q(-3)"),
        ["1: x = 3"]
    );
}

#[test]
fn an_interval_of_integers_can_be_used_up() {
    let source = numbers("forall x . 0 < x & x < 4 -> O p(x)");
    assert_eq!(judge(&source, "p,2\np,1\np,3"), ["0: x = 1; x = 3", "1: x = 3"]);
    assert_eq!(judge(&numbers("forall t: Real . 0 < t & t < 1 -> O heat(t)"), "heat,0.5"), ["0: t = 1/4; t = 3/4; …"]);
}

#[test]
fn what_cannot_be_monitored_is_refused_at_its_place() {
    let count = (0..13).map(|i| format!("ite(p({i}), 1, 0)")).collect::<Vec<_>>().join(" + ") + " < 2";
    let cases = [
        (format!("pred p(Int) formula it = p(0) | {count}"), &*count, "too many `ite`s"),
        ("const c: Int formula it = c > 0 & forall x: Int . x * x > prev(c)".into(), "x * x > prev(c)", "binds `x`"),
        (numbers("forall x, y: Int . x < y -> !O p(x) -> O q(y)"), "x < y", "no event binds `x` or `y`"),
        (numbers("exists x: Int . x * x = 49"), "x * x = 49", "no event binds `x`"),
        ("sort D rigid pred boss(D) formula it = exists x . boss(x)".into(), "boss(x)", "rigid"),
        ("automaton it { trans p }".into(), "", "an automaton cannot"),
        ("formula its = p".into(), "", "did you mean `its`?"),
    ];
    for (source, place, cause) in cases {
        let error =
            read(&source).monitor(&Subject::Named("it".into()), &MonitorOptions::default()).err().expect(&source);
        assert_eq!(&source[error.span.start..error.span.end], place);
        assert!(
            error.message.contains(&place[..place.len().min(100)]) && error.message.contains(cause),
            "{}",
            error.message
        );
    }
}

#[test]
fn numbers_that_grow_without_bound_end_the_run() {
    for operator in [" * ", " + "] {
        let source = numbers(&format!("forall x . p(x) -> {} > 0", ["x"; 200].join(operator)));
        assert!(judge(&source, "p,1e99").is_empty());
        assert!(judge(&source, "p,1\np,1e99999")[0].contains("grow too long"));
    }
}

#[test]
fn long_lists_of_offenders_are_cut() {
    let mut options = MonitorOptions::default();
    options.max_bindings = 2;
    let log = b"@0 p(1) (2)\n@1 p(1) (2) (3)";
    let violations = follow(&mut monitor("formula it = forall x . !p(x)", &options), log, 100).unwrap();
    assert_eq!(
        violations.iter().map(|it| (it.bindings.len(), it.truncated)).collect::<Vec<_>>(),
        [(2, false), (2, true)]
    );
}

#[test]
fn the_state_at_a_step_forgets_what_no_longer_matters() {
    let state = |formula: &str| {
        let mut options = MonitorOptions::default();
        options.inspect = Some(2);
        let mut monitor = monitor(&format!("formula it = {formula}"), &options);
        follow(&mut monitor, b"open,a\nopen,b\n\nclose,a\nclose,b", 100).unwrap();
        let mut state = monitor.state().unwrap();
        assert_eq!(state.line, 4);
        state.relations.remove(0).rows.concat()
    };
    assert_eq!(state("forall f . use(f) -> !close(f) S open(f)"), ["b"]);
    assert_eq!(state("forall f . use(f) -> H !open(f)"), ["any but a, b"]);
    assert_eq!(state("G forall f . open(f) -> F close(f)"), ["a", "b"]);
}

#[test]
fn deep_and_wide_formulas_need_no_deep_stack() {
    let deep =
        format!("formula it = forall x . p(x) -> {}q(x){}", "O (r(x) | !(r(x) & ".repeat(3000), "))".repeat(3000));
    assert_eq!(judge(&deep, "p,1"), NONE);
    let wide: Vec<String> = (0..20_000).map(|index| format!("(a{index} -> O b{index})")).collect();
    assert_eq!(judge(&format!("formula it = {}", wide.join(" & ")), "b7\na7\na8"), ["2:"]);
}

#[test]
fn definitions_and_their_kin_are_monitored() {
    let log = "open,a\nopen,b\nclose,a\nclose,c\nclose,a\n";
    let with = |formulas: &str| judge(&format!("sort File  pred open(File), close(File)  {formulas}"), log);
    let plain = with("formula it = G forall f . close(f) -> Y (!close(f) S open(f))");
    assert_eq!(plain.len(), 2);
    let is_open = "formula is_open(g) = not close(g) since open(g)";
    assert_eq!(with(&format!("{is_open}  formula it = always forall f in close . Y is_open(f)")), plain);
    assert_eq!(
        with(&format!("{is_open}  formula it = G forall f . let h = f in ite(close(h), Y is_open(h), true)")),
        plain
    );
    assert_eq!(
        with(&format!("{is_open}  formula it = G exists! f . is_open(f)")),
        ["1: f = a, f_2 = b; f = b, f_2 = a"]
    );
    assert_eq!(with("formula it = G forall f, g . close(f) & Y close(g) -> distinct(f, g)"), [""; 0]);
    let rising = "const n: Int  formula it = G let now = n in H n <= now";
    assert_eq!(judge(rising, "{\"n\": 1}\n{\"n\": 3}\n{\"n\": 2}\n"), ["2:"]);
}
