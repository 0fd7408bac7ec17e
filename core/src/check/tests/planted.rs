//! Problems that are built around a word, so that they are known to have one.
//!
//! A random word is drawn first, with a run for an automaton. Then random conditions are drawn, and each is kept in
//! the form that the direct evaluator finds true of them. No solver has a say in that.

use super::brute_force::words;
use super::random::pick;
use super::{read, unlimited};
use crate::Document;
use crate::budget::Limited;
use crate::logic::{Expr, Store};
use crate::model::{Language, Word, WordKind};
use crate::semantics::{Evaluator, Judge};
use fastrand::Rng;

/// In an atom, `%` is a variable over `D` and `$` any term of that sort; `#` is an integer.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    declarations: &'static str,
    atoms: &'static [&'static str],
    /// Atoms that look at other steps.
    looks: &'static [&'static str],
    /// Sentences with a quantifier over the numbers, each with one without that says the same.
    twins: &'static [(&'static str, &'static str)],
    /// An automaton's state, as its keyword and the rest of its declaration, and the atoms about it.
    state: &'static [(&'static str, &'static str)],
    state_atoms: &'static [&'static str],
    /// The steps of a deterministic automaton, with `?` for any sentence, and its initial condition.
    definitions: &'static str,
    start: &'static str,
}

pub const PROPOSITIONS: Vocabulary = Vocabulary {
    declarations: "pred p, q, go  rigid pred flag",
    atoms: &["p", "q", "flag"],
    looks: &[],
    twins: &[],
    state: &[("pred", "s"), ("pred", "t")],
    state_atoms: &["s", "t", "s'", "t'"],
    definitions: "(s' <-> ?) & (t' <-> ?)",
    start: "s & !t",
};

pub const EQUALITY: Vocabulary = Vocabulary {
    declarations: "sort D  pred p, go, a(D), link(D, D)  rigid pred r(D)  rigid const c: D  const k: D",
    atoms: &["a(%)", "a($)", "r($)", "% = %", "% = %", "% != $", "link(%, %)", "link($, %)", "p"],
    state: &[("pred", "s"), ("pred", "m(D)")],
    state_atoms: &["s", "s'", "m(%)", "m'(%)", "m($)"],
    definitions: "(s' <-> ?) & (forall x: D . m'(x) <-> (m(x) <-> a(x)) | ?)",
    start: "s & forall x: D . !m(x)",
    ..PROPOSITIONS
};

pub const FUNCTIONS: Vocabulary = Vocabulary {
    declarations: "sort D  sort E = {e0, e1, e2}  pred p, go, a(D), link(D, D)  rigid const c: D  const k: D, e: E
        fun f(D): D  rigid fun g(D): E",
    atoms: &["a(%)", "a(f($))", "f(%) = $", "% = $", "link(%, f(%))", "link($, %)", "g($) = e", "g(%) != e1", "p"],
    looks: &["wnext(k) = $", "prev(k) != f($)", "next(e) = g($)"],
    state: &[("const", "h: D"), ("pred", "m(D, D)")],
    state_atoms: &["h = $", "h' = f(h)", "a(h')", "m(%, $)", "m'(%, %)", "m(h, %)"],
    definitions: "h' = f(h) & (forall x, y: D . m'(x, y) <-> m(y, x) & ? | link(x, y))",
    start: "h = c & forall x, y: D . m(x, y) <-> x = y",
    ..PROPOSITIONS
};

pub const NUMBERS: Vocabulary = Vocabulary {
    declarations: "sort D  pred p, go, a(D), link(D, D)  rigid const c: D, n: Int  const k: D, i, j: Int, u: Real
        fun w(D): Int",
    atoms: &[
        "# = #",
        "# < #",
        "# + # <= 1",
        "# mod # = #",
        "# div # = #",
        "# mod -3 = #",
        "# div -2 >= #",
        "ite(p, #, #) = #",
        "ite(a($), 1, u) > #",
        "u < #",
        "u / # = #",
        "to_int(u) = #",
        "w($) > #",
        "link(%, %)",
        "p",
    ],
    looks: &["wnext(i) = i + #", "next(j) > j", "wprev(u) <= #"],
    twins: &[
        ("exists v: Int . i = v mod -3", "0 <= i & i < 3"),
        ("exists v: Int . i = v mod j", "j = 0 | 0 <= i & (i < j | i < -j)"),
        ("exists v: Int . i = v div j", "j != 0 | i = 0"),
        ("forall v: Int . j != -2 * v", "j mod 2 = 1"),
        ("forall v: Int . exists z: Int . z > v & z mod -2 = i", "i = 0 | i = 1"),
        ("exists v: Int . v = u", "to_int(u) = u"),
        ("exists v: Real . i < v & v < j", "i < j"),
        ("exists v: Int . i < v & v < j", "i + 1 < j"),
    ],
    state: &[("pred", "s"), ("const", "t: Int")],
    state_atoms: &["s", "s'", "t = #", "t' = t + #", "t' >= #", "t' mod -2 = #", "ite(s', t, #) < t'"],
    definitions: "(s' <-> ?) & t' = t + ite(s', 1, i) & j <= ite(s', 2, 1)",
    start: "s & t = n",
};

/// Unary predicates without equality, which the type abstraction decides.
pub const MONADIC: Vocabulary = Vocabulary {
    declarations: "sort D  pred p, go, a(D), b(D)  rigid pred r(D)  rigid const c: D  const k: D",
    atoms: &["a(%)", "b(%)", "a($)", "b($)", "r($)", "p"],
    ..EQUALITY
};

/// Without elements and quantifiers.
pub const ARITHMETIC: Vocabulary = Vocabulary {
    declarations: "pred p, go  rigid const n: Int  const i, j: Int",
    atoms: &["# = #", "# < #", "# + # <= 1", "# mod # = #", "# mod -3 = #", "# div 2 >= #", "ite(p, #, #) = #", "p"],
    looks: &["wnext(i) = i + #", "next(j) > j", "wprev(j) <= #"],
    twins: &[],
    ..NUMBERS
};

/// Conditions drawn for each purpose.
const DRAWS: usize = 8;

/// A formula, and the same without quantifiers over the numbers.
#[derive(Clone)]
struct Drawn {
    text: String,
    twin: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Temporal,
    Letter,
    Step,
    State,
}

/// How an automaton's steps are written.
enum Steps {
    Lines,
    Edges,
    Actions,
}

struct Drawer<'a> {
    vocabulary: Vocabulary,
    kind: Kind,
    rng: &'a mut Rng,
    /// Innermost last. A name may occur twice.
    scope: Vec<&'static str>,
}

impl Drawer<'_> {
    fn formula(&mut self, depth: usize) -> Drawn {
        let has_elements = self.vocabulary.declarations.starts_with("sort D");
        let (opening, infix) = match self.rng.u8(..14) {
            _ if depth == 0 => return self.atom(),
            0 => return self.atom(),
            1..=5 if has_elements && self.scope.len() < 4 => return self.quantified(depth),
            4..=7 if self.kind == Kind::Temporal => (pick(self.rng, &["X", "wX", "F", "G", "Y", "Z", "O", "H"]), ""),
            8 if self.kind == Kind::Temporal => ("", pick(self.rng, &["U", "R", "W", "M", "S", "T"])),
            9 => ("!", ""),
            _ => ("", pick(self.rng, &["&", "&", "|", "|", "->", "<->"])),
        };
        let left = self.formula(depth - 1);
        if infix.is_empty() {
            return left.map(|text| format!("{opening} {text}"));
        }
        let right = self.formula(depth - 1);
        Drawn {
            text: format!("({} {infix} {})", left.text, right.text),
            twin: format!("({} {infix} {})", left.twin, right.twin),
        }
    }

    fn quantified(&mut self, depth: usize) -> Drawn {
        let (quantifier, name) = (pick(self.rng, &["forall", "exists"]), pick(self.rng, &["x", "y", "z"]));
        self.scope.push(name);
        let body = self.formula(depth);
        self.scope.pop();
        body.map(|body| format!("({quantifier} {name}: D . {body})"))
    }

    fn atom(&mut self) -> Drawn {
        let Vocabulary { atoms, looks, twins, state_atoms, .. } = self.vocabulary;
        if self.kind != Kind::State && !twins.is_empty() && self.rng.u8(..12) == 0 {
            let (text, twin) = twins[self.rng.usize(..twins.len())];
            return Drawn { text: format!("({text})"), twin: format!("({twin})") };
        }
        let unprimed = || state_atoms.iter().copied().filter(|atom| !atom.contains('\'')).collect();
        let patterns: Vec<&str> = match self.kind {
            Kind::Temporal => [atoms, looks].concat(),
            Kind::Letter => atoms.to_vec(),
            Kind::Step => [atoms, state_atoms, state_atoms].concat(),
            Kind::State => unprimed(),
        };
        let (constants, integers): (&[&str], &[&str]) = if self.kind == Kind::State {
            (&["c"], &["n", "0", "1"])
        } else {
            (&["c", "k"], &["i", "j", "n", "-1", "2"])
        };
        let terms = [&self.scope[..], constants].concat();
        let pattern = pick(self.rng, &patterns);
        let fill = |c: char| match c {
            '%' if !self.scope.is_empty() => pick(self.rng, &self.scope).to_string(),
            '%' | '$' => pick(self.rng, &terms).to_string(),
            '#' => pick(self.rng, integers).to_string(),
            _ => c.to_string(),
        };
        let text = format!("({})", pattern.chars().map(fill).collect::<String>());
        Drawn { twin: text.clone(), text }
    }
}

impl Drawn {
    fn map(&self, change: impl Fn(&str) -> String) -> Drawn {
        Drawn { text: change(&self.text), twin: change(&self.twin) }
    }
}

/// A condition that was drawn, and its truth at each step of the word.
struct Judged {
    text: String,
    truths: Vec<bool>,
}

impl Judged {
    fn true_at(&self, step: usize) -> String {
        format!("{}({})", if self.truths[step] { "" } else { "!" }, self.text)
    }

    fn is_constant(&self) -> bool {
        self.truths.iter().all(|&truth| truth == self.truths[0])
    }
}

/// The word has one more step than the problem's, and holds the run too.
struct Planted {
    document: Document,
    store: Store,
    word: Word,
    /// The step that the last one repeats, if the problem is about infinite words.
    loop_start: Option<usize>,
}

impl Vocabulary {
    pub fn problem(self, kind: WordKind, rng: &mut Rng) -> String {
        let form = rng.u8(..5);
        let kinds = [Kind::Temporal, Kind::Letter, Kind::Step, Kind::State];
        let mut draw = |kind, depth| Drawer { vocabulary: self, kind, rng, scope: Vec::new() }.formula(depth);
        let drawn = kinds.map(|kind| Vec::from_iter((0..DRAWS).map(|_| draw(kind, 2 + usize::from(kind == kinds[0])))));
        let deterministic = self.deterministic(kind, &drawn[1], &drawn[3]);
        let mut planted = self.plant(&drawn.concat(), &deterministic.twin, kind, rng);
        let mut next = 0..;
        let [temporal, letter, step, state] =
            drawn.map(|drawn| drawn.into_iter().map(|it| planted.judge(it, next.next().unwrap())).collect::<Vec<_>>());

        let axioms = constants(&letter).into_iter().take(rng.usize(..2)).map(|axiom| format!("axiom {axiom}\n"));
        let mut conjuncts: Vec<String> = constants(&temporal).iter().map(|always| format!("G {always}")).collect();
        conjuncts.truncate(rng.usize(1..4));
        conjuncts.extend(temporal.iter().take(rng.usize(1..4)).map(|formula| formula.true_at(0)));
        let (axioms, formula): (String, _) = (axioms.collect(), conjuncts.join(" & "));
        let (automaton, language) = match form {
            0 => (String::new(), formula),
            1 => (self.automaton(&step, &state, planted.loop_start, Steps::Lines), "A".into()),
            2 => {
                (self.automaton(&step, &state, planted.loop_start, Steps::Edges), format!("inter(A, {})", conjuncts[0]))
            }
            3 => (self.automaton(&step, &state, planted.loop_start, Steps::Actions), "A".into()),
            _ => match planted.is_accepted() {
                Ok(true) => (deterministic.text, format!("inter(A, {formula})")),
                Ok(false) => (deterministic.text, format!("inter(complement(A), {formula})")),
                // A run that counts never repeats.
                Err(_) if kind == WordKind::Infinite => (String::new(), formula),
                Err(stop) => panic!("{stop}"),
            },
        };
        format!("words {} {}\n{axioms}{automaton}\ncheck sat({language})", kind.name(), self.declarations)
    }

    fn state_lines(self) -> String {
        self.state.iter().map(|(keyword, rest)| format!("{keyword} {rest}  ")).collect()
    }

    fn deterministic(self, kind: WordKind, letter: &[Drawn], state: &[Drawn]) -> Drawn {
        let block = |part: fn(&Drawn) -> &str| {
            let steps = letter.iter().fold(self.definitions.to_string(), |text, it| text.replacen('?', part(it), 1));
            let (guard, accept) = (part(&letter[DRAWS - 1]), part(&state[0]));
            let keyword = if kind == WordKind::Finite { "accept" } else { "recur" };
            let (lines, start) = (self.state_lines(), self.start);
            format!("automaton A {{ {lines} init {start}  trans {steps}  trans p | {guard}  {keyword} {accept} }}")
        };
        Drawn { text: block(|drawn| &drawn.text), twin: block(|drawn| &drawn.twin) }
    }

    /// One that has the planted run. Its lemmas may be false.
    fn automaton(self, step: &[Judged], state: &[Judged], loop_start: Option<usize>, steps: Steps) -> String {
        let length = step[0].truths.len();
        let mut lines: Vec<String> = constants(step).iter().map(|always| format!("trans {always}")).collect();
        lines.extend(state[..3].iter().map(|condition| format!("init {}", condition.true_at(0))));
        match loop_start {
            None => lines.extend(state[3..6].iter().map(|condition| format!("accept {}", condition.true_at(length)))),
            Some(start) => {
                let recurs = |condition: &Judged| condition.truths[start..].contains(&true);
                lines.push(format!("recur {}  recur {}", state[3].true_at(start), state[4].true_at(length - 1)));
                let fair = state.windows(2).filter(|pair| recurs(&pair[0]) || !recurs(&pair[1]));
                lines.extend(fair.take(2).map(|pair| format!("recur {} if {}", pair[0].text, pair[1].text)));
            }
        }
        let at = |index: usize| format!("{} & {}", step[index].true_at(index), step[DRAWS - 1 - index].true_at(index));
        // An edge or an action keeps what it does not prime.
        let atoms = self.state_atoms.iter().filter(|atom| atom.contains('\''));
        let frees = atoms
            .fold("true".to_string(), |text, atom| text + " | " + &atom.replace(['%', '$'], "c").replace('#', "0"));
        match steps {
            Steps::Lines => lines.push(format!("trans {}", (0..length).map(at).collect::<Vec<_>>().join(" | "))),
            Steps::Edges => {
                let last = loop_start.unwrap_or(length) % 3;
                let acceptance = if loop_start.is_some() { "recur at =" } else { "final" };
                lines.push(format!("trans {frees}  start l0  {acceptance} l{last}"));
                for index in 0..length {
                    let action = if index % 2 == 0 { " on go" } else { "" };
                    let target = if index + 1 == length { last } else { (index + 1) % 3 };
                    lines.push(format!("edge l{} -> l{target}{action}: {}", index % 3, at(index)));
                }
            }
            Steps::Actions => {
                let (parameter, guard) =
                    if self.declarations.starts_with("sort D") { ("(x: D)", "x = k") } else { ("", "true") };
                lines.extend((0..length).map(|index| {
                    format!("action act{index}{parameter} {{ require {frees}  require {guard} & {} }}", at(index))
                }));
            }
        }
        lines.extend((6..DRAWS).map(|index| format!("lemma l{index}: {}", state[index].true_at(0))));
        format!("automaton A {{ {}\n  {} }}", self.state_lines(), lines.join("\n  "))
    }

    /// The state is part of the letter here, and `s_after` stands for `s'`.
    fn plant(self, drawn: &[Drawn], automaton: &str, kind: WordKind, rng: &mut Rng) -> Planted {
        let after = |(keyword, rest): &(&str, &str)| format!("{keyword} {}_after{}  ", &rest[..1], &rest[1..]);
        let formula =
            |(index, it): (usize, &Drawn)| format!("formula f{index} = {}\n", it.twin.replace('\'', "_after"));
        let document = read(&format!(
            "words {} {} {} {}\n{}{automaton}",
            kind.name(),
            self.declarations,
            self.state_lines(),
            self.state.iter().map(after).collect::<String>(),
            drawn.iter().enumerate().map(formula).collect::<String>()
        ));
        let mut store = document.store.clone();
        let mut word = words(&mut store, &document.symbols, rng.usize(1..4), rng.usize(2..6), 1, rng).remove(0);
        let last = word.steps.len() - 1;
        let loop_start = (kind == WordKind::Infinite).then(|| rng.usize(..last));
        word.steps[last] = word.steps[loop_start.unwrap_or(last)].clone();
        let (now, after) = document.symbols[document.symbols.len() - 2 * self.state.len()..].split_at(self.state.len());
        for step in 1..word.steps.len() {
            word.steps[step - 1].retain(|symbol| !after.contains(&symbol));
            for ((symbol, args), value) in word.steps[step].facts.clone() {
                if let Some(index) = now.iter().position(|&own| own == symbol) {
                    word.steps[step - 1].set(after[index], &args, value);
                }
            }
        }
        Planted { document, store, word, loop_start }
    }
}

impl Planted {
    fn judge(&mut self, drawn: Drawn, index: usize) -> Judged {
        let Language::Formula(formula) = *self.document.named[index].language else { unreachable!() };
        // Only conditions on the state are read after the last letter.
        let word = if index < 3 * DRAWS { self.letters() } else { self.word.clone() };
        let row = Evaluator::new(&mut self.store, &word, 0..word.steps.len(), &unlimited()).row(formula, &[]).unwrap();
        Judged { text: drawn.text, truths: row.iter().map(|cell| cell.unwrap() == Expr::TRUE).collect() }
    }

    fn letters(&self) -> Word {
        Word { loop_start: self.loop_start, ..self.word.clone().with_length(self.word.steps.len() - 1) }
    }

    fn is_accepted(&mut self) -> Limited<bool> {
        let word = self.letters();
        let (mut oracle, budget) = (Default::default(), unlimited());
        Judge::new(&mut self.store, &mut oracle, &budget, &word).accepts(&self.document.named["A"].language)
    }
}

/// Those that have one truth value at all steps, each in the form that is true.
fn constants(conditions: &[Judged]) -> Vec<String> {
    conditions.iter().filter(|condition| condition.is_constant()).map(|condition| condition.true_at(0)).collect()
}
