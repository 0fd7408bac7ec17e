//! Monodic problems of any size, with their answers. Each family has a variant without a word.

pub struct Family {
    pub name: &'static str,
    pub sizes: &'static [usize],
    pub document: fn(usize) -> String,
}

pub const FAMILIES: [Family; 6] = [
    Family { name: "workflow", sizes: &[5, 10, 20, 40], document: |n| workflow(n, false) },
    Family { name: "workflow-cycle", sizes: &[5, 10, 20, 40], document: |n| workflow(n, true) },
    Family { name: "counters", sizes: &[2, 4, 6], document: |n| counters(n, false) },
    Family { name: "counters-gap", sizes: &[2, 4, 6], document: |n| counters(n, true) },
    Family { name: "newcomers", sizes: &[5, 20, 50], document: |n| newcomers(n, false) },
    Family { name: "newcomers-closed", sizes: &[5, 20, 50], document: |n| newcomers(n, true) },
];

fn document(predicates: &[String], parts: &[String], has_word: bool) -> String {
    let (predicates, body) = (predicates.join("(D), "), parts.join(")\n  & ("));
    format!("sort D\npred {predicates}(D)\ncheck sat(({body})) expect {}\n", if has_word { "yes" } else { "no" })
}

/// Every order goes through `n` stages, one at a time. In a cycle it can never finish.
fn workflow(n: usize, is_cyclic: bool) -> String {
    let stages: Vec<String> = (0..n).map(|i| format!("stage{i}")).collect();
    let moves = if is_cyclic { n } else { n - 1 };
    let pairs = || (0..moves).map(|i| (&stages[i], &stages[(i + 1) % n]));
    let mut parts: Vec<String> = pairs().map(|(a, b)| format!("G (forall x: D . {a}(x) -> F {b}(x))")).collect();
    parts.extend(pairs().map(|(a, b)| format!("G (forall x: D . !({a}(x) & {b}(x)))")));
    parts.push("exists x: D . stage0(x)".into());
    parts.push("X (exists x: D . stage0(x) & !Y stage0(x))".into());
    document(&stages, &parts, !is_cyclic)
}

/// Every element counts modulo 2ⁿ, and some element is at zero at each of 2ⁿ steps. That takes one element for each
/// value, so a gap among the starting values leaves no word.
fn counters(n: usize, has_gap: bool) -> String {
    let names: Vec<String> = (0..n).map(|i| format!("bit{i}")).collect();
    let bits: Vec<String> = names.iter().map(|name| format!("{name}(x)")).collect();
    let zero = format!("!{}", bits.join(" & !"));
    let (mut parts, mut carry) = (Vec::new(), String::from("true"));
    for bit in &bits {
        parts.push(format!("G (forall x: D . X true -> (X {bit} <-> !({bit} <-> {carry})))"));
        carry += &format!(" & {bit}");
    }
    parts.push(format!("G (exists x: D . {zero})"));
    parts.push(format!("exists x: D . {zero} & F ({})", bits.join(" & ")));
    if has_gap {
        parts.push(format!("forall x: D . !({})", bits.join(" & !")));
    }
    document(&names, &parts, !has_gap)
}

/// Someone new arrives at each of `n` steps and stays. The last cannot, if everyone is in before.
fn newcomers(n: usize, is_closed: bool) -> String {
    let mut parts = vec![
        "G (exists x: D . inside(x) & !Y inside(x))".into(),
        "G (forall x: D . inside(x) -> wX inside(x))".into(),
        "X ".repeat(n - 1) + "true",
    ];
    if is_closed {
        parts.push("F (X true & forall x: D . inside(x))".into());
    }
    document(&["inside".into()], &parts, !is_closed)
}
