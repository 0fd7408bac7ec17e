//! The formats that say exactly what the automaton is.

use crate::{HOSTILE, host, named, names, read, show, sources};
use foltl_core::{Answer, Document, Format, Report, RunOptions, Subject};

fn run(document: &Document, check: usize, bound: Option<usize>) -> Report {
    let mut options = RunOptions::default();
    (options.bound, options.timeout) = (bound, 120.0);
    document.run(check, &options, host()).unwrap()
}

fn z3(script: &str) -> String {
    host().open_solver().unwrap().run(script, 60.0).unwrap().trim().to_string()
}

/// The checks of the cases that look for a word that exists, each with that word.
fn witnesses() -> Vec<(Document, usize, Report)> {
    let mut found = Vec::new();
    for document in sources().iter().map(|source| read(source)) {
        for (index, check) in document.checks().into_iter().enumerate() {
            let is_search = ["valid(", "implies(", "equiv("].iter().any(|start| check.text.starts_with(start));
            if check.expect == Some(if is_search { Answer::No } else { Answer::Yes })
                && (is_search || check.text.starts_with("sat("))
            {
                found.push((document.clone(), index, run(&document, index, None)));
            }
        }
    }
    found
}

#[test]
fn what_a_check_looks_for_reads_back_and_unrolls_with_its_word() {
    let found = witnesses();
    assert!(found.len() > 40);
    for (document, check, report) in found {
        let (subject, mut options) = (Subject::Sought { check }, RunOptions::default());
        let text = show(&document, &subject, Format::Foltl);
        let (name, block) = (names(&text).pop().unwrap(), report.word_block.unwrap());
        let word = block.split(' ').nth(1).unwrap();
        let again = read(&format!("{text}{block}check accepts({name}, {word})"));
        assert_eq!(run(&again, 0, None).answer, Answer::Yes, "{}\n{text}", report.check);
        // z3 need not find models of quantified formulas or of long unrollings, but it must not deny them.
        let steps = report.word.unwrap().steps.len();
        // A run on a lasso may take a few rounds before it repeats.
        options.bound = Some(if document.is_infinite() { 4 * steps + 2 } else { steps });
        let script = document.show(&subject, Format::Smt2, &options, host()).unwrap();
        let answer = z3(&format!("(set-option :rlimit 2000000)\n{script}"));
        let is_hard = script.contains("forall") || steps > 100;
        assert!(answer == "sat" || (answer == "unknown" && is_hard), "{}: {answer}", report.check);
    }
}

#[test]
fn every_named_language_reads_back_under_its_name_and_z3_reads_it() {
    for source in sources() {
        let document = read(&source);
        for name in names(&source) {
            let text = show(&document, &named(name), Format::Foltl);
            assert_eq!(
                show(&read(&text), &named(name), Format::Foltl).matches("trans").count(),
                text.matches("trans").count()
            );
            for format in [Format::Smt2, Format::Vmt] {
                let reply = z3(&show(&document, &named(name), format).replace("(check-sat)", ""));
                assert!(!reply.contains("error"), "{name}: {reply}");
            }
        }
    }
}

#[test]
fn finite_control_automata_read_back_to_the_same_language() {
    let declarations = "sort M = {lo, hi, off} pred p, q rigid pred k const m: M axiom m = off -> !p\n";
    let definitions = "automaton s { start p final lo edge p -> p on q edge p -> lo: m = hi | k }
        automaton r { rigid pred p  trans p <-> q }
        automaton e { pred odd  init !odd  trans exists pred t . (t <-> !odd) & (odd' <-> t)  accept !odd }";
    for language in
        ["s", "r", "e", "star(r)", "concat(s, s)", "union(e, s, p U q)", "complement(s)", "inter(atend(Y p), e)"]
    {
        let original = format!("{declarations}{definitions}\nautomaton it = {language}");
        let text = show(&read(&original), &named("it"), Format::Foltl);
        // The copy's locations must not clash with the original's names either.
        let both = format!("{text}{}\ncheck equiv(it, {language})", definitions);
        assert_eq!(run(&read(&both), 0, None).answer, Answer::Yes, "{both}");
    }
}

#[test]
fn a_system_reads_back_with_its_actions_lemmas_and_scope() {
    let declarations = "sort D = {a, b}  sort Open  scope Open = 2  pred p\n";
    let system = "automaton NAME {
        pred r(D), free  const x: D
        init !free & x = a & forall y . !r(y)
        action put(x: D) { require !r(x)  r(x) := true }
        action shake { require free' <-> free' }
        action pick(y) { require exists pred t . t & (x' = y <-> t)  forall z . r(z) := z != y & r(z) }
        trans p <-> free
        accept r(x)
        lemma {all is well}: x = a | x = b
    }";
    let text = show(&read(&format!("{declarations}{}", system.replace("NAME", "it"))), &named("it"), Format::Foltl);
    assert!(["scope Open = 2", "action put(", "lemma {all is well}:"].iter().all(|line| text.contains(line)), "{text}");
    let both = format!("{text}{}\ncheck equiv(it, original)", system.replace("NAME", "original"));
    assert_eq!(run(&read(&both), 0, None).answer, Answer::Yes, "{both}");
}

#[test]
fn hostile_names_keep_their_meaning() {
    for name in ["it", "both", "flat"] {
        let original = run(&read(&format!("{HOSTILE} check sat({name})")), 0, None);
        let (text, block) = (show(&read(HOSTILE), &named(name), Format::Foltl), original.word_block.unwrap());
        let copy = read(&format!("{text}{block} check accepts({name}, witness) check sat({name})"));
        assert_eq!(run(&copy, 0, None).answer, Answer::Yes);
        let back = format!("{HOSTILE}{} check accepts({name}, witness)", run(&copy, 1, None).word_block.unwrap());
        assert_eq!(run(&read(&back), 0, None).answer, Answer::Yes);
        assert_eq!(z3(&show(&read(HOSTILE), &named(name), Format::Smt2)), "sat");
    }
}

/// Documents whose `it` has a shortest word of this length.
const SHORTEST: [(&str, Option<usize>); 9] = [
    ("automaton it { trans false }", Some(0)),
    ("pred p  axiom p & !p  automaton it { }", None),
    ("pred p  axiom !p  formula it = X p", None),
    ("formula it = X X p", Some(3)),
    ("formula it = x = 0 & G wnext(x) = x + 2 & F x = 6", Some(4)),
    ("rigid const k: Int  formula it = k = 1 & X k = 2", None),
    ("formula it = (forall x . a(x)) & X exists x . !a(x) & Y a(x)", Some(2)),
    ("sort D  rigid pred a(D)  formula it = exists x . a(x) & X !a(x)", None),
    (
        "sort M = {a, b, c}  const m: M  automaton it { start s  final u  edge s -> t: m != a  edge t -> u  edge s -> u: m != a & m != b & m != c }",
        Some(2),
    ),
];

#[test]
fn an_unrolling_is_satisfiable_from_the_shortest_word_on() {
    for ((source, shortest), bound) in SHORTEST.into_iter().flat_map(|case| (0..6).map(move |bound| (case, bound))) {
        let mut options = RunOptions::default();
        options.bound = Some(bound);
        let script = read(source).show(&named("it"), Format::Smt2, &options, host()).unwrap();
        assert_eq!(z3(&script) == "sat", shortest.is_some_and(|length| length <= bound), "{source} to {bound}");
    }
}

/// Whether a VMT-LIB system breaks its invariant after exactly `steps` steps, by the format's own rules: variables
/// with `:next` are state, other variables are inputs, and functions never change.
fn breaks_after(vmt: &str, steps: usize) -> bool {
    let lines = || vmt.lines().filter(|line| !line.starts_with(';'));
    let is_shared =
        |line: &&str| line.starts_with("(declare-sort") || (line.starts_with("(declare-fun") && !line.contains(" () "));
    let own: Vec<&str> = lines().filter(|line| !is_shared(line)).filter_map(|line| line.split(' ').nth(1)).collect();
    let mut script: String = lines().filter(is_shared).map(|line| format!("{line}\n")).collect();
    for step in 0..=steps {
        for line in lines().filter(|line| !is_shared(line)).map(|line| line.replace('(', "( ").replace(')', " )")) {
            script.extend(
                line.split(' ')
                    .map(|word| if own.contains(&word) { format!("{word}@{step} ") } else { format!("{word} ") }),
            );
        }
        for line in lines() {
            if step > 0
                && let Some((now, next)) =
                    line.split_once("(! ").and_then(|(_, rest)| rest.trim_end_matches(')').split_once(" :next "))
            {
                script += &format!("(assert (= {now}@{step} {next}@{}))", step - 1);
            }
        }
    }
    let role = |attribute: &str| lines().find(|line| line.contains(attribute)).unwrap().split(' ').nth(1).unwrap();
    script.extend((0..steps).map(|step| format!("(assert {}@{step})", role(":trans true"))));
    script +=
        &format!("(assert {}@0)(assert (not {}@{steps}))(check-sat)", role(":init true"), role(":invar-property 0"));
    let reply = z3(&script);
    assert!(!reply.contains("error") && reply.ends_with("sat"), "{reply}");
    !reply.ends_with("unsat")
}

#[test]
fn a_transition_system_breaks_its_invariant_first_at_the_shortest_word() {
    for (source, shortest) in SHORTEST {
        let vmt = show(&read(source), &named("it"), Format::Vmt);
        assert_eq!((0..5).find(|&steps| breaks_after(&vmt, steps)), shortest, "{vmt}");
    }
}

#[test]
fn on_infinite_words_an_unrolling_asks_for_a_fair_loop() {
    let block = "automaton it { const n: Int  init n = 0  trans n' = (n + 1) mod 3  recur n = 2 }";
    let unfair = "automaton it { pred s, t  trans s' & !t'  recur t if s }";
    for (source, shortest) in [(block, Some(3)), (unfair, None), ("formula it = G F p & F G !p", None)] {
        let document = read(&format!("words infinite {source}"));
        for bound in [1, 2, 6] {
            let mut options = RunOptions::default();
            options.bound = Some(bound);
            let script = document.show(&named("it"), Format::Smt2, &options, host()).unwrap();
            assert_eq!(z3(&script) == "sat", shortest.is_some_and(|length| length <= bound), "{source} to {bound}");
        }
        assert!(show(&document, &named("it"), Format::Vmt).contains(":live-property 0"));
    }
}

#[test]
fn sharing_is_kept_or_refused() {
    let levels: String = (0..60).map(|n| format!("formula f{} = (f{n} & a{n}) | (!f{n} & b{n})\n", n + 1)).collect();
    let document = read(&format!("formula f0 = p\n{levels}"));
    for format in [Format::Foltl, Format::Latex] {
        let refusal = document.show(&named("f60"), format, &RunOptions::default(), host()).unwrap_err();
        assert!(refusal.contains("smt2"), "{refusal}");
    }
    assert!(show(&document, &named("f60"), Format::Vmt).len() < 100_000);
}

#[test]
fn says_what_cannot_be_shown() {
    let document = read("sort D automaton guess { pred m(D) trans true } automaton no = complement(guess)");
    let refusal = |name| document.show(&named(name), Format::Dot, &RunOptions::default(), host()).unwrap_err();
    assert!(refusal("no").contains("there is no complement") && refusal("gues").contains("did you mean `guess`?"));
}

#[test]
fn text_that_doubles_with_each_equivalence_is_refused() {
    let chain = (0..60).map(|i| format!("größe{i}")).collect::<Vec<_>>().join(" <-> ");
    let mut options = RunOptions::default();
    options.timeout = 600.0;
    let shown = |format| read(&format!("formula it = {chain}")).show(&named("it"), format, &options, host());
    assert!(shown(Format::Foltl).is_err_and(|cause| cause.contains("longer than 16 MB")));
    assert!(shown(Format::Vmt).is_ok_and(|text| text.len() < 100_000));
}
