//! Random documents, as text.

use fastrand::Rng;

/// In an atom, `$` is a variable in scope or a constant, and `%` is a variable.
#[derive(Clone, Copy)]
pub struct Grammar {
    pub declarations: &'static str,
    pub atoms: &'static [&'static str],
    pub constants: &'static [&'static str],
    /// The most free variables that a temporal operator may have.
    pub across_time: usize,
    /// Whether the result must be `∃*∀*` in negation normal form.
    pub exists_forall: bool,
}

pub const PROPOSITIONAL: Grammar = Grammar {
    declarations: "pred p, q  rigid pred flag",
    atoms: &["p", "q", "p", "q", "flag"],
    constants: &[],
    across_time: 0,
    exists_forall: false,
};

pub const MONODIC: Grammar = Grammar {
    declarations: "sort D  pred p, a(D), b(D)  rigid pred r(D)  rigid const c: D  const k: D",
    atoms: &["a(%)", "b(%)", "a(%)", "b(%)", "a($)", "b($)", "r($)", "p"],
    constants: &["c", "k"],
    across_time: 1,
    exists_forall: false,
};

pub const FINITE_CONTROL: Grammar =
    Grammar { atoms: &["a($)", "a(%)", "b($)", "r($)", "$ = $", "% = %", "% != $", "p"], across_time: 0, ..MONODIC };

pub const RELATIONAL_LETTERS: Grammar = Grammar {
    declarations: "sort D  pred a(D), link(D, D)  rigid pred below(D, D)  rigid const c: D  const k: D",
    atoms: &["a($)", "link($, $)", "link(%, %)", "below(%, $)", "$ = %"],
    exists_forall: true,
    ..FINITE_CONTROL
};

pub const MONODIC_WITH_LINKS: Grammar =
    Grammar { atoms: &["a($)", "a(%)", "link($, %)", "link(%, %)"], across_time: 1, ..RELATIONAL_LETTERS };

pub const ENUMERATED: Grammar = Grammar {
    declarations: "sort D = {one, two, three}  pred a(D)  const k: D  rigid fun f(D): D",
    atoms: &["a($)", "a(f($))", "$ = $", "next(k) = $", "wprev(k) != f($)"],
    constants: &["one", "k"],
    across_time: 2,
    exists_forall: false,
};

pub const GENERAL: Grammar = Grammar {
    declarations: "sort D  pred a(D), link(D, D)  rigid const c: D  const k: D  fun f(D): D",
    atoms: &["a(%)", "a($)", "link(%, %)", "link($, %)", "% = $", "a(f($))", "wnext(k) = $"],
    across_time: 2,
    ..MONODIC
};

pub const ARITHMETIC: Grammar = Grammar {
    declarations: "pred p  const x, y: Int  rigid const n: Int",
    atoms: &[
        "x = 0",
        "x < y",
        "y <= n",
        "wnext(x) = x + 1",
        "next(y) > y",
        "wprev(x) = y",
        "prev(y) - x = 1",
        "x mod 2 = 1",
        "x / y = n",
        "p",
    ],
    ..PROPOSITIONAL
};

const UNARY: &[&str] = &["X", "wX", "F", "G", "G", "Y", "Z", "O", "H"];
const BINARY: &[&str] = &["U", "R", "W", "M", "S", "T"];

/// The variables in scope, each with whether it is universal in negation normal form.
type Scope<'a> = &'a [(String, bool)];

impl Grammar {
    /// A conjunction, so that about a third of them have no word.
    pub fn sentence(&self, rng: &mut Rng) -> String {
        let conjuncts: Vec<String> = (0..rng.usize(2..5)).map(|_| self.formula(rng, 4, &[], true, true)).collect();
        conjuncts.join(" & ")
    }

    pub fn document(&self, rng: &mut Rng) -> String {
        let axiom = if rng.u8(..6) == 0 && !self.atoms.iter().any(|atom| atom.contains("next")) {
            format!("axiom {}", self.formula(rng, 3, &[], true, false))
        } else {
            String::new()
        };
        format!("{}\n{axiom}\ncheck sat({})", self.declarations, self.sentence(rng))
    }

    pub fn formula(&self, rng: &mut Rng, depth: usize, scope: Scope, positive: bool, temporal: bool) -> String {
        if depth == 0 || rng.u8(..8) == 0 {
            return self.literal(rng, scope);
        }
        let sub = |rng: &mut Rng, scope: Scope, positive| self.formula(rng, depth - 1, scope, positive, temporal);
        // The variables of an `∃*∀*` sentence's surrogates are universal.
        let kept = scope.len().saturating_sub(self.across_time);
        let across: Vec<(String, bool)> = scope[kept..].iter().map(|(name, _)| (name.clone(), true)).collect();
        match rng.u8(..12) {
            0..=2 if !self.constants.is_empty() && scope.len() < 3 => {
                self.quantified(rng, depth, scope, positive, temporal)
            }
            0..=4 if temporal => format!("{} {}", pick(rng, UNARY), sub(rng, &across, positive)),
            5 if temporal => {
                format!("({} {} {})", sub(rng, &across, positive), pick(rng, BINARY), sub(rng, &across, positive))
            }
            6 => format!("!{}", sub(rng, scope, !positive)),
            7 => format!("({} -> {})", sub(rng, scope, !positive), sub(rng, scope, positive)),
            8 if !self.exists_forall => format!("({} <-> {})", sub(rng, scope, positive), sub(rng, scope, positive)),
            _ => format!("({} {} {})", sub(rng, scope, positive), pick(rng, &["&", "|"]), sub(rng, scope, positive)),
        }
    }

    fn quantified(&self, rng: &mut Rng, depth: usize, scope: Scope, positive: bool, temporal: bool) -> String {
        let universal = rng.bool() || (self.exists_forall && scope.iter().any(|&(_, universal)| universal));
        let name = pick(rng, &["x", "y", "z"]).to_string();
        let mut inner: Vec<(String, bool)> = scope.iter().filter(|(other, _)| *other != name).cloned().collect();
        inner.push((name.clone(), universal));
        let body = self.formula(rng, depth, &inner, positive, temporal);
        format!("({} {name}: D . {body})", if universal == positive { "forall" } else { "exists" })
    }

    fn literal(&self, rng: &mut Rng, scope: Scope) -> String {
        let variables: Vec<&str> = scope.iter().map(|(name, _)| name.as_str()).collect();
        let terms = [&variables[..], self.constants].concat();
        let sign = pick(rng, &["", "!"]);
        let fill = |(rng, c): (&mut Rng, char)| match c {
            '%' if !variables.is_empty() => pick(rng, &variables).to_string(),
            '%' | '$' => pick(rng, &terms).to_string(),
            _ => c.to_string(),
        };
        format!("{sign}({})", pick(rng, self.atoms).chars().map(|c| fill((rng, c))).collect::<String>())
    }
}

pub fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

pub const AUTOMATA_SIGNATURE: &str = "sort D  sort Level = {low, mid, high}  pred p, q, a(D)  rigid pred flag";

/// A block over [`AUTOMATA_SIGNATURE`], with rigid symbols in the word and in the state.
pub fn automaton(rng: &mut Rng, name: &str, finite_control: bool) -> String {
    type Atoms = &'static [&'static str];
    let kinds: [(&str, Atoms, Atoms); 4] = [
        (
            "pred s, t  rigid pred held",
            &["s", "t", "held", "flag"],
            &["s", "s'", "t'", "t", "held", "flag", "p", "p", "exists x: D . a(x) <-> s'"],
        ),
        (
            "const level: Level",
            &["level = low", "level = high", "flag"],
            &["level' = level", "level' = mid", "level = high", "p", "flag"],
        ),
        ("pred s", &["s", "flag"], &["s'", "s", "p", "flag"]),
        (
            "pred m(D)  rigid pred chosen(D)",
            &["exists x: D . m(x)", "forall x: D . m(x) | chosen(x)", "flag"],
            &["forall x: D . m'(x) <-> a(x)", "exists x: D . m(x) & !m'(x)", "forall x: D . chosen(x) <-> a(x)", "p"],
        ),
    ];
    let kind = rng.usize(..if finite_control { 3 } else { 4 });
    let (state, ends, steps) = kinds[kind];
    let condition =
        |rng: &mut Rng, atoms, depth| Grammar { atoms, ..PROPOSITIONAL }.formula(rng, depth, &[], true, false);
    let mut lines = vec![format!("init {}", condition(rng, ends, 1)), format!("accept {}", condition(rng, ends, 1))];
    if kind == 2 {
        lines.push(format!("start l0  final l{}", rng.u8(..3)));
        for _ in 0..rng.usize(2..5) {
            let action = pick(rng, &["", "", " on p", " on q"]);
            lines.push(format!("edge l{} -> l{}{action}: {}", rng.u8(..2), rng.u8(..3), condition(rng, steps, 1)));
        }
    } else {
        lines.push(format!("trans {}", condition(rng, steps, 2)));
    }
    format!("automaton {name} {{ {state}\n  {} }}\n", lines.join("\n  "))
}

/// An expression over the automata `A` and `B`.
pub fn language(rng: &mut Rng, depth: usize, with_complement: bool) -> String {
    let sub = |rng: &mut Rng| language(rng, depth - 1, with_complement);
    let formula = |rng: &mut Rng| Grammar { atoms: &["p", "flag"], ..PROPOSITIONAL }.formula(rng, 2, &[], true, true);
    match rng.u8(..if depth == 0 { 6 } else { 20 }) {
        0 | 1 => "A".into(),
        2 | 3 => "B".into(),
        4 => formula(rng),
        5 => format!("atend({})", formula(rng)),
        6..=9 if with_complement => format!("complement({})", sub(rng)),
        6..=12 => format!("star({})", sub(rng)),
        _ => format!("{}({}, {})", pick(rng, &["union", "inter", "concat", "concat"]), sub(rng), sub(rng)),
    }
}

/// A nondeterministic system `A` over the state `s` and `m(D)`, which reads `p`, `one` and `two`.
/// `extra` are further lines.
pub fn system(rng: &mut Rng, extra: &str) -> String {
    let condition = |rng: &mut Rng, atoms| Grammar { atoms, ..PROPOSITIONAL }.formula(rng, 1, &[], true, false);
    let mut lines = vec![format!("init {}", condition(rng, &["s", "m(one)", "forall x . m(x)"]))];
    for name in ["go", "stop"] {
        let old = &["s", "m(x)", "m(one)", "p", "x = two"];
        let changes = [
            format!("s := {}", condition(rng, old)),
            format!("require s' | {}", condition(rng, old)),
            format!("m(x) := {}", condition(rng, old)),
            format!("forall x . m(x) := {}  m(one) := {}", condition(rng, old), condition(rng, old)),
        ];
        let (of_s, of_m) = (&changes[rng.usize(..2)], &changes[rng.usize(2..4)]);
        lines.push(format!("action {name}(x: D) {{ require {}  {of_s}  {of_m} }}", condition(rng, old)));
    }
    format!("automaton A {{ pred s, m(D)\n  {}\n  {extra} }}", lines.join("\n  "))
}
