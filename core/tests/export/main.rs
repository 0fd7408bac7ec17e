//! `Document::show` and `Document::graph`. What they write is given to z3, dot and pdflatex.

mod pictures;
mod texts;

use foltl_core::{Document, Format, Host, ReadOptions, RunOptions, Subject};
use foltl_solver_bridge::NativeHost;
use std::rc::Rc;

/// Names that mean something to some format, and names that clash with each other or with those that are made.
const HOSTILE: &str = r#"
sort {S"|$%} sort it_location = {at, {a\}b}}
pred and, Tail, {<b>&amp;\\N}, {two
lines # }, 名前({S"|$%}), {$x^2_% ~`[}, xs0, {\\end{document\}}, größe, α
rigid const {|bar|}: {S"|$%}
const mode: it_location
axiom and -> !Tail
automaton it {
  pred Tail, star({S"|$%})
  rigid pred {"}
  start and  final {\\}, 1
  edge and -> {\\} on and: {<b>&amp;\\N} & 名前({|bar|}) & Tail' & mode = {a\}b}
  edge {\\} -> 1 on {two
lines # }: {$x^2_% ~`[} | {"} & xs0
  edge 1 -> at: exists pred xs0 . xs0 & {\\end{document\}} & größe & α
}
automaton both = concat(it, it, {two
lines # } U (xs0 & {$x^2_% ~`[} & mode = at))
formula flat = {<b>&amp;\\N} U (größe & α & {\\end{document\}} & X {two
lines # })
"#;

fn host() -> Rc<dyn Host> {
    Rc::new(NativeHost::from_env())
}

fn read(source: &str) -> Document {
    Document::read(source, &ReadOptions::default()).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"))
}

fn named(name: &str) -> Subject {
    Subject::Named(name.into())
}

fn show(document: &Document, subject: &Subject, format: Format) -> String {
    document
        .show(subject, format, &RunOptions::default(), host())
        .unwrap_or_else(|cause| panic!("{subject:?}: {cause}"))
}

/// The documents under `cases/`, and the hostile one.
fn sources() -> Vec<String> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).chain([HOSTILE.into()]).collect()
}

/// The languages that `source` names. A formula with parameters or over an automaton's state is none.
fn names(source: &str) -> Vec<&str> {
    let formulas = read(source).formula_names();
    let first_word = |line, keyword| str::strip_prefix(line, keyword)?.split(' ').next();
    let formula = |line| first_word(line, "formula ").filter(|name| formulas.iter().any(|own| own == name));
    source.lines().filter_map(|line| first_word(line, "automaton ").or_else(|| formula(line))).collect()
}
