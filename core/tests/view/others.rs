//! Another word, and a longer one.

use super::*;

/// A clock that counts its own readings, so that the engines take turns.
#[derive(Default)]
struct Ticks(std::cell::Cell<f64>);

impl Host for Ticks {
    fn seconds(&self) -> f64 {
        self.0.replace(self.0.get() + 1e-4)
    }
}

fn other(source: &str, wish: Wish) -> Result<WordRecord, String> {
    let word = other_word(&document(source), 0, &wish, &without_z3(), Rc::new(Ticks::default()))?.word.unwrap();
    let verdict = try_inspect(source, WordSource::Record(word.clone()), &[]).unwrap().verdict.unwrap();
    assert!(["a witness", "a counterexample"].contains(&&*verdict), "{word:?} is {verdict}");
    Ok(word)
}

/// Up to `limit` words, and why there are no more.
fn enumerated(source: &str, limit: usize) -> (Vec<WordRecord>, String) {
    let mut seen = vec![report(source).word.unwrap()];
    while seen.len() < limit {
        match other(source, Wish::Another(seen.clone())) {
            Ok(word) => {
                assert!(!seen.contains(&word));
                seen.push(word);
            }
            Err(cause) => return (seen, cause),
        }
    }
    (seen, String::new())
}

#[test]
fn every_word_comes_once_and_then_there_is_none() {
    for (source, count) in [
        ("pred a, b, unread  check sat((a | b) & !X true)", 3),
        ("check sat(a & !X X true)", 3),
        ("check equiv(a & !X true, b & !X true)", 2),
        // One element with `a`, two with it, or one of two.
        ("sort D  scope D = 2  pred a(D)  check sat((exists x . a(x)) & !X true)", 3),
        ("sort M = {on, off, out}  const m: M  check sat(m != out & !X true)", 2),
    ] {
        let (words, cause) = enumerated(source, 10);
        assert_eq!(words.len(), count, "{source}: {words:?}");
        assert!(cause.starts_with("there is no other"), "{source}: {cause}");
    }
}

#[test]
fn the_next_word_does_more_than_add_a_fact() {
    let (words, _) = enumerated("check sat(a | b | c)", 3);
    for word in words {
        assert_eq!(word.steps[0].values().filter(|&value| *value == foltl_core::ValueRecord::Truth(true)).count(), 1);
    }
}

#[test]
fn a_longer_word_is_longer_until_there_is_none() {
    let source = "check sat(a & !X X true)";
    let longer = other(source, Wish::Longer(inspected(source, "step a").word)).unwrap();
    assert_eq!(longer.steps.len(), 2);
    assert_eq!(other(source, Wish::Longer(longer)).unwrap_err(), "there is none with more than 2 steps");
}

#[test]
fn a_broken_invariant_has_other_runs() {
    let source = format!("{RING} check invariant(ring, alone)");
    let (words, _) = enumerated(&source, 2);
    assert!(other(&source, Wish::Longer(words[1].clone())).unwrap().steps.len() > words[1].steps.len());
}

#[test]
fn lassos_differ_as_infinite_words() {
    let (words, cause) = enumerated("words infinite  check sat(G (a <-> X !a))", 10);
    assert!(words.len() == 2 && cause.starts_with("there is no other"), "{words:?}: {cause}");
    assert!(other("words infinite  check sat(G (a <-> X !a))", Wish::Longer(words[0].clone())).is_err());
    let source = "words infinite  check sat(G F a)";
    assert!(other(source, Wish::Longer(inspected(source, "step a step loop from 0").word)).unwrap().steps.len() > 2);
}
