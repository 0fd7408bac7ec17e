//! What SMT-LIB's terms mean.

use super::{is_safe, shown};

/// Whether `sentence` is true of every `x`, `y`, `b`, `c`, `e`, `f`, `g` and `r`.
fn is_valid(sentence: &str) -> bool {
    is_safe(&format!(
        "(declare-sort S 0) (define-sort N () Int) (declare-fun x () N) (declare-const y Int) (declare-const b Bool)
         (declare-const c Bool) (declare-const e S) (declare-fun f (Bool) Int) (declare-fun g (S) S)
         (declare-fun r (S S) Bool)
         (define-fun some ((x S)) Bool (exists ((y S)) (r x y)))
         (define-fun minus ((y Int) (x Int)) Int (- y x))
         (define-fun both ((c Bool) (b Bool)) Bool (and c (not b)))
         (define-fun .trans () Bool (! false :trans true))
         (define-fun .property () Bool (! {sentence} :invar-property 0))"
    ))
}

#[track_caller]
fn are_valid(sentences: &[&str]) {
    for sentence in sentences {
        assert!(is_valid(sentence), "{sentence}");
        assert!(!is_valid(&format!("(not {sentence})")), "{sentence}");
    }
}

#[test]
fn operators_chain_and_associate_as_the_standard_says() {
    are_valid(&[
        "(= (< 0 x y) (and (< 0 x) (< x y)))",
        "(= (= b c true) (and b c))",
        "(= (distinct x y 0) (and (not (= x y)) (not (= x 0)) (not (= y 0))))",
        "(not (distinct b c (> x 0)))",
        "(= (=> b c false) (not (and b c)))",
        "(= (xor b c true) (= b c))",
        "(= (- x y 1) (+ x (* (- 1) y) -1))",
        "(and (and) (not (or)) (= (+ x) (* x) x))",
        "(= (div 100 5 2) (/ 60 3 2.0) 10)",
        "(and (= (div (- 7) 2) (- 4)) (= (mod (- 7) (- 2)) 1) (= (to_int (- 0.5)) (- 1)))",
        "(and (>= (abs x) (- x)) (is_int (to_real x)) (not (is_int (+ x 0.5))))",
    ]);
}

#[test]
fn binders_are_parallel_and_capture_nothing() {
    are_valid(&[
        "(= (let ((x y) (y x)) (- x y)) (- y x))",
        "(= (let ((x (+ x 1))) (let ((x (* 2 x))) x)) (+ x x 2))",
        "(= (minus x y) (- x y))",
        "(= (both b c) (and b (not c)))",
        "(forall ((y S)) (= (some y) (exists ((z S)) (r y z))))",
        "(forall ((z S)) (let ((w z)) (= (forall ((z S)) (r w z)) (forall ((v S)) (r z v)))))",
        "(forall ((Z S) (z S)) (=> (forall ((v S) (w S)) (r v w)) (r Z z)))",
        "(let ((|1| 2) (|let| 3) (|a b| |x|)) (= (+ |1| 1 |a b|) (+ |let| x)))",
    ]);
    assert!(!is_valid("(forall ((Z S) (z S)) (= Z z))"));
}

#[test]
fn truth_values_can_be_arguments_and_variables() {
    are_valid(&[
        "(=> (= b c) (= (f b) (f c)))",
        "(or (= (f (> x 0)) (f true)) (= (f (> x 0)) (f false)))",
        "(forall ((u Bool)) (exists ((v Bool)) (distinct u v)))",
        "(= (exists ((u Bool)) (= (f u) x)) (or (= (f true) x) (= (f false) x)))",
    ]);
    assert!(!is_valid("(= (f b) (f c))"));
}

#[test]
fn ite_chooses_anything_by_any_condition() {
    are_valid(&[
        "(= (ite b c (> x 0)) (and (=> b c) (or b (> x 0))))",
        "(= (r (ite b e (g e)) e) (ite b (r e e) (r (g e) e)))",
        "(= (> (+ (ite (some e) 1 0) (ite (some (g e)) 1 0)) 1) (and (some e) (some (g e))))",
    ]);
}

#[test]
fn division_by_zero_is_some_function_of_the_dividend() {
    for sentence in ["(= (div x 0) 0)", "(= (mod 3 0) 3)", "(=> (= y 0) (= (/ 1 y) 0))", "(= (div 1 0) (mod 1 0))"] {
        assert!(!is_valid(sentence), "{sentence}");
    }
    are_valid(&["(=> (= x y) (= (div x 0) (div y 0)))", "(=> (= y 2) (= (div 7 y) 3))"]);
}

#[test]
fn any_name_can_be_shown() {
    let names =
        ["X", "U", "until", "init", "require", "system", "||", "|a}b|", "a.b", "a_b", "|é ﬁ|", "_1", "next", "part"];
    let each = |line: &dyn Fn(usize, &str) -> String| {
        names.iter().enumerate().map(|(index, name)| line(index, name)).collect::<String>()
    };
    let file = format!(
        "{} (define-fun i () Bool (! (and {}) :init true)) (define-fun s () Bool (! (and {}) :action X))
         (define-fun p () Bool (! (= (- U X) (- a_b a.b) 1) :invar-property 0))",
        each(&|i, name| format!(
            "(declare-const {name} Int) (declare-const n{i} Int) (define-fun .{i} () Int (! {name} :next n{i}))"
        )),
        each(&|i, name| format!("(= {name} {i})")),
        each(&|i, name| format!("(= n{i} (+ {name} 1))")),
    );
    assert!(is_safe(&file));
    assert!(shown(&file).contains("const a_b_2: Int"));
}
