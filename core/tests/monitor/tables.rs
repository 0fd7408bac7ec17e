//! Tables with a header, flat JSON objects, signals and cases.

use crate::{judge, judge_with, outcome_of, read};
use foltl_core::Subject;

const RULE: &str = "clock t  formula it = forall f . close(f) -> O[0,5] open(f, write)";
const NAMED: &str = "sort File, Mode  rigid const write: Mode  pred open(path: File, how: Mode), close(path: File)";
const SORTED: &str = "sort File, Mode  rigid const write: Mode  pred open(File, Mode), close(File)";
const EXPECTED: [&str; 1] = ["2: f = b"];
const NONE: [&str; 0] = [];

fn assert_refused(reported: Vec<String>, parts: &[&str]) {
    assert!(reported.len() == 1 && parts.iter().all(|part| reported[0].contains(part)), "{reported:?} lacks {parts:?}");
}

#[test]
fn columns_are_found_by_the_header_in_any_order() {
    for (declarations, log) in [
        (NAMED, "how,host,Timestamp,path,Activity\nwrite,h,1,a,open\n,h,2,a,close\n,h,3,b,close"),
        (NAMED, "Export of May\n\nTime;Path;Event Type;How\n1;a;open;write\n2;a;close\n;;;\n3;b;close;"),
        (NAMED, "#\tt\top\tpath\thow\n#1\t1\topen\ta\twrite\n# a comment\n#2\t2\tclose\ta\n#3\t3\tclose\tb"),
        (NAMED, "time,what,path,how\n1,open,a,write\n2,close,a\ntime,what,path,how\n3,close,b"),
        ("", "what,a,b,time\nopen,a,write,1\nclose,a,,2\nclose,b,,3"),
        (NAMED, "time,type,name,path,how\n1,x,open,a,write\n2,x,close,a,\n3,x,close,b,"),
        (SORTED, "mode,user,file,event,time\nwrite,ann,a,open,1\n,ann,a,close,2\n,ann,b,close,3"),
        ("", ",time,event,arg1,arg2\n0,1,open,a,write\n1,2,close,a,\n2,3,close,,b"),
    ] {
        assert_eq!(judge(&format!("{declarations} {RULE}"), log), EXPECTED, "{log}");
    }
}

#[test]
fn or_by_name_or_number() {
    for (flags, log) in [
        ("--event what --time when", "when,what,x,y\n1,open,a,write\n2,close,a\n3,close,b"),
        ("--event 2 --time 1", "when,what,x,y\n1,open,a,write\n2,close,a\n3,close,b"),
        ("--time 1", "-1,open,a,write\n2,close,a\n3,close,b"),
        ("--event 3 --time 2", "x,1,open,a,write\ny,2,close,a\nz,3,close,b"),
        ("--time last", "open,a,write,1\nclose,a,2\nclose,b,3"),
    ] {
        assert_eq!(judge_with(RULE, log, flags), EXPECTED, "{log}");
    }
}

#[test]
fn a_header_that_leaves_doubt_names_the_cure() {
    let refused = |log, flags, parts: &[&str]| assert_refused(judge_with(RULE, log, flags), parts);
    refused("start time,end time,event,f\n1,2,close,a", "", &["line 2", "`start time`, `end time`", "`--time`"]);
    refused("date,time,event,f\n2024-01-01,10:00,close,a", "", &["`date`, `time`", "`--time`"]);
    refused("time,action,op\n1,x,y", "", &["`action`, `op`", "`--event`"]);
    refused("time,case,what\n1,x,y", "", &["no column is called like an event", "`--event`"]);
    refused("time,event,user,file\n1,close,ann,a", "", &["`user`, `file`", "`pred close(user: ...)`"]);
    refused("time,event,f\n1,close,a", "--case id", &["no column `id` for `--case`", "`time`, `event`, `f`"]);
    refused("1,close,a", "--time 1 --event 1", &["named twice"]);
    refused("1,close,a", "", &["`--event 2 --time 1`"]);
    refused("@1 close(a)", "--case 1", &["MonPoly's format has no column"]);
    assert_refused(judge(&format!("{NAMED} {RULE}"), "time,event,file\n1,close,a"), &["`close` takes `path`"]);
}

#[test]
fn flat_objects_are_rows() {
    let log = r#"{"ts": 1, "how": "write", "event": "open", "path": "a", "extra": {"close": [1]}}
        {"event": "close", "ts": "2", "path": "a", "user": "ann"}
        {"path": "b", "event": "close", "ts": 3, "how": null}"#;
    assert_eq!(judge(&format!("{NAMED} {RULE}"), log), EXPECTED);
    assert_eq!(judge_with(&format!("{NAMED} {RULE}"), log.replace("event", "e"), "--event e"), EXPECTED);

    let log = r#"{"time": 1, "type": "open", "file": "a", "mode": "write"}
        {"mode": "write", "file": "c", "time": 2, "type": "open"}
        {"time": 3, "type": "close", "file": "b"}
        {"time": 3, "type": "close", "file": "c"}"#;
    assert_eq!(judge(RULE, log), EXPECTED);
    assert!(outcome_of(RULE, log, "").notes.iter().any(|note| note.contains("`open` are `file`, `mode`")));
}

#[test]
fn a_table_of_signals_has_a_column_for_each_symbol() {
    let source = "clock t  pred p, q  const x: Real  formula it = p & x > 1 -> O[1,2] q";
    for log in [
        "time,p,q,x\n0,0,1,0\n2,1,0,1.5\n3,1,0,2",
        "x;Q;P;t;remark\n0;TRUE;FALSE;0;ok\n1,5;;True;2\n2;false;yes;3",
        "p,q,x,time\n0,1,,0\n1,0,2,2\n1,0,2,3",
        "{\"time\": 0, \"q\": true}\n{\"time\": 2, \"p\": true, \"x\": 2}\n{\"time\": 3, \"p\": true, \"x\": 2}",
    ] {
        assert_eq!(judge(source, log), ["2:"], "{log}");
        let outcome = outcome_of(source, log, "");
        assert_eq!((outcome.warnings, outcome.notes), (vec![], vec![]), "{log}");
    }
    assert_eq!(judge("formula it = p -> q", "p,q\n1,1\n1,0"), ["1:"]);
    assert_eq!(judge_with("formula it = p", "p\n1\n0", "--header 1"), ["1:"]);
    assert_refused(judge(source, "time,p\n0,maybe"), &["line 2", "`p` is `maybe` here"]);
    assert!(outcome_of(source, "time,p,x\n0,0,0", "").warnings[0].contains("no column for `q`"));
}

#[test]
fn a_constant_takes_its_column_beside_the_events() {
    let source = "pred pay, sign  const amount: Int  formula it = pay & amount > 100 -> O sign";
    assert_eq!(judge(source, "activity,amount\npay,100\npay,101\nsign,\npay,500"), ["1:"]);
}

#[test]
fn a_constant_that_is_called_like_the_event_takes_its_column() {
    let source = "sort A = {pay, ship}  const activity: A  formula it = activity = ship -> O activity = pay";
    for log in
        ["activity\nship", "activity,time\nship,1", "time,concept:name\n1,ship", "time,action\n1,ship", "activity,ship"]
    {
        assert_eq!(judge(source, log), ["0:"], "{log}");
        assert_eq!(outcome_of(source, log, "").notes, NONE, "{log}");
    }
}

#[test]
fn a_sample_log_has_a_violation_of_its_formula() {
    let declare = include_str!("../../../web/gallery/declare.foltl").replace("shop", "it");
    let with_numbers = "const x: Int  rigid const limit: Real  formula it = x < limit + 2 & x != 7";
    let awkward =
        "sort V  pred {a, \"b\"}(case: V), {#c}(V, Int)  formula it = forall v . {a, \"b\"}(v) -> O {#c}(v, 1)";
    for source in
        [RULE, &format!("{NAMED} {RULE}"), SHIPPED, &declare, with_numbers, awkward, "formula it = F p & G !q"]
    {
        let log = read(source).sample_log(&Subject::Named("it".into())).unwrap();
        let outcome = outcome_of(source, &log, "");
        assert!((1..6).contains(&outcome.violations) && outcome.steps == 12, "{source}\n{log}{outcome}");
    }
}

const SHIPPED: &str = "clock t  formula it = G (ship -> O pay) & G (pay -> F[0,5] ship)";
const ORDERS: &str = "case,activity,time\nb,pay,10\na,ship,1\nb,ship,12\nc,pay,0\na,pay,2\nc,ship,9";

#[test]
fn each_case_is_a_log_of_its_own() {
    assert_eq!(judge(SHIPPED, ORDERS), ["c/0:", "a/0:", "a/1:"]);
    assert_eq!(judge_with(SHIPPED, ORDERS.replace("case", "order"), "--case order"), ["c/0:", "a/0:", "a/1:"]);
    let outcome = outcome_of(SHIPPED, ORDERS, "");
    assert_eq!(outcome.to_string(), "3 violations in 6 steps; 2 of 3 cases violated");
    let listed = outcome.cases.unwrap().listed.into_iter().map(|it| (it.case, it.steps, it.violations));
    assert_eq!(Vec::from_iter(listed), [("a".into(), 2, 2), ("c".into(), 2, 1)]);
    assert_refused(judge_with(SHIPPED, ORDERS, "--case none"), &["line 3", "runs backwards"]);
    assert_eq!(judge("formula it = F ship", ORDERS.replace("c,ship", "c,lose")), ["c/0:"]);
    let objects = "{\"case\": 1, \"event\": \"pay\"}\n{\"event\": \"ship\", \"case\": 2}";
    assert_eq!(judge("formula it = ship -> O pay", objects), ["2/0:"]);
    assert_refused(judge("formula it = ship", format!("{objects}\n{{\"event\": \"ship\"}}")), &["line 3", "`case`"]);
}

#[test]
fn a_rigid_constant_has_a_value_in_each_case() {
    let source = "pred pay  rigid const limit: Int  const sum: Int  formula it = pay -> sum <= limit";
    assert_eq!(judge(source, "case,event,sum,limit\na,pay,5,5\nb,pay,5,9\na,pay,7,\nb,pay,7,"), ["a/1:"]);
}

#[test]
fn a_column_that_an_event_needs_is_no_case() {
    let log = "case,activity,time\na,pay,1\nb,ship,2\na,ship,3";
    for declarations in
        ["", "sort Order  pred pay(case: Order), ship(case: Order)", "sort Case  pred pay(Case), ship(Case)"]
    {
        assert_eq!(judge(&format!("{declarations} formula it = forall c . ship(c) -> O pay(c)"), log), ["1: c = b"]);
    }
    assert_eq!(judge("formula it = forall x . !(tick(x) & x < 0)", "event,time\ntick,1"), NONE);
}
