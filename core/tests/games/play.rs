//! Playing against a strategy, as the page does.

use super::{host, patient, read};
use foltl_core::view::{self, Edit, Place, Play};
use foltl_core::{ReadOptions, ValueRecord};

/// The play after each of `edits` has had the strategy's answer.
fn after(source: &str, edits: Vec<Edit>) -> Play {
    let document = read(source);
    let signature = view::read(&document, &ReadOptions::default()).signature;
    let play = |word| view::play(&document, 0, Option::as_ref(&word), Vec::new(), &patient(), host()).unwrap();
    edits.into_iter().fold(play(None), |so_far, edit| play(Some(edit.apply(&so_far.word, &signature).unwrap())))
}

fn at(step: usize, symbol: &str, args: &[&str]) -> Place {
    Place { step: Some(step), symbol: symbol.into(), args: args.iter().map(|arg| arg.to_string()).collect() }
}

#[test]
fn the_system_answers_and_ends_the_word() {
    let source = "pred req, grant  input req  check realizable(X (grant <-> Y req)) first system";
    let start = after(source, Vec::new());
    assert_eq!((start.locked, start.can_go_on), (vec!["grant".to_string()], true));
    let play = after(source, vec![Edit::AddStep, Edit::SetTruth(at(0, "req", &[]), true), Edit::AddStep]);
    assert_eq!((play.word.steps.len(), play.can_go_on), (2, false));
    assert_eq!(play.word.steps[1]["grant"], ValueRecord::Truth(true));
    assert!(play.graph.run.unwrap().accepted);
}

#[test]
fn the_user_may_enlarge_the_domain() {
    let source = "sort D  pred p(D), q(D)  input p  check realizable(forall x . q(x) <-> p(x))";
    let play = after(source, vec![Edit::AddElement("D".into()), Edit::SetTruth(at(0, "p", &["d3"]), true)]);
    assert_eq!(play.word.steps[0]["q"], ValueRecord::Rows(vec![vec!["d3".into()]]));
}

#[test]
fn a_strategy_remembers_numbers() {
    let source = "const i, k: Int  input i  check realizable(X k = prev(i) + 1) first system";
    let play = after(source, vec![Edit::SetNumber(at(0, "i", &[]), "41".into()), Edit::AddStep]);
    assert_eq!(play.word.steps[1]["k"], ValueRecord::Value("42".into()));
}

#[test]
fn the_environment_spoils_every_move_and_axioms_bind_the_user() {
    let source = "pred a, b, c  input a  axiom !(b & c)  check realizable(G (a <-> b)) first system";
    let play = after(source, vec![Edit::SetTruth(at(0, "b", &[]), true)]);
    assert_eq!((&play.word.steps[0]["a"], play.can_go_on), (&ValueRecord::Truth(false), true));
    let play = after(source, vec![Edit::SetTruth(at(0, "b", &[]), true), Edit::SetTruth(at(0, "c", &[]), true)]);
    assert!(!play.can_go_on && play.standing.contains("axioms"));
}

#[test]
fn a_play_on_infinite_words_goes_on() {
    let source = "words infinite  pred a, b  input a  check realizable(G (b <-> Y a))";
    let play = after(source, vec![Edit::SetTruth(at(0, "a", &[]), true), Edit::AddStep, Edit::AddStep]);
    assert_eq!((play.word.steps.len(), play.word.loop_start, play.can_go_on), (3, None, true));
    assert_eq!(play.word.steps[2]["b"], ValueRecord::Truth(true));
}
