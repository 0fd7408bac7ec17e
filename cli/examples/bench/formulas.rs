//! A folder of formulas with known answers: how many each solver finishes, and its PAR-2.

use crate::solvers::{Attempt, Solver};
use crate::{Outcome, cactus, print_table};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    folder: PathBuf,
    /// BLACK's executable; it is run with its z3 and its cmsat back end
    #[arg(long)]
    black: Option<PathBuf>,
    /// aaltaf's executable
    #[arg(long)]
    aaltaf: Option<PathBuf>,
    /// Seconds for each file
    #[arg(long, default_value_t = 5.0)]
    limit: f64,
    /// Run only these sets or families
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Write a cactus plot to this SVG file
    #[arg(long)]
    cactus: Option<PathBuf>,
}

struct Row {
    set: String,
    family: String,
    expected: bool,
    /// By solver.
    attempts: Vec<Option<Attempt>>,
}

impl Row {
    /// The solver's time, if its answer is right.
    fn solved_in(&self, solver: usize) -> Option<f64> {
        self.attempts[solver]
            .as_ref()
            .filter(|attempt| attempt.answer == Some(self.expected))
            .map(|attempt| attempt.measurement.seconds)
    }
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let mut solvers = vec![Solver::Foltl(foltl.into())];
    solvers
        .extend(args.black.iter().flat_map(|path| ["z3", "cmsat"].map(|backend| Solver::Black(path.clone(), backend))));
    solvers.extend(args.aaltaf.clone().map(Solver::Aaltaf));
    let (mut rows, mut faults) = (Vec::new(), 0);
    for line in std::fs::read_to_string(args.folder.join("index.tsv"))?.lines().skip(1) {
        let [set, family, file, sort, answer, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("bad line in index.tsv: {line}").into());
        };
        if !args.only.is_empty() && !args.only.iter().any(|only| only == set || only == family) {
            continue;
        }
        let attempt = |solver: &Solver| {
            solver.attempt(&args.folder.join(file), Some(sort).filter(|&sort| sort != "-"), args.limit)
        };
        let row = Row {
            set: set.into(),
            family: family.into(),
            expected: answer == "yes",
            attempts: solvers.iter().map(attempt).collect::<Result<_, _>>()?,
        };
        let cells: Vec<String> = row.attempts.iter().map(|attempt| cell(attempt.as_ref(), row.expected)).collect();
        faults += usize::from(cells[0] == "WRONG" || cells[0] == "ERROR");
        eprintln!("{file}\t{answer}\t{}", cells.join("\t"));
        rows.push(row);
    }
    print_summary(&rows, &solvers, args.limit, "Set", |row| row.set.clone());
    print_summary(&rows, &solvers, args.limit, "Family", |row| format!("{}: {}", row.set, row.family));
    let peak = rows
        .iter()
        .filter_map(|row| row.attempts[0].as_ref())
        .map(|attempt| attempt.measurement.megabytes)
        .fold(0.0, f64::max);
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

fn cell(attempt: Option<&Attempt>, expected: bool) -> String {
    match attempt {
        None => "n/a".into(),
        Some(Attempt { answer: Some(answer), .. }) if *answer != expected => "WRONG".into(),
        Some(Attempt { answer: Some(_), measurement }) => format!("{:.3}", measurement.seconds),
        Some(attempt) if attempt.measurement.exit_code.is_some_and(|code| code != 0 && code != 3) => "ERROR".into(),
        Some(_) => "-".into(),
    }
}

fn groups(rows: &[Row], key: impl Fn(&Row) -> String) -> Vec<(String, Vec<&Row>)> {
    let mut groups: Vec<(String, Vec<&Row>)> = Vec::new();
    for row in rows {
        match groups.iter_mut().find(|(name, _)| *name == key(row)) {
            Some((_, members)) => members.push(row),
            None => groups.push((key(row), vec![row])),
        }
    }
    groups
}

fn print_summary(rows: &[Row], solvers: &[Solver], limit: f64, title: &str, key: impl Fn(&Row) -> String) {
    let peers = 1..solvers.len();
    let mut header: Vec<String> =
        [title.to_string(), "Files".into()].into_iter().chain(solvers.iter().map(Solver::name)).collect();
    header.extend(
        ["Any peer", "PAR-2 against the best peer"].map(String::from).into_iter().filter(|_| !peers.is_empty()),
    );
    let line = |(name, rows): (String, Vec<&Row>)| {
        let applies = |solver: usize| rows.iter().any(|row| row.attempts[solver].is_some());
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
