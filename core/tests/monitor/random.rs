//! Random formulas on random logs, against the direct evaluator. Its domain is the log's values and enough others.

use crate::{follow, host, read};
use fastrand::Rng;
use foltl_core::{Answer, Host, MonitorOptions, RunOptions, Subject, Verdict, Violation};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

const VARIABLES: [&str; 3] = ["x", "y", "z"];
const PAST: [&str; 6] = ["Y", "Z", "O", "H", "S", "T"];
const FUTURE: [&str; 8] = ["X", "wX", "F", "G", "U", "R", "W", "M"];
const BOUNDS: &[&str] =
    &["[0,0]", "[0,1]", "[0,3)", "[0,6]", "[1,1]", "[1,3]", "(0,2]", "[2,5]", "[0.5,1.5]", "[3,4]", "[1,*]", "(2,*)"];

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Open,
    Enumerated,
    Int,
    Real,
}

/// A clock so fast that `accepts` never has the spare second in which it would look for a run to display.
#[derive(Default)]
struct Hasty(Cell<f64>);

impl Host for Hasty {
    fn seconds(&self) -> f64 {
        self.0.replace(self.0.get() + 10.0)
    }
}

struct World {
    random: Rng,
    sort: Sort,
    /// How many values the log has.
    values: usize,
    operators: Vec<&'static str>,
    /// One of these follows most temporal operators.
    bounds: &'static [&'static str],
    /// The declaration of the clock, and its value at each step.
    clock: &'static str,
    times: Vec<f64>,
}

/// The events of each step, as in `r(1, 0)`.
type Log = Vec<Vec<String>>;

impl World {
    fn new(seed: u64, sort: Sort, with_future: bool) -> World {
        let operators = if with_future { [&PAST[..], &FUTURE[..]].concat() } else { PAST.to_vec() };
        World { random: Rng::with_seed(seed), sort, values: 3, operators, bounds: &[], clock: "", times: Vec::new() }
    }

    /// With bounds, and in turn without a clock, with a whole one and with a fractional one.
    fn timed(seed: u64, sort: Sort, with_future: bool) -> World {
        let clock = ["", "clock t", "clock t: Real"][seed as usize % 3];
        let mut world = World { bounds: BOUNDS, clock, ..World::new(seed, sort, with_future) };
        let (unit, mut time) = (if clock.ends_with("Real") { 0.5 } else { 1.0 }, 0.0);
        for _ in 0..200 {
            time += unit * [0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 4.0][world.random.usize(..7)];
            world.times.push(time);
        }
        world
    }

    fn with_bounds(&mut self, operator: &str) -> String {
        match operator {
            _ if self.bounds.is_empty() || self.random.u8(..5) == 0 => operator.into(),
            "X" | "wX" | "Y" | "Z" if self.random.bool() => format!("{operator}[{}]", self.random.u8(..4)),
            "!" | "&" | "|" | "->" | "<->" | "W" | "M" => operator.into(),
            _ => format!("{operator}{}", self.pick(self.bounds)),
        }
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.random.usize(..options.len())]
    }

    fn sort_name(&self) -> &'static str {
        ["D", "D", "Int", "Real"][self.sort as usize]
    }

    fn value(&self, index: usize) -> String {
        if self.sort_name() == "D" { format!("v{index}") } else { (index * index).to_string() }
    }

    fn declarations(&self) -> String {
        let sorts = ["sort D", "sort D = {v0, v1, v2}", "", ""][self.sort as usize];
        format!("{sorts} pred a, p({0}), q({0}), r({0}, {0}) {1}", self.sort_name(), self.clock)
    }

    fn atom(&mut self, scope: &[&str]) -> String {
        if scope.is_empty() {
            return "a".into();
        }
        let (first, second, number) = (self.pick(scope), self.pick(scope), self.random.usize(..5));
        let (order, equality) = (self.pick(&["<", "<=", "=", "!=", ">"]), self.pick(&["=", "!="]));
        match (self.random.u8(..12), self.sort_name() != "D") {
            (0, _) => "a".into(),
            (1 | 2, _) => format!("{first} {equality} {second}"),
            (3, true) => format!("{first} {order} {number}"),
            (4, true) => format!("2 * {first} {order} {second} + {number}"),
            (5, true) => format!("p({first} + 1)"),
            (6..=8, _) => format!("r({first}, {second})"),
            _ => format!("{}({first})", self.pick(&["p", "q"])),
        }
    }

    fn formula(&mut self, depth: usize, scope: &[&'static str]) -> String {
        let operator = match self.random.u8(..10) {
            _ if depth == 0 => return self.atom(scope),
            choice if choice < 2 || scope.is_empty() => {
                let (quantifier, variable) = (self.pick(&["forall", "exists"]), self.pick(&VARIABLES));
                let body = self.formula(depth - 1, &[scope, &[variable]].concat());
                return format!("({quantifier} {variable}: {} . {body})", self.sort_name());
            }
            2..=5 => self.pick(&["!", "&", "&", "|", "->", "<->"]),
            _ => self.pick(&self.operators.clone()),
        };
        let (last, other_depth) = (self.formula(depth - 1, scope), self.random.usize(..depth));
        let written = self.with_bounds(operator);
        match operator {
            "&" | "|" | "->" | "<->" | "S" | "T" | "U" | "R" | "W" | "M" => {
                format!("({} {written} {last})", self.formula(other_depth, scope))
            }
            _ => format!("({written} {last})"),
        }
    }

    fn log(&mut self, steps: usize) -> Log {
        let event = |world: &mut World| {
            let [first, second] = [(); 2].map(|()| world.random.usize(..world.values)).map(|index| world.value(index));
            match world.pick(&["a", "p", "p", "q", "q", "r", "r"]) {
                "a" => "a".into(),
                "r" => format!("r({first}, {second})"),
                name => format!("{name}({first})"),
            }
        };
        (0..steps).map(|_| (0..self.random.usize(..4)).map(|_| event(self)).collect()).collect()
    }

    /// `None` if the formula is refused, which only one with an order may be.
    fn monitored(&self, formula: &str, log: &Log) -> Option<(Vec<Violation>, foltl_core::Monitor)> {
        let document = read(&format!("{} formula it = {formula}", self.declarations()));
        let mut monitor = match document.monitor(&Subject::Named("it".into()), &MonitorOptions::default()) {
            Err(_) if self.sort_name() != "D" => return None,
            other => other.unwrap_or_else(|error| panic!("{formula}: {error:?}")),
        };
        let line = |(step, events): (usize, &Vec<String>)| {
            format!("@{} {}\n", self.times.get(step).unwrap_or(&0.0), events.join(" "))
        };
        let text: String = log.iter().enumerate().map(line).collect();
        Some((follow(&mut monitor, text.as_bytes(), 64).unwrap(), monitor))
    }

    /// Whether each formula has the claimed truth at its step. The domain's elements are constants too,
    /// and `u0` to `u2` are unseen.
    fn confirms(&self, claims: impl Iterator<Item = (String, usize, bool)>, log: &Log) -> bool {
        let mut source = self.declarations();
        let mut word = String::new();
        if self.sort == Sort::Open {
            let names: Vec<String> =
                (0..self.values).map(|it| self.value(it)).chain((0..3).map(|it| format!("u{it}"))).collect();
            let meanings: Vec<String> = names.iter().map(|name| format!("{name} = {name}")).collect();
            source += &format!(" rigid const {}: D", names.join(", "));
            word += &format!("domain D = {{{}}} rigid {}", names.join(", "), meanings.join(", "));
        }
        for (step, events) in log.iter().enumerate() {
            let time = (!self.clock.is_empty()).then(|| format!("t = {}", self.times[step]));
            word += &format!(" step {}", events.iter().cloned().chain(time).collect::<Vec<_>>().join(", "));
        }
        source += &format!(" word w {{ {word} }}");
        let claim = |(formula, step, truth)| format!("{}(({formula}) <-> {truth})", "X ".repeat(step));
        source += &format!(" check accepts({}, w)", claims.map(claim).collect::<Vec<_>>().join(" & "));
        let (mut options, hasty) = (RunOptions::default(), Rc::new(Hasty::default()));
        options.timeout = 1e15;
        let host = if self.sort_name() == "D" { hasty } else { host() };
        read(&source).run(0, &options, host).unwrap().answer == Answer::Yes
    }

    /// Whether the formula could be monitored.
    fn compare_steps(&mut self, depth: usize, steps: usize) -> bool {
        let scope = &VARIABLES[..self.random.usize(..3)];
        let binders: String = scope.iter().map(|name| format!("forall {name}: {} . ", self.sort_name())).collect();
        let (formula, log) = (format!("{binders}{}", self.formula(depth, scope)), self.log(steps));
        let Some((violations, _)) = self.monitored(&format!("G ({formula})"), &log) else { return false };
        let claims = (0..steps).map(|step| (formula.clone(), step, violations.iter().all(|it| it.step != step)));
        assert!(self.confirms(claims, &log), "{formula} on {log:?}: {violations:?}");
        true
    }
}

#[test]
fn steps_agree_over_infinite_and_enumerated_sorts() {
    for seed in 0..1200 {
        let sort = if seed % 4 == 3 { Sort::Enumerated } else { Sort::Open };
        assert!(World::new(seed, sort, seed % 3 == 0).compare_steps(3 + seed as usize % 4, 6));
    }
}

#[test]
fn steps_agree_over_the_numbers() {
    let sort = |seed: u64| if seed.is_multiple_of(3) { Sort::Real } else { Sort::Int };
    let accepted = (0..120).filter(|&seed| World::new(seed, sort(seed), seed % 4 == 0).compare_steps(4, 3)).count();
    assert!(accepted > 100, "only {accepted} formulas could be monitored");
}

#[test]
fn steps_agree_on_timed_logs() {
    for seed in 0..900 {
        let sort = if seed % 5 == 4 { Sort::Enumerated } else { Sort::Open };
        assert!(World::timed(seed, sort, seed % 2 == 0).compare_steps(2 + seed as usize % 4, 10));
    }
    let accepted = (0..45).filter(|&seed| World::timed(seed, Sort::Int, seed % 2 == 0).compare_steps(3, 4)).count();
    assert!(accepted > 35, "only {accepted} formulas could be monitored");
}

/// Each operator by itself, with every kind of operand, on logs in which its window turns over many times.
#[test]
fn windows_agree_on_long_timed_logs() {
    let operands = ["p(x)", "!p(x)", "q(x)", "!q(x)", "(a | p(x))", "(!q(x) S p(x))", "(exists y: D . O r(y, x))"];
    for seed in 0..120 {
        let mut world = World::timed(seed, Sort::Open, true);
        let steps = if seed % 8 == 0 { 120 } else { 30 };
        if steps > 100 {
            (world.values, world.bounds) = (60, &["[0,40]", "[25,60]", "[30,*]"]);
        }
        let [left, right] = [(); 2].map(|()| world.pick(&operands));
        let (operator, bounds) = (world.pick(&["U", "U", "R", "S", "S", "T"]), world.pick(world.bounds));
        let (body, log) = (format!("({left} {operator}{bounds} {right})"), world.log(steps));
        let (violations, _) = world.monitored(&format!("G forall x: D . !{body}"), &log).unwrap();
        // A value that is not listed is like an unseen one only if it has not occurred.
        let claims = (0..world.values.min(6)).map(|index| world.value(index)).map(|value| {
            let at = |step: usize| {
                let rows = violations.iter().filter(|it| it.step == step).flat_map(|it| &it.bindings);
                let listed: Vec<Option<&str>> = rows.map(|row| row["x"].as_deref()).collect();
                match (listed.contains(&Some(&value)), listed.contains(&None)) {
                    (false, true) => "true".into(),
                    (is_listed, _) => format!("({body} <-> {is_listed})"),
                }
            };
            let all = (0..steps).rev().fold("true".to_string(), |later, step| format!("{} & wX ({later})", at(step)));
            (format!("let x = {value} in {all}"), 0, true)
        });
        assert!(world.confirms(claims, &log), "{body} at {:?} on {log:?}", world.times);
    }
}

#[test]
fn offenders_agree_on_short_and_on_long_logs() {
    for seed in 0..200 {
        let mut world = World::new(seed, Sort::Open, seed % 3 == 0);
        let (values, steps) = if seed % 25 == 0 { (40, 110) } else { (3, 5) };
        world.values = values;
        let (left, right) = (world.formula(if values > 3 { 1 } else { 3 }, &["x"]), world.formula(1, &["x"]));
        let joint = world.pick(&["&", "|", "<->", "S"]);
        let body = format!("(((exists y: D . O r(x, y)) -> O {left}) {joint} (!q(x) S (O p(x) & {right})))");
        let log = world.log(steps);
        let (violations, _) = world.monitored(&format!("G forall x: D . {body}"), &log).unwrap();
        let step = world.random.usize(steps / 2..steps);
        let words: Vec<&str> =
            log[..=step].iter().flatten().flat_map(|event| event.split(['(', ' ', ',', ')'])).collect();
        let seen = (0..values).map(|index| world.value(index)).filter(|name| words.contains(&&**name));
        let mut names: Vec<Option<String>> = seen.map(Some).collect();
        names.push(None);
        let rows = violations.iter().filter(|it| it.step == step).flat_map(|it| &it.bindings);
        let listed: Vec<&Option<String>> = rows.map(|row| &row["x"]).collect();
        let is_x = |name: &Option<String>| format!("x = {}", name.as_deref().unwrap_or("u0"));
        let claims = [true, false].map(|offends| {
            let group = names.iter().filter(|name| listed.contains(name) == offends).map(is_x);
            let group = group.chain(["false".into()]).collect::<Vec<_>>().join(" | ");
            (format!("exists x: D . ({group}) & ({body} <-> {offends})"), step, false)
        });
        assert!(world.confirms(claims.into_iter(), &log), "{listed:?} at {step}: {body} on {log:?}");
    }
}

/// Wide relations span several levels of a tree, and their results are patched from step to step.
#[test]
fn wide_relations_agree_with_plain_sets() {
    let mut world = World::new(0, Sort::Open, false);
    world.values = 400;
    let log = world.log(1500);
    let (held, linked) = ("(!q(x) S p(x))", "(exists y . !p(x) S r(x, y))");
    // Each operator with the truth values of its operands that make it false.
    for (operator, faults) in
        [("->", &[[true, false]][..]), ("<->", &[[true, false], [false, true]]), ("-> !", &[[true, true]])]
    {
        let (violations, _) = world.monitored(&format!("forall x: D . {held} {operator} {linked}"), &log).unwrap();
        let (mut sets, mut violations) = ([BTreeSet::new(), BTreeSet::new()], violations.into_iter().peekable());
        for (step, events) in log.iter().enumerate() {
            let of = |name| events.iter().filter_map(move |event| event.strip_prefix(name)?.split([',', ')']).next());
            for (set, (ends, starts)) in sets.iter_mut().zip([("q(", "p("), ("p(", "r(")]) {
                of(ends).for_each(|value| _ = set.remove(value));
                set.extend(of(starts));
            }
            let offends = |value: &&str| faults.contains(&sets.each_ref().map(|set| set.contains(value)));
            let rows = violations.next_if(|it| it.step == step).map_or(Vec::new(), |it| it.bindings);
            let listed: BTreeSet<&str> = rows.iter().map(|row| row["x"].as_deref().unwrap()).collect();
            assert!(sets[0].union(&sets[1]).copied().filter(offends).eq(listed), "{operator} at {step}");
        }
    }
}

/// Intervals are changed in place, and the sets beneath one event's value are patched.
#[test]
fn intervals_and_queues_agree_with_plain_lists() {
    let (mut world, mut random) = (World::new(0, Sort::Int, false), Rng::with_seed(0));
    let covered = "(!(exists s . q(s) & s <= x & x < s + 4) S exists s . p(s) & s - 3 < x & x <= s + 2)";
    let events: Vec<(&str, i64)> = (0..1500).map(|_| (world.pick(&["p", "q", "r"]), random.i64(0..400))).collect();
    let text = |&(name, n): &(&str, i64)| vec![if name == "r" { format!("r({n}, 0)") } else { format!("{name}({n})") }];
    let steps =
        |formula: &str, log: Log| Vec::from_iter(world.monitored(formula, &log).unwrap().0.iter().map(|it| it.step));
    let is_uncovered = |&step: &usize| {
        let decides = |&&(name, s): &&(&str, i64)| matches!((name, events[step].1 - s), ("p", -2..=2) | ("q", 0..4));
        events[step].0 == "r" && events[..step].iter().rfind(decides).is_none_or(|event| event.0 == "q")
    };
    let reported = steps(&format!("forall x . r(x, 0) -> {covered}"), events.iter().map(text).collect());
    assert_eq!(reported, Vec::from_iter((0..events.len()).filter(is_uncovered)));

    // Of 100 values that enter in order, each leaves in its turn, but 70 leaves after 72.
    let exits = (0..70).chain([71, 72, 70]).chain(73..100).map(|n| ("q", n));
    let log = (0..100).map(|n| ("p", n)).chain(exits).map(|event| text(&event)).collect();
    assert_eq!(steps("forall x, y . q(y) & O (p(y) & Y O p(x)) -> Y O q(x)", log), [170, 171]);
}

#[test]
fn no_continuation_changes_a_verdict_for_good() {
    let mut settled = 0;
    for seed in 0..190 {
        let mut world = if seed < 150 {
            World::new(seed, Sort::Open, seed % 3 == 0)
        } else {
            World::timed(seed, Sort::Open, seed % 2 == 0)
        };
        let (formula, log) = (world.formula(4, &[]), world.log(3));
        let mut options = RunOptions::default();
        (options.timeout, options.smt) = (0.3, false);
        let outcome = world.monitored(&formula, &log).unwrap().1.outcome(&options, host());
        if matches!(outcome.verdict, Verdict::SatisfiedForGood | Verdict::ViolatedForGood) {
            settled += 1;
            (world.values, options.timeout) = (5, 0.0);
            for length in (0..60).map(|trial| 1 + trial % 5) {
                let longer = [log.clone(), world.log(length)].concat();
                let later = world.monitored(&formula, &longer).unwrap().1.outcome(&options, host());
                assert_eq!(later.holds, outcome.holds, "{formula} on {longer:?}");
            }
        }
    }
    assert!(settled > 10);
}
