//! Graphs, and the formats that are drawn or typeset.

use crate::{HOSTILE, host, named, names, read, show, sources};
use foltl_core::view::{Graph, GraphKind, WordSource, draw};
use foltl_core::{Document, Format, RunOptions};
use std::process::Command;

fn drawn(document: &Document, name: &str, word: Option<&str>) -> Result<Graph, String> {
    draw(document, 0, &named(name), word.map(|block| WordSource::Block(block.into())), &RunOptions::default(), host())
}

fn graph(source: &str, word: Option<&str>) -> Graph {
    let graph = drawn(&read(source), "it", word).unwrap();
    if let Some(run) = &graph.run {
        let ends: Vec<[usize; 2]> =
            run.edges.iter().map(|&edge| [graph.edges[edge].from, graph.edges[edge].to]).collect();
        assert!(run.nodes.windows(2).eq(&ends), "{graph:?}");
        assert!(run.nodes.first().is_none_or(|&first| graph.nodes[first].initial));
        assert!(!run.accepted || graph.nodes[run.nodes[run.nodes.len() - 1]].accepting);
    }
    graph
}

fn labels(graph: &Graph) -> Vec<&str> {
    graph.edges.iter().map(|edge| &*edge.label).collect()
}

/// Runs a program on a file with this text, and gives what it prints.
fn compile(program: &str, options: &[&str], text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.tex"), text).unwrap();
    let output = Command::new(program).args(options).arg("in.tex").current_dir(&folder).output();
    let output = output.unwrap_or_else(|error| panic!("this test needs {program}: {error}"));
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success() && (program != "dot" || output.stderr.is_empty()), "{text}\n{printed}\n{output:?}");
    printed
}

#[test]
fn a_system_has_a_loop_for_each_action() {
    let source = "automaton it { const n, m: Int  action add(k) { require k > 0  n := n + k }  action wait { } }";
    let graph = graph(source, Some("word w { step wait  step add(2)  step wait }"));
    assert_eq!(labels(&graph), ["add(k):\nk > 0 ∧ n' = n + k", "wait"]);
    assert_eq!(graph.run.unwrap().edges, [1, 0, 1]);
}

#[test]
fn locations_and_the_edges_of_a_run() {
    let source = "pred go  const c: Int
        automaton it { const n: Int  init n = 0  start s  final t  edge s -> s: c > 0  edge s -> s on go: n' = n + 1  edge s -> t: n = 1 }";
    let accepted = graph(source, Some("word w { step c = 1  step go, c = 0  step c = 0 }"));
    assert_eq!((accepted.kind, &*accepted.nodes[0].label), (GraphKind::Locations, "s\nstarts if n = 0"));
    assert_eq!(labels(&accepted), ["c > 0", "go: n' = n + 1", "n = 1"]);
    assert_eq!(accepted.run.map(|run| (run.edges, run.accepted)), Some((vec![0, 1, 2], true)));
    let stuck = graph(source, Some("word w { step c = 1  step c = 0 }")).run.unwrap();
    assert_eq!((stuck.edges, stuck.accepted), (vec![0], false));
}

#[test]
fn guards_are_irredundant_and_dead_states_are_gone() {
    let source = "sort M = {lo, hi, off}  pred p, q, r  const m: M  automaton it {
        pred done, trap  init !done & !trap  accept done & !trap
        trans (done' <-> done | (p & q | p & !q | r & p) & m != lo & m != off) & (trap' <-> trap | m = lo & m = hi | r & !p) }";
    let graph = graph(source, None);
    assert_eq!(graph.nodes.iter().map(|node| &*node.label).collect::<Vec<_>>(), ["∅", "done"]);
    assert!(labels(&graph).contains(&"p ∧ m = hi") && labels(&graph).contains(&"p ∨ ¬r"), "{:?}", labels(&graph));
}

#[test]
fn a_control_graph_accepts_the_words_of_its_formula() {
    for formula in
        ["G (p -> F q)", "p U (q & Y p)", "F (p & X X q) & k", "atend(p S q)", "star(p & X q)", "complement(F p)"]
    {
        let source = format!("pred p, q  rigid pred k  automaton it = {formula}");
        for (length, bits) in (0..4).flat_map(|length| (0..1 << (2 * length)).map(move |bits| (length, bits))) {
            let steps: String =
                (0..length).map(|step| ["step ", "step p ", "step q ", "step p, q "][bits >> (2 * step) & 3]).collect();
            let word = format!("word w {{ {} {steps}}}", if bits % 3 == 0 { "" } else { "rigid k" });
            let report =
                read(&format!("{source} {word} check accepts(it, w)")).run(0, &RunOptions::default(), host()).unwrap();
            assert_eq!(
                graph(&source, Some(&word)).run.unwrap().accepted,
                report.verdict == "accepted",
                "{formula} on {word}"
            );
        }
    }
}

#[test]
fn a_large_graph_keeps_the_part_around_the_run() {
    let edges: String =
        (0..300).map(|n| format!("edge s{n} -> s{}: p  edge s{n} -> s{}: !p ", n + 1, (n + 100) % 300)).collect();
    let graph = graph(&format!("automaton it {{ start s0 {edges} }}"), Some("word w { step  step  step p }"));
    let run: Vec<&str> = graph.run.as_ref().unwrap().nodes.iter().map(|&node| &*graph.nodes[node].label).collect();
    assert_eq!(run, ["s0", "s100", "s200", "s201"]);
    assert!(graph.nodes.len() == 48 && graph.notes[0].contains("48 of 301 nodes"), "{:?}", graph.notes);
}

#[test]
fn the_run_is_shown_even_where_the_states_are_too_many() {
    let conjuncts: Vec<String> = (0..20).map(|n| format!("F p{n}")).collect();
    let all: Vec<String> = (0..20).map(|n| format!("p{n}")).collect();
    let source = format!("formula it = {}", conjuncts.join(" & "));
    let with_word = graph(&source, Some(&format!("word w {{ step p0  step {} }}", all[1..].join(", "))));
    assert!(
        with_word.run.is_some_and(|run| run.accepted && run.edges.len() == 2)
            && with_word.notes[0].contains("too many")
    );
}

#[test]
fn other_automata_get_a_schematic_or_their_abstract_states() {
    let source = "formula it = (exists x . a(x)) & G forall x . a(x) -> X b(x)  check sat(it)";
    let mut options = RunOptions::default();
    options.explore = true;
    let report = read(source).run(0, &options, host()).unwrap();
    let schematic = graph(source, report.word_block.as_deref());
    assert!(schematic.kind == GraphKind::Schematic && schematic.run.is_some_and(|run| run.accepted));
    let explored = Graph::from(&report.exploration.unwrap());
    assert!(explored.kind == GraphKind::Abstract && explored.run.as_ref().is_some_and(|run| run.edges.len() >= 2));
    assert!(compile("dot", &["-Tsvg"], &explored.to_dot()).contains("id=\"edge&#45;0\""));
}

#[test]
fn a_faulty_word_is_an_error() {
    let error = |word| drawn(&read("pred p formula it = p"), "it", Some(word)).unwrap_err();
    assert!(error("word w { step q }").contains("`q` is not declared") && error("p").contains("not one word"));
}

#[test]
fn hostile_names_stay_text_in_svg() {
    let svg = compile("dot", &["-Tsvg"], &show(&read(HOSTILE), &named("it"), Format::Dot));
    assert!(svg.contains("&lt;b&gt;&amp;amp;\\N") && svg.contains("two\\nlines #") && !svg.contains("<b>"), "{svg}");
}

#[test]
fn long_arrows_do_not_overflow_tex() {
    for formula in ["F a & F b & F c & F d", "G (a -> Y Y Y Y b)"] {
        let tikz = graph(&format!("formula it = {formula}"), None).to_tikz();
        assert!(compile("pdflatex", &["-interaction=nonstopmode", "-halt-on-error"], &tikz).contains("Output written"));
    }
}

/// One run of pdflatex takes all the pictures, and one all the definitions.
#[test]
fn every_named_language_is_drawn_and_typeset() {
    let (mut pictures, mut definitions) = (Vec::new(), Vec::new());
    for source in sources() {
        let document = read(&source);
        for name in names(&source) {
            let graph = drawn(&document, name, None).unwrap();
            assert_eq!(
                compile("dot", &["-Tsvg"], &graph.to_dot()).matches("id=\"node&#45;").count(),
                graph.nodes.len()
            );
            pictures.push(graph.to_tikz());
            definitions.push(show(&document, &named(name), Format::Latex));
        }
    }
    for documents in [pictures, definitions] {
        let preamble = documents[0].split_once("\\begin{document}").unwrap().0;
        let body = |text: &String| {
            text.split_once("\\begin{document}").unwrap().1.strip_suffix("\\end{document}\n").unwrap().to_string()
        };
        let bodies: String = documents.iter().map(body).collect();
        let log = compile(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error"],
            &format!("{preamble}\\begin{{document}}{bodies}\\end{{document}}"),
        );
        assert!(log.contains("Output written"));
    }
}
