//! Logs and formulas in other tools' habits, which must not pass in silence.

use crate::{follow, host, judge, monitor, read};
use foltl_core::{Document, MonitorOptions, Outcome, ReadOptions, RunOptions, Subject};

const SAFE: &str = "formula it = forall f . close(f) -> O open(f)";
const NONE: [&str; 0] = [];

fn outcome(source: &str, log: &str) -> Outcome {
    let mut monitor = monitor(source, &MonitorOptions::default());
    follow(&mut monitor, log.as_bytes(), 7).unwrap();
    let mut options = RunOptions::default();
    options.timeout = 0.0;
    monitor.outcome(&options, host())
}

fn warnings(formula: &str, log: &str) -> Vec<String> {
    outcome(&format!("formula it = {formula}"), log).warnings
}

#[test]
fn a_log_whose_events_all_stand_elsewhere_is_refused() {
    for (log, line, place) in [
        ("c1,close,b", 1, "in column 2"),
        ("c1,start\nc1;ann;CLOSE;b\nc2,open,b", 2, "in column 3"),
        ("INFO,close(b)", 1, "in column 2"),
        ("c1,\"event=close file=b\"", 1, "in column 2"),
        ("c1|close|b", 1, "inside a longer first cell"),
        ("boot\n12:00 INFO close b", 2, "inside a longer first cell"),
        (r#"{"what":"close","file":"b"}"#, 1, "inside the field `what`"),
        (r#"{"say":"\"\\","kind":"\u0063lose"}"#, 1, "inside the field `kind`"),
        (r#"{"events":[{"id":1,"name":"close"}]}"#, 1, "inside the field `events`"),
        (r#"{"data":{"close":[["b"]]}}"#, 1, "inside the field `data`"),
        (r#"{"close(b)":true}"#, 1, "inside the field `close(b)`"),
        (r#"{"open":[],"what":"close"}"#, 1, "inside the field `what`"),
        ("@1 boot\n@2 event(close,b)", 2, "among the values of `event`"),
    ] {
        let expected = format!("line {line}: no step has a declared event: the event `close` stands {place}, ");
        let reported = judge(SAFE, log);
        assert!(reported[0].starts_with(&expected), "{log}: {reported:?}");
    }
    let with_a_constant = "const t: Int  pred close  formula it = close -> t > 0";
    assert!(judge(with_a_constant, r#"{"t": 0, "what": "close"}"#)[0].contains("inside the field `what`"));
}

#[test]
fn so_is_a_table_with_a_column_for_each_event() {
    let mut options = MonitorOptions::default();
    options.header_rows = Some(1);
    let error = follow(&mut monitor(SAFE, &options), b"row,open,close\nr1,,b", 7).unwrap_err();
    assert!(error.message.contains("`open` stands in the header"), "{error}");

    let mut monitor = monitor(SAFE, &options);
    follow(&mut monitor, b"event,open\nopen,b", 7).unwrap();
    assert_eq!(monitor.warnings(), NONE);
}

#[test]
fn a_misplaced_event_among_others_gets_a_warning() {
    for log in ["open,a\nc1,close,b", "close,a\nc1,close,b", "{\"open\": [\"a\"]}\n{\"what\": \"close\"}"] {
        assert!(outcome(SAFE, log).warnings[0].starts_with("On line 2, the event `close` stands"), "{log}");
    }
}

#[test]
fn the_values_of_a_declared_event_may_be_called_like_events() {
    assert_eq!(outcome(SAFE, "open,close\nlogin,ann\nre-open,a\nclose,close").warnings, NONE);
    assert_eq!(outcome(&format!("sort V  pred open(V), close(V), status(V)  {SAFE}"), "status,open").warnings, NONE);
}

#[test]
fn a_log_without_any_declared_event_gets_a_warning() {
    for log in ["login,ann\nlogout,ann", "@1 login(ann)", "@1", r#"{"event": "login"}"#, "{}"] {
        assert!(outcome(SAFE, log).warnings[0].starts_with("No step has a declared event, such as `close`"), "{log}");
    }
    for log in ["", "login,ann\nopen,a", r#"{"close": []}"#] {
        assert_eq!(outcome(SAFE, log).warnings, NONE, "{log}");
    }
}

#[test]
fn a_name_without_its_quantifier_gets_a_warning() {
    for (formula, log, name) in [
        ("close(f) -> O open(f)", "close,b", "f"),
        ("close(file) -> O open(file)", "close,b", "file"),
        ("close(f1) -> O open(f1)", "open,f1\nclose,b", "f1"),
        ("forall f . close(f) -> O open(f, _mode)", "close,b", "_mode"),
        ("(forall file . !lost(file)) & (close(file) -> O open(file))", "open,file", "file"),
        ("G (open(f) -> F close(f))", "open,b", "f"),
    ] {
        let warnings = warnings(formula, log);
        assert!(warnings[0].starts_with(&format!("No quantifier binds `{name}`")), "{formula}: {warnings:?}");
        assert!(warnings[0].contains(&format!("`forall {name} . ...`")));
    }
    assert!(judge("formula it = bid(x) -> x > 0", "bid,3")[0].ends_with("bind it as in `forall x . ...`"));
}

#[test]
fn a_value_that_is_meant_gets_none() {
    for (formula, log) in [
        ("forall f . put(f) -> O open(f, write)", "open,a,read\nopen,b,write"),
        ("forall f . put(f) -> O open(f, {w})", "open,a,r"),
        ("forall f . put(f) -> O open(f, {_})", "open,a,_"),
        ("close(f) -> O open(f)", r#"{"f": "b", "close": ["b"]}"#),
    ] {
        assert_eq!(warnings(formula, log), NONE, "{formula}");
    }
}

#[test]
fn a_wildcard_is_refused_with_our_spelling() {
    for formula in ["forall f . write(f) -> O lock(f, _)", "!bid(_) | _ > 0", "G !lock(__, __)"] {
        let source = format!("formula it = {formula}");
        let error = read(&source).monitor(&Subject::Named("it".into()), &MonitorOptions::default()).err().unwrap();
        assert_eq!(Some(error.span.start), source.find('_'));
        assert!(error.message.contains("not a wildcard") && error.help.contains("`exists v . lock(f, v)`"));
    }
}

#[test]
fn among_declared_symbols_both_are_errors_with_the_same_advice() {
    let source = "sort V  pred lock(V, V)  formula it = O lock(f, _)";
    let errors = Document::read(source, &ReadOptions::default()).err().unwrap();
    assert!(errors[0].help.ends_with("bind it as in `forall f . ...`"), "{errors:?}");
    assert!(errors[1].help.contains("`exists v . lock(f, v)`"), "{errors:?}");
}

#[test]
fn a_definition_passes_on_an_unbound_argument() {
    let source = |call| format!("formula opened(g) = O open(g)  formula it = {call}");
    assert!(outcome(&source("close(f) -> opened(f)"), "close,b").warnings[0].starts_with("No quantifier binds `f`"));
    assert_eq!(outcome(&source("forall f . close(f) -> opened(f)"), "close,b").warnings, NONE);
}

#[test]
fn a_rule_that_is_judged_at_the_first_step_only_gets_a_hint_at_always() {
    let log = "@0 publish(a) a x(0)\n@1 x(1)";
    for formula in [
        "forall r . publish(r) -> F approve(r)",
        "!exists r . publish(r) & G !approve(r)",
        "a -> X b",
        "!a | (b U c)",
        "O a <-> F b",
        "wnext(x) > x",
    ] {
        let warnings = warnings(formula, log);
        assert!(warnings[0].starts_with("The formula is judged at step 0 only"), "{formula}: {warnings:?}");
        assert!(warnings[0].contains("`G (...)`"));
    }
    assert!(warnings("G (a -> F b) & (b -> O a)", log)[0].starts_with("`b -> O a` is judged at step 0 only"));
    assert!(warnings("G a -> F b & c", log)[0].contains("step 0 only"));
}

#[test]
fn a_formula_about_the_whole_log_gets_at_most_a_note() {
    for (formula, notes) in
        [("G (a -> F b)", 0), ("!b & G (a -> F b)", 0), ("a -> O b", 0), ("F a", 1), ("F a -> F b", 1), ("!b W a", 1)]
    {
        let outcome = outcome(&format!("formula it = {formula}"), "a");
        assert_eq!((outcome.warnings.len(), outcome.notes.len()), (0, notes), "{formula}");
    }
}
