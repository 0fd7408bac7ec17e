//! A list of formulas with known answers: how many each solver finishes, and its PAR-2.

use crate::solvers::{Solver, Standing};
use crate::{Outcome, cactus, groups, list, print_table};
use std::path::{Path, PathBuf};

/// In a checkout of BLACK.
pub const FORMULAS: &str = "benchmarks/formulas";

#[derive(clap::Args)]
pub struct Args {
    /// A checkout of github.com/black-sat/black, or a folder of formulas with its own list in index.tsv
    folder: PathBuf,
    /// `tuned`, `fresh`, `infinite`, or the path of a list with the columns set, family, file, answer and perhaps sort
    /// [default: tuned, or infinite]
    #[arg(long)]
    list: Option<String>,
    /// BLACK's executable; it is run with each of the back ends
    #[arg(long)]
    black: Option<PathBuf>,
    /// BLACK's back ends
    #[arg(long, value_delimiter = ',', default_value = "z3,cmsat")]
    backends: Vec<String>,
    /// aaltaf's executable
    #[arg(long)]
    aaltaf: Option<PathBuf>,
    /// Read the formulas on infinite words
    #[arg(long, conflicts_with = "aaltaf")]
    infinite: bool,
    /// Aalta's executable
    #[arg(long, requires = "infinite")]
    aalta: Option<PathBuf>,
    /// Seconds for each file
    #[arg(long, default_value_t = 5.0)]
    limit: f64,
    /// Run only these sets or families
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out the files that the checkout lacks, and name them
    #[arg(long)]
    skip_missing: bool,
    /// Write a cactus plot to this SVG file
    #[arg(long)]
    cactus: Option<PathBuf>,
}

struct Row {
    set: String,
    family: String,
    /// By solver, foltl first. `None` where a solver lacks the file's operators or theory.
    standings: Vec<Option<Standing>>,
}

impl Row {
    /// The solver's time, if its answer is right.
    fn solved_in(&self, solver: usize) -> Option<f64> {
        self.standings[solver]?.seconds()
    }
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let mut solvers = vec![Solver::Foltl(foltl.into())];
    solvers.extend(
        args.black
            .iter()
            .flat_map(|path| args.backends.iter().map(|backend| Solver::Black(path.clone(), backend.clone()))),
    );
    solvers.extend(args.aaltaf.clone().map(Solver::Aaltaf));
    solvers.extend(args.aalta.clone().map(Solver::Aalta));
    let usual = if args.infinite { "infinite" } else { "tuned" };
    let own_index = args.folder.join("index.tsv");
    let (list, folder) = match &args.list {
        None if own_index.is_file() => (own_index, args.folder.clone()),
        list => (list::locate(list.as_deref().unwrap_or(usual)), args.folder.join(FORMULAS)),
    };
    let (mut rows, mut faults, mut peak) = (Vec::new(), 0, 0.0f64);
    for [set, family, file, sort, answer] in list::columns(&list, ["set", "family", "file", "sort", "answer"])? {
        if !args.only.is_empty() && !args.only.contains(&set) && !args.only.contains(&family) {
            continue;
        }
        if args.skip_missing && !folder.join(&file).is_file() {
            println!("Left out, since it is missing: {file}\n");
            continue;
        }
        let (path, expected) = (list::existing(folder.join(&file), "black-sat/black")?, list::answer(&answer)?);
        let sort = if sort == "-" { None } else { Some(&*sort) };
        let mut standings = Vec::new();
        for solver in &solvers {
            let attempt = solver.attempt(&path, sort, args.infinite, args.limit)?;
            if let (Solver::Foltl(_), Some(attempt)) = (solver, &attempt) {
                peak = peak.max(attempt.measurement.megabytes);
                faults += usize::from(attempt.standing(expected, args.limit).is_fault());
            }
            standings.push(attempt.map(|attempt| attempt.standing(expected, args.limit)));
        }
        let cells: Vec<String> = standings.iter().map(|it| it.map_or("n/a".into(), |it| it.to_string())).collect();
        eprintln!("{file}\t{answer}\t{}", cells.join("\t"));
        rows.push(Row { set, family, standings });
    }
    print_summary(&rows, &solvers, args.limit, "Set", |row| row.set.clone());
    print_summary(&rows, &solvers, args.limit, "Family", |row| format!("{}: {}", row.set, row.family));
    println!(
        "foltl: {faults} wrong or unread, at most {peak:.0} MB. Cells give the files solved within {} s and, in brackets, PAR-2 in seconds.",
        args.limit
    );
    if let Some(path) = &args.cactus {
        let panel = |(set, rows): (String, Vec<&Row>)| {
            let series = solvers
                .iter()
                .enumerate()
                .map(|(index, solver)| (solver.name(), rows.iter().filter_map(|row| row.solved_in(index)).collect()));
            cactus::Panel { title: set, files: rows.len(), series: series.collect() }
        };
        std::fs::write(
            path,
            cactus::svg(&groups(&rows, |row| row.set.clone()).into_iter().map(panel).collect::<Vec<_>>(), args.limit),
        )?;
    }
    if faults > 0 { Err(format!("foltl answered wrongly or failed on {faults} files").into()) } else { Ok(()) }
}

fn print_summary(rows: &[Row], solvers: &[Solver], limit: f64, title: &str, key: impl Fn(&Row) -> String) {
    let peers = 1..solvers.len();
    let mut header: Vec<String> =
        [title.to_string(), "Files".into()].into_iter().chain(solvers.iter().map(Solver::name)).collect();
    if !peers.is_empty() {
        header.extend(["Any peer", "PAR-2 against the best peer"].map(String::from));
    }
    let line = |(name, rows): (String, Vec<&Row>)| {
        let applies = |solver: usize| rows.iter().any(|row| row.standings[solver].is_some());
        let par2 = |solver| rows.iter().map(|row| row.solved_in(solver).unwrap_or(2.0 * limit)).sum::<f64>();
        let solved = |solver| rows.iter().filter(|row| row.solved_in(solver).is_some()).count();
        let mut cells = vec![name, rows.len().to_string()];
        cells.extend((0..solvers.len()).map(|solver| {
            if applies(solver) { format!("{} ({:.2})", solved(solver), par2(solver)) } else { "n/a".into() }
        }));
        if !peers.is_empty() {
            cells.push(
                rows.iter().filter(|row| peers.clone().any(|peer| row.solved_in(peer).is_some())).count().to_string(),
            );
            let best = peers.clone().filter(|&peer| applies(peer)).map(par2).reduce(f64::min);
            cells.push(best.map_or("n/a".into(), |best| format!("{:.3}", par2(0) / best)));
        }
        cells
    };
    print_table(&header, &groups(rows, key).into_iter().map(line).collect::<Vec<_>>());
}
