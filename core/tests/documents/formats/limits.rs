//! Large, deep and much-shared files, on a small stack.

use super::{is_refused, is_safe, shown};

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn on_a_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap()
}

/// `a0` is `first`, each further one is `next` of the one before it, written `@`, and the last is the result.
fn nested_lets(count: usize, first: &str, next: &str) -> String {
    let lets = each(count, |i| format!("(let ((a{} {})) ", i + 1, next.replace('@', &format!("a{i}"))));
    format!("(let ((a0 {first})) {lets}a{count}{})", ")".repeat(count))
}

#[test]
fn deep_terms_need_no_stack() {
    let deep = nested_lets(20_000, "b", "(or (and @ c) (not b))");
    let file = format!(
        "(declare-fun p (Bool) Bool) (assert (forall ((b Bool) (c Bool)) (=> {deep} (p b)))) (assert (not (p true)))"
    );
    assert!(!on_a_small_stack(move || is_safe(&file)));
}

#[test]
fn shared_formulas_are_written_once() {
    let stays = nested_lets(200, "(= p1 p)", "(or (and @ c) (and @ (not c)))");
    let claim = nested_lets(200, "p", "(or (and @ q) (and @ (not q)))");
    for (steps, binder) in [(":trans true", "d"), (":action a", "c")] {
        let file = format!(
            "(declare-const c Bool) (declare-const p Bool) (declare-const p1 Bool) (define-fun .p () Bool (! p :next p1))
             (declare-const q Bool) (declare-const q1 Bool) (define-fun .q () Bool (! q :next q1))
             (define-fun i () Bool (! {claim} :init true))
             (define-fun t () Bool (! (exists (({binder} Bool)) {stays}) {steps}))
             (define-fun s () Bool (! {claim} :invar-property 0))"
        );
        assert!(shown(&file).len() < 3 * file.len());
        assert!(is_safe(&file));
        assert!(!is_safe(&file.replace("(= p1 p)", "(= p1 q)")));
    }
}

#[test]
fn shared_terms_are_written_once() {
    let double = nested_lets(60, "x", "(+ @ @)");
    let file = |bad: &str| {
        format!(
            "(declare-fun p (Int) Bool) (assert (forall ((x Int)) (=> (= x 1) (p {double}))))
             (assert (forall ((x Int)) (=> (and (p x) (> x 0)) (p (- {double})))))
             (assert (forall ((x Int) (y Int)) (=> (and (p y) (= y {double}) (= x {bad})) false)))"
        )
    };
    assert!(shown(&file("1")).len() < 50_000);
    assert!(!is_safe(&file(&format!("(- {})", 1_u64 << 60))));
    assert!(is_safe(&file("2")));
}

#[test]
fn shared_atoms_are_written_once() {
    let atom = nested_lets(100, "(r 0)", "(r (+ (ite @ 1 2) (ite @ 3 4)))");
    let file = format!("(declare-fun r (Int) Bool) (define-fun s () Bool (! {atom} :invar-property 0))");
    assert!(shown(&file).len() < 2 * file.len());
}

#[test]
fn what_multiplies_is_refused() {
    // Each parameter counts as a pass over the body, so that the limit is soon reached.
    let (params, zeros) = (each(90, |i| format!("(y{i} Int)")), " 0".repeat(90));
    let define = |index: usize, body: &str| format!("(define-fun f{index} ((x Int) {params}) Int {body})\n");
    let calls = each(60, |i| define(i + 1, &format!("(* (f{i} (+ x x){zeros}) (f{i} (- x 1){zeros}))")));
    is_refused(&(define(0, "x") + &calls), "too large", "(define-fun f");
    let cases = each(60, |i| format!("(or p (> x {i}))"));
    is_refused(
        &format!("(declare-const p Bool) (assert (forall ((x Int)) (not (and {cases}))))"),
        "too large",
        "(assert",
    );
    is_refused(&format!("(assert (> {} 0))", nested_lets(60, "3", "(* @ @)")), "too many digits", "*");
    let binders = each(101, |i| format!("(x{i} Int)"));
    is_refused(&format!("(assert (exists ({binders}) true))"), "100 variables", "(x100 ");
}
