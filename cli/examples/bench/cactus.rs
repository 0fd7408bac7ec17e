//! Cactus plots: for each solver, the time within which it solves a number of files.

use std::fmt::Write;

pub struct Panel {
    pub title: String,
    pub files: usize,
    /// Each solver's name and its times on the files it solved.
    pub series: Vec<(String, Vec<f64>)>,
}

const WIDTH: f64 = 300.0;
const PLOT: (f64, f64) = (235.0, 220.0);
const FASTEST: f64 = 0.001;
/// A colour and a dash pattern for each solver.
const STYLES: [(&str, &str); 4] = [("#0b5cad", "none"), ("#c2500a", "7 3"), ("#1f7a4d", "2 3"), ("#7a3e9d", "8 3 2 3")];

pub fn svg(panels: &[Panel], limit: f64) -> String {
    let width = WIDTH * panels.len().max(2) as f64;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} 325' font-family='sans-serif' font-size='11'>\n"
    );
    svg += "<title>Time per file against files solved</title>\n<rect width='100%' height='100%' fill='white'/>\n";
    for (index, panel) in panels.iter().enumerate() {
        _ = writeln!(svg, "<g transform='translate({} 30)'>\n{}</g>", WIDTH * index as f64 + 50.0, plot(panel, limit));
    }
    for (index, (name, _)) in panels.iter().take(1).flat_map(|panel| &panel.series).enumerate() {
        let left = 50 + 135 * index;
        _ = writeln!(svg, "<path d='M{left} 308h28' {}/><text x='{}' y='312'>{name}</text>", stroke(index), left + 34);
    }
    svg + "</svg>\n"
}

fn stroke(solver: usize) -> String {
    let (colour, dashes) = STYLES[solver % STYLES.len()];
    format!("fill='none' stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'")
}

fn plot(panel: &Panel, limit: f64) -> String {
    let x = |solved: usize| PLOT.0 * solved as f64 / panel.files.max(1) as f64;
    let y = |seconds: f64| PLOT.1 * (1.0 - (seconds.max(FASTEST) / FASTEST).ln() / (limit / FASTEST).ln());
    let title = panel.title.replace('&', "&amp;").replace('<', "&lt;");
    let mut svg = format!("<text y='-10' font-weight='bold'>{title}</text>\n");
    for seconds in [0.001, 0.01, 0.1, 1.0, 10.0, 100.0].into_iter().filter(|&seconds| seconds < limit).chain([limit]) {
        let height = y(seconds);
        _ = writeln!(
            svg,
            "<path d='M0 {height:.1}H{}' stroke='#ddd'/><text x='-5' y='{:.1}' text-anchor='end'>{seconds} s</text>",
            PLOT.0,
            height + 4.0
        );
    }
    for solved in [0, panel.files / 2, panel.files] {
        _ = writeln!(svg, "<text x='{:.1}' y='{}' text-anchor='middle'>{solved}</text>", x(solved), PLOT.1 + 15.0);
    }
    _ = writeln!(svg, "<text x='{}' y='{}' text-anchor='middle'>files solved</text>", PLOT.0 / 2.0, PLOT.1 + 32.0);
    for (solver, (_, times)) in panel.series.iter().enumerate().filter(|(_, (_, times))| !times.is_empty()) {
        let mut times = times.clone();
        times.sort_by(f64::total_cmp);
        let points: Vec<String> = times
            .iter()
            .enumerate()
            .map(|(index, &seconds)| format!("{:.1},{:.1}", x(index + 1), y(seconds)))
            .collect();
        _ = writeln!(svg, "<polyline points='{}' {}/>", points.join(" "), stroke(solver));
    }
    svg
}
