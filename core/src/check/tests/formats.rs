//! Standard files: our own VMT-LIB reads back with the same answer, and Horn clauses get z3's.

use super::native::NativeHost;
use super::random::{self, AUTOMATA_SIGNATURE, pick};
use super::{options, read, seeds, ticking};
use crate::{Answer, Format, Host, Subject};
use fastrand::Rng;
use std::rc::Rc;

/// Both answers must be common, and none may differ from what is expected.
#[derive(Default)]
struct Tally {
    safe: u64,
    broken: u64,
    cases: u64,
}

impl Tally {
    fn compare(&mut self, file: &str, is_safe: bool, smt: bool) {
        // z3 takes real time, which the ticking clock would never see pass.
        let host: Rc<dyn Host> = if smt { Rc::new(NativeHost::from_env()) } else { ticking() };
        let document = read(file);
        let answer = document.run(0, &options(if smt { 3.0 } else { 0.3 }, smt), host).unwrap().answer;
        let wrong = if is_safe { Answer::No } else { Answer::Yes };
        assert_ne!(answer, wrong, "{file}\n{}", document.translation().unwrap());
        self.safe += u64::from(answer == Answer::Yes);
        self.broken += u64::from(answer == Answer::No);
        self.cases += 1;
    }

    fn is_mixed(&self) {
        let Tally { safe, broken, cases } = *self;
        assert!(safe.min(broken) * 10 > cases, "{safe} safe and {broken} unsafe of {cases}");
    }
}

fn exports_read_back(document: impl Fn(&mut Rng) -> String, smt: bool, cases: u64) {
    let mut tally = Tally::default();
    for mut rng in seeds(cases) {
        let document = read(&document(&mut rng));
        let host: Rc<dyn Host> = if smt { Rc::new(NativeHost::from_env()) } else { ticking() };
        let answer = document.run(0, &options(1.0, smt), host).unwrap().answer;
        let file = document.show(&Subject::Sought { check: 0 }, Format::Vmt, &options(60.0, false), ticking());
        if answer != Answer::Unknown {
            tally.compare(&file.unwrap(), answer == Answer::No, smt);
        }
    }
    tally.is_mixed();
}

#[test]
fn exported_formulas_read_back() {
    exports_read_back(|rng| random::PROPOSITIONAL.document(rng), false, 150);
    exports_read_back(|rng| random::ENUMERATED.document(rng), false, 30);
}

#[test]
fn exported_first_order_formulas_read_back() {
    exports_read_back(|rng| random::MONODIC.document(rng), false, 40);
}

#[test]
fn exported_arithmetic_reads_back() {
    exports_read_back(|rng| random::ARITHMETIC.document(rng), true, 30);
}

#[test]
fn exported_automata_read_back() {
    let document = |rng: &mut Rng| {
        let automata = ["A", "B"].map(|name| random::automaton(rng, name, true)).concat();
        format!("{AUTOMATA_SIGNATURE}\n{automata}check sat(inter(A, {}))", random::language(rng, 1, false))
    };
    exports_read_back(document, false, 60);
}

fn number(rng: &mut Rng, depth: usize) -> String {
    let sub = |rng: &mut Rng| number(rng, depth - 1);
    match rng.u8(..if depth == 0 { 1 } else { 12 }) {
        0..=5 => pick(rng, &["x", "y", "|y|", "z", "x", "0", "1", "2", "(- 1)"]).into(),
        6 | 7 => format!("({} {} {} {})", pick(rng, &["+", "-"]), sub(rng), sub(rng), pick(rng, &["", "1", "x"])),
        8 => format!("({} {})", pick(rng, &["-", "abs", "* 2", "twice"]), sub(rng)),
        9 => format!("({} {} {})", pick(rng, &["div", "mod"]), sub(rng), pick(rng, &["2", "3", "(- 2)"])),
        10 => format!("(ite {} {} {})", truth(rng, depth - 1), sub(rng), sub(rng)),
        _ => format!("(let ((x {}) (y x)) {})", sub(rng), sub(rng)),
    }
}

fn truth(rng: &mut Rng, depth: usize) -> String {
    let sub = |rng: &mut Rng| truth(rng, depth - 1);
    match rng.u8(..if depth == 0 { 6 } else { 13 }) {
        0 => pick(rng, &["b", "c", "(not b)"]).into(),
        1..=5 => {
            let operands: Vec<String> = (0..[2, 2, 2, 3][rng.usize(..4)]).map(|_| number(rng, depth.min(1))).collect();
            format!("({} {})", pick(rng, &["=", "=", "<", "<=", ">", ">=", "distinct"]), operands.join(" "))
        }
        6..=10 => {
            let operands: Vec<String> = (0..rng.usize(2..4)).map(|_| sub(rng)).collect();
            format!("({} {})", pick(rng, &["and", "or", "=>", "xor", "=", "distinct"]), operands.join(" "))
        }
        11 => format!("(ite {} {} {})", sub(rng), sub(rng), sub(rng)),
        _ => format!("(let ((b {}) (c b)) {})", sub(rng), sub(rng)),
    }
}

fn atom(rng: &mut Rng) -> String {
    let argument = |rng: &mut Rng| if rng.u8(..4) == 0 { number(rng, 1) } else { pick(rng, &["x", "y", "z"]).into() };
    match rng.u8(..7) {
        0 => "r".into(),
        1 | 2 => format!("(q {} {})", pick(rng, &["b", "c", "true", "(< x y)"]), argument(rng)),
        _ => format!("(p {} {})", argument(rng), argument(rng)),
    }
}

/// The variables are bounded, so that z3 always ends.
fn horn_clauses(rng: &mut Rng) -> String {
    let mut file =
        "(set-logic HORN) (declare-fun p (Int Int) Bool) (declare-fun q (Bool Int) Bool) (declare-fun r () Bool)\n\
        (define-fun twice ((y Int)) Int (+ y y))\n"
            .to_string();
    let (facts, rules, queries) = (rng.usize(1..3), rng.usize(..4), rng.usize(1..3));
    for index in 0..facts + rules + queries {
        let constraint = format!("(<= 0 x 3) (<= 0 y 3) (<= (- 1) z 2) {}", truth(rng, 2));
        let clause = match rng.u8(..12) {
            _ if index < facts => format!("(=> (and {constraint}) {})", atom(rng)),
            0 if index < facts + rules => format!("(=> (or {} {}) {constraint} {})", atom(rng), atom(rng), atom(rng)),
            _ if index < facts + rules => format!("(=> (and {} {constraint}) {})", atom(rng), atom(rng)),
            0 => format!("(not (and {constraint} {}))", truth(rng, 0)),
            1..=4 => format!("(=> {} (not (and {constraint})))", atom(rng)),
            _ => format!("(=> (and {constraint} {}) false)", atom(rng)),
        };
        file += &format!("(assert (forall ((x Int) (y Int) (z Int) (b Bool) (c Bool)) {clause}))\n");
    }
    file + "(check-sat)\n"
}

#[test]
fn horn_clauses_get_the_answer_of_z3() {
    let mut tally = Tally::default();
    for mut rng in seeds(60) {
        let file = horn_clauses(&mut rng);
        let reply = NativeHost::from_env().open_solver().unwrap().run(&file, 10.0);
        match reply.as_deref().map(str::trim) {
            Ok(answer @ ("sat" | "unsat")) => tally.compare(&file, answer == "sat", true),
            other => assert!(!other.is_ok_and(|reply| reply.contains("error")), "{other:?}\n{file}"),
        }
    }
    tally.is_mixed();
}
