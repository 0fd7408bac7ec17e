//! The construction, stage by stage.

use super::*;

fn lines(condition: &Condition) -> Vec<String> {
    condition.lines.iter().map(|(math, _)| math.to_string()).collect()
}

/// Each state symbol, what it stands for, and the text that it points to.
fn surrogates(source: &str) -> Vec<String> {
    let describe = |symbol: &StateSymbol| {
        let texts: Vec<&str> = symbol.spans.iter().map(|span| &source[span.start..span.end]).collect();
        format!("{} = {} @ {}", symbol.head, symbol.meaning.clone().unwrap_or_default(), texts.join(", "))
    };
    constructed(source).parts[0].state.iter().map(describe).collect()
}

#[test]
fn a_sentence_goes_through_every_stage() {
    let part = &constructed("!F p").parts[0];
    let stages = part.stages.as_ref().unwrap();
    assert_eq!(stages.negation_normal_form.to_string(), "G ¬p");
    assert_eq!(stages.stepped_normal_form.to_string(), "¬p ∧ wX G ¬p");
    assert!(lines(&stages.closure).contains(&"wX G ¬p".into()));
    let [init, trans, accept] = part.conditions.each_ref().map(lines);
    assert_eq!((init, accept), (vec!["xs0".into()], vec!["¬xs0".to_string(), "ws1".into()]));
    assert!(trans[1].contains("ws1′"), "{trans:?}");
    assert!(part.conditions[1].lines[1].0.0.contains(&(Style::State(1), "ws1".into())));
}

#[test]
fn a_surrogate_points_to_its_subformula_through_negations_names_and_looks() {
    assert_eq!(
        surrogates("formula f = F a(c) check sat(f -> exists x . Y a(x))")[1..],
        ["ws1 = wX G ¬a(c) @ F a(c)", "ys2(x) = Y a(x) @ Y a(x)"]
    );
    let looking = surrogates("p & F next(n) > n");
    assert!(looking.iter().any(|line| line.starts_with("xs") && line.ends_with("@ F next(n) > n")), "{looking:?}");
}

#[test]
fn state_symbols_are_named_apart_from_the_words_and_each_other() {
    let parts = constructed("check implies(X xs0, F xs0)").parts;
    assert_eq!(parts.len(), 3);
    let mut names: Vec<String> = parts[2].state.iter().map(|symbol| symbol.head.to_string()).collect();
    names.push("xs0".into());
    assert!((1..names.len()).all(|index| !names[..index].contains(&names[index])), "{names:?}");
}

#[test]
fn what_cannot_be_built_or_read_is_named() {
    let guesses = "pred a(D) sort D automaton g { pred P(D) trans forall x . P(x) -> a(x) } check valid(g)";
    let construction = constructed(guesses);
    assert_eq!(construction.parts.len(), 1);
    assert!(construction.notes[0].contains("no complement of `g`"), "{:?}", construction.notes);

    let long = &constructed(&format!("{} p", "X ".repeat(5000))).parts[0];
    assert_eq!(long.state.len() + long.omitted_state, 5001);
    assert!(constructed(&format!("{} p", "X ".repeat(30_000))).notes[0].contains("left out"));
}

#[test]
fn a_check_offers_its_automaton_blocks_first_and_draws_the_run_on_its_word() {
    let source = "pred p automaton a { start s edge s -> t: p } word w { step p }
        check accepts(a, w) check implies(inter(a, F p), p)";
    let checks = reading(source).checks;
    let captions: Vec<&str> = checks[1].subjects.iter().map(|(caption, _)| &**caption).collect();
    assert_eq!(captions, ["a", "inter(a, F p)", "p", "counterexamples"]);
    assert_eq!((checks[0].subjects.len(), checks[0].has_conjuncts, checks[1].has_conjuncts), (1, false, true));
    let graph = draw(
        &document(source),
        0,
        &checks[0].subjects[0].1,
        Some(WordSource::Named),
        &RunOptions::default(),
        Rc::new(Stopped),
    );
    assert_eq!(graph.unwrap().run.unwrap().nodes, [0, 1]);
}
