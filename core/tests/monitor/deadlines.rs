//! Bounds and the clock: when a violation is reported, and how times are read.

use crate::{judge, judge_with, monitor, options, outcome_of, read};
use foltl_core::{Subject, Verdict};

const ANSWERED: &str = "clock t  formula it = G forall r . req(r) -> F[0,5] ack(r)";
const NONE: [&str; 0] = [];

/// For each row of a CSV log, the steps that it brings to light.
fn reported_by_row(source: &str, rows: &[&str]) -> Vec<Vec<usize>> {
    let mut monitor = monitor(source, &options("--time 1"));
    let feed = |row: &&str| {
        let mut steps = Vec::new();
        monitor.feed(format!("{row}\n").as_bytes(), &mut |violation| steps.push(violation.step)).unwrap();
        steps
    };
    rows.iter().map(feed).collect()
}

#[test]
fn an_obligation_is_reported_by_the_first_step_past_its_deadline() {
    let rows = ["0,req,a", "1,req,b", "5,ack,b", "5,tick", "6,tick", "7,req,c", "20,ack,c"];
    assert_eq!(reported_by_row(ANSWERED, &rows), [vec![], vec![], vec![], vec![], vec![0], vec![], vec![5]]);
    let in_steps = "clock t  formula it = G (req -> X[2] ack)";
    assert_eq!(reported_by_row(in_steps, &["0,req", "50,ack", "50,tick"]), [vec![], vec![], vec![0]]);
}

#[test]
fn steps_come_once_and_in_order_unless_the_log_pauses() {
    let source = "clock t  formula it = G (a -> F[0,100] b) & G (c -> F[0,1] d)";
    assert_eq!(judge(source, "@0 a c @1 c @5 @200"), ["0:", "1:"]);
    let (mut monitor, mut steps) = (monitor(source, &options("")), Vec::new());
    monitor.feed(b"@0 a\n@1 c\n@5\n", &mut |violation| steps.push(violation.step)).unwrap();
    monitor.pause(&mut |violation| steps.push(violation.step)).unwrap();
    assert_eq!(steps, [1]);
}

#[test]
fn an_obligation_that_the_log_leaves_open_is_violated_for_now() {
    let open = outcome_of(ANSWERED, "@0 req(a) @3", "");
    assert_eq!((open.violations, open.verdict), (1, Verdict::Open));
    assert!(open.notes[0].contains("ended before the deadline"));
    let overdue = outcome_of(ANSWERED, "@0 req(a) @6", "");
    assert_eq!((overdue.violations, overdue.verdict, overdue.notes.len()), (1, Verdict::ViolatedForGood, 0));
    assert_eq!(outcome_of("clock t  formula it = G[0,5] !a", "@0 @6 a", "").verdict, Verdict::SatisfiedForGood);
    assert_eq!(outcome_of("formula it = O[1,*] a", "a\nb", "").verdict, Verdict::SatisfiedForGood);
}

#[test]
fn bounds_of_any_size_are_monitored() {
    let source = "clock t  formula it = G (a -> F[1e20,1e29] b) & G (b -> O[1000000d,*] a & !Y[1000000000] a)";
    assert_eq!(judge(source, "@0 a @1 b @100000000000000000000 b"), ["1:"]);
}

#[test]
fn without_a_clock_bounds_count_steps_and_the_user_is_told() {
    let (source, log) = ("formula it = b -> O[0,1] a", "time,event\n0,a\n50,b\n50,b");
    assert_eq!(judge(source, log), ["2:"]);
    for log in [log, "@0 a @50 b", "{\"time\": 0, \"a\": true}"] {
        assert!(outcome_of(source, log, "").warnings[0].contains("declare `clock t`"), "{log}");
    }
    assert_eq!(judge_with(source, log, "--time time"), ["1:", "2:"]);
    assert_eq!(outcome_of("formula it = b -> Y[2] a", log, "").warnings, NONE);
}

#[test]
fn the_clock_is_a_term_too() {
    assert_eq!(judge("clock now  formula it = forall d . due(d) -> now <= d", "@5 due(5) @6 due(5)"), ["1: d = 5"]);
    assert_eq!(judge("clock t  formula it = t - wprev(t) < 3", "{\"t\": 1}\n{\"t\": 3}\n{\"t\": 6}"), ["2:"]);
}

#[test]
fn dates_count_in_seconds_in_any_zone() {
    let source = "clock t  formula it = b -> O[1h,1h] a";
    for [a, b] in [
        ["2024-03-31T01:30:00+01:00", "2024-03-31T03:30:00+02:00"],
        ["2023-12-31T23:30:00Z", "2023-12-31T19:30:00.000-0500"],
        ["2024-02-29 23:00:00.25", "2024-03-01 00:00:00.250"],
        ["2024-01-31 09:30:00 UTC", "2024-01-31 11:30:00 +01:00"],
        ["2024/1/31 23:00", "2024/02/01"],
        ["31.01.2024 9:30:00", "31.01.2024 10:30:00"],
        ["9:30", "10:30:00"],
        ["-1800", "1.8e3"],
    ] {
        assert_eq!(judge(source, format!("time,event\n{a},a\n{a},b\n{b},b")), ["1:"], "{a}");
    }
}

#[test]
fn a_fault_in_a_time_is_reported_with_its_line() {
    for (rows, expected) in [
        ("5,req,a\n4,ack,a", "line 3: the time runs backwards: it is earlier than on line 2"),
        ("1.5,req,a", "line 2: the time `1.5` has a fraction; declare the clock as `clock t: Real`"),
        ("01/02/2024,req,a", "line 2: the time `01/02/2024` may have its day or its month first"),
        ("2023-02-29,req,a", "line 2: the time `2023-02-29` is neither a number nor a date"),
        (",req,a", "line 2: the time `` is neither"),
        ("1e5000,req,a", "line 2: the time `1e5000` has too many digits"),
        ("2024-01-01T00:00Z,req,a\n2024-01-02T00:00,ack,a", "line 3: `2024-01-02T00:00` is a date without a zone, but"),
    ] {
        let reported = judge(ANSWERED, format!("time,event,id\n{rows}"));
        assert!(reported[0].starts_with(expected), "{reported:?} is not {expected}");
    }
    assert!(judge(ANSWERED, "@2 req(a)\n@1")[0].starts_with("line 2: the time runs backwards"));
    assert!(judge(ANSWERED, "req,a")[0].starts_with("line 1: the step has no time"));
    assert_eq!(judge("formula it = !a", "@2 @1"), NONE);
}

#[test]
fn the_state_of_a_step_has_its_future_operators() {
    let mut options = options("");
    options.inspect = Some(1);
    let mut monitor = monitor(ANSWERED, &options);
    monitor.feed(b"@0 ack(a) @1 req(b) @6 ack(c) @7 ack(d) @8\n", &mut |_| {}).unwrap();
    let relation = &monitor.state().unwrap().relations[0];
    assert_eq!((&*relation.formula, &relation.rows), ("F[0,5] ack(r)", &vec![vec!["c".to_string()]]));
}

#[test]
fn infinite_words_are_not_monitored() {
    let error = read("words infinite  formula it = G a").monitor(&Subject::Named("it".into()), &options("")).err();
    assert!(error.unwrap().message.contains("a log is finite"));
}

#[test]
fn a_very_deep_formula_with_bounds_is_refused() {
    let document = read(&format!("formula it = {} F[0,1] a", "X ".repeat(5000)));
    let error = document.monitor(&Subject::Named("it".into()), &options("")).err().unwrap();
    assert!(error.help.contains("`X[n]`"));
}
