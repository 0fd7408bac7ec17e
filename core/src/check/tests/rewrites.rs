//! Each rewrite against the direct evaluator.

use super::random::{self, Grammar};
use super::semantics::{sample, truths};
use super::{seeds, unlimited};
use crate::automaton::has_successor;
use crate::certificate::first_flaw;
use crate::logic::{Args, Expr, Has, Map, Moment, Number, Op, Sort, Store, SymbolId};
use crate::model::{FINITE, Language, Word};
use crate::rewrite::{self, Grounder, Looks, make_monodic, nnf, non_monodic_parts, separate};
use crate::semantics::Judge;
use crate::solving::{Mbqi, Oracle};

/// Equalities under inner quantifiers, beside predicates of two arguments.
const NESTED: Grammar = Grammar {
    atoms: &["% = %", "% = %", "% != %", "a(%)", "link(%, %)", "link(%, k)"],
    across_time: 3,
    ..random::GENERAL
};

const DIVISION: Grammar = Grammar {
    atoms: &[
        "x mod -3 = y",
        "x div -2 = n",
        "(x - n) mod 0 < y div 0",
        "x div y = n mod x",
        "-x mod 2 = ite(p, 1, y div -1)",
    ],
    ..random::ARITHMETIC
};

/// `rewrite` gets a formula in negation normal form. Some of them must change.
fn keeps_the_meaning(grammar: Grammar, temporal: bool, mut rewrite: impl FnMut(&mut Store, Expr) -> Expr) {
    let mut changed = 0;
    for mut rng in seeds(400) {
        let (mut store, formula, words) = sample(grammar, temporal, &mut rng);
        let normal = nnf(&mut store, formula);
        let rewritten = rewrite(&mut store, normal);
        changed += usize::from(rewritten != normal);
        assert_equivalent(&mut store, formula, rewritten, &words);
    }
    assert!(changed >= 10, "only {changed} formulas changed");
}

fn assert_equivalent(store: &mut Store, before: Expr, after: Expr, words: &[Word]) {
    for word in words {
        let (expected, found) = (truths(store, before, word), truths(store, after, word));
        assert_eq!(expected, found, "{}\n{}\n{word:?}", store.print(before), store.print(after));
    }
}

#[test]
fn negation() {
    for negate in [rewrite::negate, rewrite::negate_skeleton] {
        keeps_the_meaning(NESTED, true, |store, formula| {
            let negation = negate(store, formula);
            store.not(negation)
        });
    }
}

#[test]
fn temporal_laws() {
    keeps_the_meaning(random::PROPOSITIONAL, true, |store, formula| rewrite::simplify_finite(store, formula, FINITE));
    keeps_the_meaning(NESTED, true, |store, formula| rewrite::simplify_finite(store, formula, FINITE));
    keeps_the_meaning(NESTED, true, rewrite::quantifiers_into_time);
}

#[test]
fn factoring_and_tidying() {
    keeps_the_meaning(random::PROPOSITIONAL, false, rewrite::factor);
    keeps_the_meaning(NESTED, false, rewrite::as_implications);
    let atoms = &[
        "x + -1 * y < 1",
        "0 - x > -1",
        "2 * x - n >= 1",
        "-x - y <= -1",
        "x * y = n + 1",
        "3 - x / 2 < y",
        "1 > x - x",
    ];
    keeps_the_meaning(Grammar { atoms, ..random::ARITHMETIC }, false, rewrite::tidy_comparisons);
}

#[test]
fn positive_divisors() {
    keeps_the_meaning(DIVISION, false, rewrite::positive_divisors);
}

#[test]
fn pushing_quantifiers_makes_sentences_monodic() {
    let mut mended = 0;
    let unary = Grammar { across_time: 3, atoms: &["a(%)", "b(%)", "r(%)", "% = %"], ..random::MONODIC };
    for grammar in [unary, NESTED] {
        keeps_the_meaning(grammar, true, |store, formula| {
            let pushed = make_monodic(store, formula, &unlimited()).unwrap();
            let is_monodic = |formula| non_monodic_parts(store, formula).is_empty();
            mended += usize::from(is_monodic(pushed) && !is_monodic(formula));
            pushed
        });
    }
    assert!(mended > 20, "{mended}");
}

#[test]
fn monadic_sentences_with_equality_separate_into_epr() {
    keeps_the_meaning(random::FINITE_CONTROL, false, |store, formula| {
        let separated = separate(store, formula, true, &unlimited()).unwrap();
        assert!(rewrite::is_epr(store, separated), "{}", store.print(formula));
        separated
    });
}

#[test]
fn counting_leaves_inner_quantifiers_alone() {
    let stuck = &["exists w: D . w = % & forall v: D . link(w, v)", "% != %", "% = %", "a(%)"];
    for grammar in [NESTED, Grammar { atoms: stuck, ..NESTED }] {
        keeps_the_meaning(grammar, false, |store, formula| separate(store, formula, true, &unlimited()).unwrap());
    }
}

#[test]
fn lifting_conditions() {
    let declarations = "sort D  pred p, q, a(D), link(D, D)  rigid const c: D  const k: D, i, j: Int";
    let atoms = &[
        "ite(p, i, 1) = j",
        "ite(!a(%), 0, ite(a($), i, j)) < ite(q, 1, i)",
        "ite(ite(p, i, j) > 0, 1, 2) = i",
        "link(ite(q, %, k), ite(forall x: D . link(x, %), c, %))",
        "q",
    ];
    for mut rng in seeds(300) {
        let (mut store, formula, words) = sample(Grammar { declarations, atoms, ..NESTED }, false, &mut rng);
        // As a complement does, put quantified formulas in the place of `p` and `a`.
        let link = store.symbols(&[formula]).into_iter().find(|&it| store.symbol(it).args.len() == 1);
        let formula = store.replace_apps(formula, |store, slot, args| {
            let (a, name) = (link?, store.symbol(slot.symbol).name.clone());
            let sort = store.symbol(a).args[0];
            let var = store.fresh_var(sort);
            let (bound, holds) = (store.var(var), store.app_to_vars(a, Moment::Now, &[var]));
            let differs = args.first().map_or(Expr::TRUE, |&arg| store.compare(crate::logic::Compare::Ne, arg, bound));
            let body = store.and([holds, differs]);
            matches!(&*name, "p" | "a").then(|| store.quantify(false, &[var], body))
        });
        let lifted = rewrite::lift_conditions(&mut store, formula, &unlimited()).unwrap();
        let hides_one = |node: &Expr| {
            store.is_atom(*node) && store.has(*node, Has::QUANTIFIER)
                || store.op(*node) == Op::Ite && !store.sort(*node).is_number()
        };
        assert!(!store.nodes_under(&[lifted]).iter().any(hides_one), "{}", store.print(lifted));
        assert_equivalent(&mut store, formula, lifted, &words);
    }
}

/// The laws that the rewrite uses hold over any domain, so also over a few integers.
fn over_few_integers(store: &mut Store, formula: Expr) -> Expr {
    store.rewrite(
        formula,
        |_, _| true,
        |store, expr, args| match store.op(expr).bound_var() {
            Some(var) if store.var_sort(var) == Sort::INT => {
                let values: Args = (-1..3).map(|value| store.number(Number::from_integer(value.into()))).collect();
                let instances: Args = values.into_iter().map(|value| store.substitute(args[0], var, value)).collect();
                store.junction(if store.op(expr) == Op::Forall(var) { Op::And } else { Op::Or }, instances)
            }
            _ => store.remake(expr, args),
        },
    )
}

#[test]
fn restoring_equivalences() {
    let atoms = &[
        "forall v: Int . t(v) <-> v > x | p",
        "forall v: Int . (!t(v) <-> v = y) & (v < x | t(v))",
        "forall v: Int . forall w: Int . (t(v) | w < v) & (!t(v) | w > v)",
        "exists v: Int . t(v) <-> t(x) & v != 0",
    ];
    let (grammar, mut restored) =
        (Grammar { declarations: "pred p, t(Int)  const x, y: Int", atoms, ..random::ARITHMETIC }, 0);
    for mut rng in seeds(200) {
        let (mut store, formula, words) = sample(grammar, false, &mut rng);
        let normal = nnf(&mut store, formula);
        let rewritten = rewrite::restore_equivalences(&mut store, normal);
        restored += usize::from(store.nodes_under(&[rewritten]).iter().any(|&node| store.op(node) == Op::Iff));
        let [before, after] = [formula, rewritten].map(|formula| over_few_integers(&mut store, formula));
        assert_equivalent(&mut store, before, after, &words);
    }
    assert!(restored > 20, "{restored}");
}

#[test]
fn grounding_keeps_the_meaning_once_its_pieces_are_lifted() {
    for (mut rng, grammar) in seeds(200).zip([random::GENERAL, random::ENUMERATED].into_iter().cycle()) {
        let atoms = if grammar.constants.contains(&"one") { &["a($)", "a(f($))", "$ = f(f($))"] } else { NESTED.atoms };
        let (mut store, formula, words) = sample(Grammar { atoms, ..grammar }, false, &mut rng);
        for word in words.iter().step_by(6) {
            let mut grounder = Grounder::new(word.sizes.clone());
            let ground = grounder.sentence(&mut store, formula, &unlimited()).unwrap();
            assert!(!store.has(ground, Has::TERM));
            let lifted = grounder.lift(&mut store, ground);
            assert_equivalent(&mut store, formula, lifted, std::slice::from_ref(word));
        }
    }
}

/// Whether some values of the rigid `constants` make `formula` true at the first step.
fn holds_for_some(store: &mut Store, formula: Expr, constants: &[SymbolId], word: &Word) -> bool {
    let Some((&constant, others)) = constants.split_first() else { return truths(store, formula, word)[0] };
    word.domain(store, store.symbol(constant).result).unwrap().into_iter().any(|element| {
        let mut word = word.clone();
        word.rigid.set(constant, &[], element);
        holds_for_some(store, formula, others, &word)
    })
}

#[test]
fn skolem_constants_keep_the_words() {
    let mut named = 0;
    for mut rng in seeds(400) {
        let (mut store, formula, mut words) = sample(NESTED, true, &mut rng);
        if rng.bool() {
            words.iter_mut().for_each(|word| word.loop_start = Some(rng.usize(..word.steps.len())));
        }
        let (normal, mut constants) = (nnf(&mut store, formula), Vec::new());
        let skolemize = if rng.bool() { rewrite::skolemize } else { rewrite::skolemize_across_time };
        let skolemized = skolemize(&mut store, normal, &mut constants, &unlimited()).unwrap();
        named += usize::from(!constants.is_empty());
        for word in words.iter().step_by(3).take_while(|_| constants.len() < 4) {
            let holds = holds_for_some(&mut store, skolemized, &constants, word);
            assert_eq!(holds, truths(&mut store, formula, word)[0], "{}", store.print(formula));
        }
    }
    assert!(named > 10, "{named}");
}

/// Past the ends of the word the constants may have any value, so the guards must not look at them there.
#[test]
fn looks_become_constants_of_the_state() {
    for mut rng in seeds(300) {
        let (mut store, formula, words) = sample(random::ARITHMETIC, true, &mut rng);
        let mut looks = Looks::default();
        let plain = looks.eliminate(&mut store, formula);
        let plain = store.unprimed(plain);
        assert!(!store.has(plain, Has::LOOK));
        for mut word in words {
            for symbol in looks.state() {
                let meaning = store.symbol(symbol).stands_for.unwrap();
                let (constant, shift) = store.args(meaning).first().map_or((meaning, 1), |&earlier| (earlier, -1));
                let (constant, beyond) =
                    (store.as_slot(constant).unwrap().symbol, Number::from_integer(rng.i8(-1..3).into()));
                for step in 0..word.steps.len() {
                    let there =
                        step.checked_add_signed(shift).and_then(|there| word.steps.get(there)?.fact(constant, &[]));
                    word.steps[step].set(symbol, &[], there.unwrap_or(store.number(beyond.clone())));
                }
            }
            assert_equivalent(&mut store, formula, plain, &[word]);
        }
    }
}

#[test]
fn an_atom_of_one_polarity_never_hurts() {
    let atoms = &["p", "ite(q, x, y) = 0", "ite(!p, 1, 0) < x", "q", "q", "x < y"];
    let grammar = Grammar { declarations: "pred p, q  const x, y: Int", atoms, ..random::ARITHMETIC };
    let mut tried = 0;
    for mut rng in seeds(400) {
        let (mut store, formula, words) = sample(grammar, true, &mut rng);
        let mut polarities = Vec::from_iter(rewrite::polarities(&store, &[formula]));
        polarities.retain(|(slot, read)| read.positive != read.negative && store.symbol(slot.symbol).is_predicate());
        for (slot, read) in polarities {
            let best = store.replace_apps(formula, |_, own, _| (own == slot).then_some(Expr::truth(read.positive)));
            let never_hurts = store.implies(formula, best);
            assert_equivalent(&mut store, never_hurts, Expr::TRUE, &words);
            tried += 1;
        }
    }
    assert!(tried > 50, "{tried}");
}

/// Over a fixed domain, the oracle tells by grounding whether a successor exists.
#[test]
fn the_condition_for_a_successor_is_exact_and_its_strategy_verified() {
    let atoms = &["s'", "s", "m'(%)", "m'(%)", "m(%)", "h' = $", "a(h')", "a(%)", "% = $", "g'(%) = $", "m'(k)"];
    let mut eliminated = 0;
    for mut rng in seeds(300) {
        let trans = Grammar { atoms, ..random::GENERAL }.formula(&mut rng, 2, &[], true, false);
        let state = "pred s, m(D)  const h: D  fun g(D): D";
        let source = format!("{} automaton A {{ {state}  trans {trans} }}", random::GENERAL.declarations);
        let document = super::read(&source);
        let Language::Written(written) = &*document.named["A"].language else { unreachable!() };
        let (mut store, automaton, budget) = (document.store.clone(), &written.automaton, unlimited().without_smt());
        let Ok(exists) = has_successor(&mut store, automaton, &budget) else { continue };
        eliminated += 1;
        let obligation = exists.obligation(&mut store, "it fails").unwrap();
        assert_eq!(first_flaw(&mut store, &[obligation], &budget.part(5.0)), Ok(None), "{source}");
        let symbols = [&document.symbols[..], &automaton.state].concat();
        for word in super::brute_force::words(&mut store, &symbols, 2, 1, 6, &mut rng) {
            let known = store.replace_apps(automaton.trans, |store, slot, args| {
                let value = |store: &mut Store| {
                    word.at(store, slot.symbol, 0)
                        .apply(store, slot.symbol, args, |store| store.element(store.symbol(slot.symbol).result, 0))
                };
                (slot.moment == Moment::Now).then(|| value(store))
            });
            let successor = Oracle::default().satisfy_over(&mut store, known, word.sizes.clone(), &budget).unwrap();
            assert_eq!(truths(&mut store, exists.premise, &word), [successor.is_some()], "{source}\n{word:?}");
        }
    }
    assert!(eliminated > 150, "{eliminated}");
}

/// A model must pass the evaluator, and a refuted sentence must be false in every word of the sample.
#[test]
fn instantiation_agrees_with_the_evaluator() {
    let with_functions = Grammar { atoms: &["a(f($))", "f($) = $", "% = $", "link(%, f(%))", "a(%)"], ..NESTED };
    let enumerated = Grammar { atoms: &["a($)", "a(f($))", "$ = f($)", "k != $"], ..random::ENUMERATED };
    let mut answers = Map::<bool, usize>::default();
    for (mut rng, grammar) in seeds(600).zip([NESTED, with_functions, enumerated].into_iter().cycle()) {
        let parts: Vec<String> = (0..4).map(|_| grammar.formula(&mut rng, 2, &[], true, false)).collect();
        let document = super::read(&format!("{} formula all = {}", grammar.declarations, parts.join(" & ")));
        let Language::Formula(sentence) = *document.named["all"].language else { unreachable!() };
        let (mut store, mut mbqi) = (document.store.clone(), Mbqi::default());
        let placed = store.at_step(sentence, 0);
        let result = mbqi.solve(&mut store, &[placed], &unlimited().part(0.2));
        assert!(result.is_ok() || rewrite::unstratified(&store, &[placed]).is_some(), "{}", store.print(sentence));
        let Ok(has_model) = result else { continue };
        *answers.entry(has_model).or_default() += 1;
        let mut words = [1, 2, 3]
            .map(|size| super::brute_force::words(&mut store, &document.symbols, size, 1, 40, &mut rng))
            .concat();
        if has_model {
            words = vec![mbqi.model(&mut store).with_length(1)];
            words[0].fill_in(&mut store, &document.symbols);
        }
        for word in &words {
            let holds = Judge::new(&mut store, &mut Oracle::default(), &unlimited(), word).holds(sentence, 0..1, 0);
            assert_eq!(holds, Ok(has_model), "{}\n{word:?}", store.print(sentence));
        }
    }
    assert!(answers[&true] > 200 && answers[&false] > 60, "{answers:?}");
}
