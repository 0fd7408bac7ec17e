//! The engines and the constructions for infinite words, against the direct semantics on short lassos.

use super::brute_force::find_word;
use super::engines::{BOTH, agree_on, is_decided_on};
use super::random::{self, Grammar, pick};
use super::{options, read, seeds, ticking};
use crate::{Answer, Format, RunOptions, Subject};
use fastrand::Rng;

/// Random formulas seldom depend on what happens in the limit, so these atoms do.
const FAIRNESS: Grammar = Grammar {
    atoms: &["p", "q", "flag", "G F p", "F G q", "F (p & X q)", "G (p -> F !q)", "G (q <-> X !q)"],
    ..random::PROPOSITIONAL
};

/// Eventualities that each element owes.
const OWING: Grammar = Grammar {
    atoms: &["a(%)", "b($)", "F b(%)", "G !b(%)", "G F a(%)", "F G !a(%)", "(a(%) U b(c))", "p"],
    ..random::MONODIC
};

fn infinite(grammar: Grammar) -> impl Fn(&mut Rng) -> String {
    move |rng| format!("words infinite {}\ncheck sat({})", grammar.declarations, grammar.sentence(rng))
}

#[test]
fn propositions_and_finite_control_are_decided() {
    is_decided_on(infinite(random::PROPOSITIONAL), 200);
    is_decided_on(infinite(FAIRNESS), 200);
    is_decided_on(infinite(random::FINITE_CONTROL), 100);
    is_decided_on(infinite(random::RELATIONAL_LETTERS), 60);
    is_decided_on(infinite(random::ENUMERATED), 60);
}

#[test]
fn the_deciding_engines_alone() {
    agree_on("rlive", infinite(FAIRNESS), false, 300, BOTH);
    agree_on("cegar", infinite(random::FINITE_CONTROL), false, 100, BOTH);
}

/// Planted lassos try k-liveness alone. Here it must prove what only the elements' own eventualities rule out.
#[test]
fn monodic_sentences_without_a_word_are_refuted() {
    let (mut by_rounds, mut unknown) = (0, 0);
    for mut rng in seeds(100) {
        let source = infinite(OWING)(&mut rng);
        let document = read(&source);
        let report = document.run(0, &RunOptions { certify: true, ..options(0.3, false) }, ticking()).unwrap();
        assert!(!report.notes.iter().any(|note| note.contains("replay")), "{source}\n{report:?}");
        if report.answer == Answer::No {
            assert!(find_word(&document, &document.checks[0].sought(), 128, &mut rng).is_none(), "{source}");
        }
        assert!(!report.reason.as_ref().is_some_and(|reason| reason.contains("report this")), "{source}\n{report:?}");
        by_rounds += usize::from(report.engine == "k-liveness");
        unknown += usize::from(report.answer == Answer::Unknown);
    }
    assert!(by_rounds > 5 && unknown < 5, "{by_rounds} by k-liveness, {unknown} unknown");
}

/// An automaton over two state propositions that is seldom deterministic, with up to two `recur` lines.
fn automaton(name: &str, rng: &mut Rng) -> String {
    let over =
        |atoms, depth, rng: &mut Rng| Grammar { atoms, ..random::PROPOSITIONAL }.formula(rng, depth, &[], true, false);
    let (state, step): (&[&str], &[&str]) = (&["s", "t"], &["s", "t", "p", "p", "s'", "t'"]);
    let mut lines = vec![format!("init {}", over(state, 1, rng)), format!("trans s' <-> {}", over(step, 2, rng))];
    lines.push(format!("trans {} {}", pick(rng, &["t' <->", "t' ->", "t' |"]), over(&["s", "t", "p"], 2, rng)));
    for _ in 0..rng.usize(..3) {
        let premise = if rng.u8(..3) == 0 { format!(" if {}", over(state, 1, rng)) } else { String::new() };
        lines.push(format!("recur {}{premise}", over(state, 1, rng)));
    }
    format!("automaton {name} {{ pred s, t  {} }}", lines.join("  "))
}

/// A lasso over `p` as a `word` block `w`, and as a formula that only it satisfies.
fn lasso(rng: &mut Rng) -> (String, String) {
    let letters: Vec<&str> = (0..rng.usize(1..4)).map(|_| pick(rng, &["p", "!p"])).collect();
    let start = rng.usize(..letters.len());
    let steps: String = letters.iter().map(|letter| format!("step {letter}  ")).collect();
    let each = letters.iter().enumerate().map(|(step, letter)| format!("{}{letter} & ", "X ".repeat(step)));
    let repeats = format!("{}G (p <-> {}p)", "X ".repeat(start), "X ".repeat(letters.len() - start));
    (format!("word w {{ {steps}loop from {start} }}"), each.collect::<String>() + &repeats)
}

fn answers(source: &str, options: &RunOptions) -> Vec<Answer> {
    let document = read(source);
    (0..document.checks.len()).map(|index| document.run(index, options, ticking()).unwrap().answer).collect()
}

/// The search for one given word goes through the construction, and `accepts` through the definition.
#[test]
fn the_operations_have_the_words_of_their_definitions() {
    let (mut counts, options) = ([0; 3], RunOptions { certify: true, ..options(0.3, false) });
    for mut rng in seeds(50) {
        let ((word, only_it), formula) = (lasso(&mut rng), "G F p");
        let languages = ["A", "complement(A)", "union(A, B)", "inter(A, complement(φ))", "complement(union(φ, B))"];
        let language = pick(&mut rng, &languages).replace('φ', formula);
        let source = format!(
            "words infinite pred p\n{}\n{}\n{word}\ncheck accepts({language}, w) check sat(inter({language}, {only_it}))",
            automaton("A", &mut rng),
            automaton("B", &mut rng)
        );
        let [direct, searched] = answers(&source, &options)[..] else { unreachable!() };
        assert!(direct != Answer::Unknown && (direct == searched || searched == Answer::Unknown), "{source}");
        counts[searched as usize] += 1;
    }
    assert!(counts[0] > 10 && counts[1] > 10 && counts[2] * 10 < counts[0] + counts[1], "{counts:?}");
}

#[test]
fn the_shown_automaton_has_the_words_of_its_formula() {
    let (mut accepted, options) = (0, options(10.0, false));
    let grammar = Grammar { atoms: &["p", "p", "G F p", "X p"], ..random::PROPOSITIONAL };
    for mut rng in seeds(60) {
        let ((word, _), formula) = (lasso(&mut rng), grammar.formula(&mut rng, 2, &[], true, true));
        let source = format!("words infinite pred p  formula f = {formula}");
        let shown = read(&source).show(&Subject::Named("f".into()), Format::Foltl, &options, ticking()).unwrap();
        let [expected, found] =
            [&source, &shown].map(|text| answers(&format!("{text}\n{word} check accepts(f, w)"), &options));
        assert_eq!(expected, found, "{source}\n{shown}\n{word}");
        accepted += usize::from(found == [Answer::Yes]);
    }
    assert!(accepted > 10, "{accepted}");
}
