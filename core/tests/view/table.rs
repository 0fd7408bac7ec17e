//! The word's table as SVG and LaTeX.

use super::*;
use std::process::Command;

fn table(source: &str, steps: &str, format: TableFormat) -> String {
    let word = WordSource::Block(format!("word w {{ {steps} }}"));
    let (query, view) = (WordQuery { check: 0, word, judge: true, choices: Vec::new() }, TableView::default());
    let view = TableView { shows_grid: true, ..view };
    word_table(&document(source), &query, &view, format, &without_z3(), Rc::new(Stopped)).unwrap()
}

#[test]
fn the_table_has_the_symbols_the_open_rows_and_the_cause() {
    let latex = table("formula f = a  check valid(G f)", "step a step", TableFormat::Latex);
    assert!(latex.contains("  \\textit{a} & $\\bullet$ & $\\circ$ \\\\\n"), "{latex}");
    assert!(latex.contains("\\enspace \\textit{f} & $\\bullet$ & \\fbox{$\\circ$} \\\\\n"), "{latex}");
    let svg = table(&lock_service("implies(system, fifo)"), OVERTAKING, TableFormat::Svg);
    assert!(svg.contains(">system<") && svg.contains(">Client = {c1, c2}<") && !svg.contains("init_ok"), "{svg}");
}

#[test]
fn names_stay_text_and_the_latex_compiles() {
    let name = r"{[</text>&\\input_%$^ä準}";
    let source =
        format!("sort D  pred r(D, D), {name}  check valid(G ({name} | forall x . r(x, x) & 1 - 2 * 3 < 0 & true))");
    let steps = format!("domain D = {{u, v}} {}", format!("step {name}, r(u, v), r(v, v) step ").repeat(8));
    assert!(table(&source, &steps, TableFormat::Svg).contains("[&lt;/text&gt;&amp;"));
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    for latex in [table(&source, &steps, TableFormat::Latex), table(&source, "", TableFormat::Latex)] {
        std::fs::write(folder.join("table.tex"), &latex).unwrap();
        let run = Command::new("pdflatex").args(["-halt-on-error", "table.tex"]).current_dir(folder).output();
        // tools/test installs it.
        let Ok(run) = run else { return };
        assert!(run.status.success(), "{}\n{latex}", String::from_utf8_lossy(&run.stdout));
    }
}
