//! A program written against release 0.1.0, which names every documented item with its type.
//!
//! It must compile and pass as it stands. Never edit it to fit a change: a user's program cannot be edited either.

use foltl_core::{
    Answer, Certification, CheckInfo, Class, Conjunct, Diagnostic, Dialect, Document, Format, Host, LogError,
    LogFormat, Monitor, MonitorOptions, NumberSort, OffencePart, Outcome, ReadOptions, Report, Run, RunOptions,
    RunState, Solver, SolverError, Span, Subject, Valuation, ValueRecord, Verdict, Violation, WordRecord, decode_text,
};
use foltl_solver_bridge::NativeHost;
use indexmap::IndexMap;
use serde::{Serialize, de::DeserializeOwned};
use std::fmt::{Debug, Display};
use std::rc::Rc;

/// Implements only what is required, so a new method without a default breaks it.
struct Stopped;

impl Host for Stopped {
    fn seconds(&self) -> f64 {
        0.0
    }
}

impl Solver for Stopped {
    fn run(&mut self, _commands: &str, _seconds_left: f64) -> Result<String, SolverError> {
        Err(SolverError::Timeout)
    }
}

/// Implements everything, so a changed signature breaks it.
struct Relay(NativeHost);

impl Host for Relay {
    fn seconds(&self) -> f64 {
        self.0.seconds()
    }

    fn progress(&self, message: &str) {
        self.0.progress(message);
    }

    fn open_solver(&self) -> Result<Box<dyn Solver>, SolverError> {
        self.0.open_solver()
    }
}

fn read(source: &str) -> Document {
    let read: Result<Document, Vec<Diagnostic>> = Document::read(source, &ReadOptions::default());
    read.unwrap().clone()
}

fn run(source: &str) -> Report {
    let mut options = RunOptions::default();
    (options.timeout, options.bound) = (600.0f64, None::<usize>);
    (options.smt, options.certify, options.explain) = (true, true, true);
    let host: Rc<dyn Host> = Rc::new(Relay(NativeHost::from_env()));
    let report: Result<Report, Diagnostic> = read(source).run(0usize, &options, host);
    report.unwrap()
}

/// Compiles only if the type has these public fields.
macro_rules! fields {
    ($record:ty: $($field:ident: $kind:ty),+) => {
        const _: fn(&$record) = |record| { $(let _: &$kind = &record.$field;)+ };
    };
}

fields!(Report: check: String, answer: Answer, verdict: String, expect: Option<Answer>, class: Class, decidable: bool,
    fragment: String, engine: String, smt: bool, seconds: f64, reason: Option<String>, word: Option<WordRecord>,
    word_block: Option<String>, runs: Vec<Run>, offence: Vec<OffencePart>, invariant: Option<String>,
    certificate: Option<Certification>, conflict: Vec<Conjunct>, notes: Vec<String>);
fields!(WordRecord: domains: IndexMap<String, Vec<String>>, rigid: IndexMap<String, ValueRecord>, steps: Vec<Valuation>);
fields!(Run: automaton: String, accepted: bool, dies_at: Option<usize>, states: Vec<RunState>);
fields!(RunState: location: Option<String>, values: Valuation, edge: Option<String>, edge_index: Option<usize>);
fields!(OffencePart: role: String, values: Valuation);
fields!(Certification: verified: Option<bool>, detail: String);
fields!(Conjunct: text: String, span: Span);
fields!(CheckInfo: text: String, span: Span, expect: Option<Answer>);
fields!(Diagnostic: span: Span, message: String, help: String);
fields!(ReadOptions: dialect: Option<Dialect>, sort: Option<NumberSort>);
fields!(MonitorOptions: format: Option<LogFormat>, header_rows: Option<usize>, max_bindings: usize);
fields!(Violation: step: usize, line: usize, bindings: Vec<IndexMap<String, Option<String>>>, truncated: bool);
fields!(LogError: line: usize, message: String);
fields!(Outcome: steps: usize, violations: usize, holds: Option<bool>, verdict: Verdict, reason: Option<String>,
    notes: Vec<String>);

/// Compiles only if each of the types has these traits.
macro_rules! traits {
    ($bounds:tt: $($kind:ty),+) => { $(traits!(@ $bounds $kind);)+ };
    (@ [$($bounds:tt)+] $kind:ty) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            has::<$kind>();
        };
    };
}

traits!([Clone + Debug + PartialEq + Send + Sync + Serialize + DeserializeOwned]: Answer, Certification, CheckInfo,
    Class, Conjunct, Diagnostic, Dialect, Format, LogError, LogFormat, MonitorOptions, NumberSort, OffencePart, Outcome,
    ReadOptions, Report, Run, RunOptions, RunState, Span, Subject, ValueRecord, Verdict, Violation, WordRecord);
traits!([Copy + Eq]: Answer, Class, Dialect, Format, LogFormat, NumberSort, Span, Verdict);
traits!([Eq]: Diagnostic, Outcome, Violation);
traits!([Eq + std::hash::Hash]: Span, Subject);
traits!([Default]: Answer, Class, Report, Run, RunState, Span, WordRecord);
traits!([Display]: Answer, Class, Outcome);
traits!([std::error::Error + Clone + Eq + Send + Sync]: LogError, SolverError);
traits!([Host + Send]: NativeHost);

// These enums are exhaustive, so a new variant breaks a `match`.
const _: fn(Answer, Class, NumberSort, &ValueRecord) = |answer, class, sort, value| {
    let (Answer::Yes | Answer::No | Answer::Unknown) = answer;
    let (Class::FiniteControl | Class::Monadic | Class::DataControl | Class::General) = class;
    let (NumberSort::Int | NumberSort::Real) = sort;
    let (ValueRecord::Truth(true | false)
    | ValueRecord::Value(String { .. })
    | ValueRecord::Rows(Vec::<Vec<String>> { .. })
    | ValueRecord::Definition { params: Vec::<String> { .. }, body: String { .. } }) = value;
};
const _: [Verdict; 4] = [Verdict::ViolatedForGood, Verdict::SatisfiedForGood, Verdict::Open, Verdict::Unknown];

#[test]
fn checks_are_answered_with_their_evidence() {
    let report = run("const x: Int  check valid(2 * x != 14) expect yes");
    assert_eq!((report.answer, &*report.verdict), (Answer::No, "not valid"));
    assert!(report.contradicts_expectation());
    assert_eq!(report.word.unwrap().steps[0]["x"], ValueRecord::Value("7".into()));

    let report = run("check sat(q & G p & F !p)");
    assert_eq!((report.answer, report.class, report.decidable), (Answer::No, Class::FiniteControl, true));
    assert_eq!(report.certificate.unwrap().verified, Some(true));
    assert_eq!(report.conflict.iter().map(|conjunct| &*conjunct.text).collect::<Vec<_>>(), ["G p", "F !p"]);

    let report = run("automaton a { start s final t edge s -> t on go }  word w { step go }  check accepts(a, w)");
    assert_eq!((report.runs[0].accepted, report.runs[0].states[1].location.as_deref()), (true, Some("t")));
    assert!(!run("automaton a { pred s }  check deterministic(a)").offence.is_empty());
}

#[test]
fn a_stored_report_is_read_and_written_alike() {
    let stored = serde_json::json!({
        "check": "sat(p)", "answer": "yes", "verdict": "satisfiable", "class": "finite-control", "decidable": true,
        "fragment": "propositional", "engine": "bounded search", "smt": false, "seconds": 0.5,
        "word": {"domains": {}, "rigid": {}, "steps": [{"p": true}]},
    });
    let written = serde_json::to_value(serde_json::from_value::<Report>(stored.clone()).unwrap()).unwrap();
    for (name, value) in stored.as_object().unwrap() {
        assert_eq!(&written[name], value);
    }
}

#[test]
fn a_host_need_not_have_z3() {
    let report = read("p & X !p").run(0, &RunOptions::default(), Rc::new(Stopped)).unwrap();
    assert_eq!((report.answer, report.smt), (Answer::Yes, false));
    assert!(matches!(Stopped.open_solver(), Err(SolverError::Unavailable(String { .. }))));
    assert!(NativeHost::with_z3("no-such-z3").open_solver().is_err());
    assert!(!Stopped.has_timer());
    assert_ne!(SolverError::Failed("cause".into()), SolverError::NotLoaded);
}

#[test]
fn documents_are_read_and_their_errors_placed() {
    let source: String = decode_text(b"\xef\xbb\xbfpred p\ncheck sat(q)").unwrap();
    let error = &Document::read(&source, &ReadOptions::default()).err().unwrap()[0];
    assert_eq!(error.span.line_and_column(&source), (2usize, 11usize));
    assert!(error.render("error", "a.foltl", &source).starts_with("a.foltl:2:11: error: "));

    let document = read("formula f = p  check sat(f) expect yes");
    let (checks, notes): (Vec<CheckInfo>, &[Diagnostic]) = (document.checks(), document.notes());
    assert_eq!((&*checks[0].text, checks[0].expect, notes.len()), ("sat(f)", Some(Answer::Yes), 0));
    assert_ne!(checks[0].span, Span { start: 0usize, end: 0usize });
    assert_eq!(document.formula_names(), vec![String::from("f")]);

    assert_eq!(Dialect::of_file("a.pltl"), Some(Dialect::Black));
    for (dialect, answer) in [(Dialect::Foltl, Answer::No), (Dialect::Spot, Answer::Yes)] {
        let mut options = ReadOptions::default();
        options.dialect = Some(dialect);
        let document = Document::read("G X p", &options).unwrap();
        assert_eq!(document.run(0, &RunOptions::default(), Rc::new(Stopped)).unwrap().answer, answer);
    }
}

#[test]
fn automata_are_shown() {
    let document = read("formula f = p U q  check sat(f)");
    for subject in [Subject::Named("f".into()), Subject::Operand { check: 0, operand: 0 }, Subject::Sought { check: 0 }]
    {
        for (format, mark) in [
            (Format::Foltl, "automaton"),
            (Format::Dot, "digraph"),
            (Format::Tikz, "tikzpicture"),
            (Format::Latex, "documentclass"),
            (Format::Smt2, "(check-sat)"),
            (Format::Vmt, ":invar-property"),
        ] {
            let text: Result<String, String> =
                document.show(&subject, format, &RunOptions::default(), Rc::new(Stopped));
            assert!(text.unwrap().contains(mark), "{format:?}");
        }
    }
}

#[test]
fn logs_are_monitored() -> Result<(), LogError> {
    let document = read("formula safe = G forall f . close(f) -> O open(f)");
    for (format, log) in [
        (LogFormat::Csv, "close,a\n"),
        (LogFormat::Jsonl, "{\"close\": [\"a\"]}\n"),
        (LogFormat::Monpoly, "@1 close(a)\n"),
    ] {
        let mut options = MonitorOptions::default();
        options.format = Some(format);
        let monitor: Result<Monitor, Diagnostic> = document.monitor(&Subject::Named("safe".into()), &options);
        let (mut monitor, mut offenders) = (monitor.unwrap(), Vec::<String>::new());
        let report: &mut dyn FnMut(Violation) = &mut |violation| offenders.push(violation.offenders());
        monitor.feed(log.as_bytes(), report)?;
        monitor.pause(report)?;
        monitor.finish(report)?;
        let outcome: Outcome = monitor.outcome(&RunOptions::default(), Rc::new(Stopped));
        assert_eq!(offenders, ["f = a"]);
        assert_eq!((outcome.steps, outcome.holds, outcome.verdict), (1, Some(false), Verdict::ViolatedForGood));
    }
    Ok(())
}
