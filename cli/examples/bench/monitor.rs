//! `foltl monitor`: on public logs with known violations, and on generated logs of two sizes.

use crate::measure::{Measurement, measure};
use crate::{Outcome, list, print_table};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

const LIMIT: f64 = 600.0;
const SIZES: [usize; 2] = [110_000, 1_100_000];

#[derive(clap::Args)]
pub struct Args {
    /// A checkout of github.com/havelund/dejavu, for the logs of the list `logs`
    dejavu: Option<PathBuf>,
    /// A Python that has Reelay, to time it on the smaller logs
    #[arg(long, value_name = "PYTHON")]
    reelay: Option<PathBuf>,
    /// Each time of foltl is the least of so many runs
    #[arg(long, default_value_t = 5)]
    runs: usize,
}

/// A property, and logs of about a given length on which only the last step violates it.
struct Shape {
    name: &'static str,
    formula: &'static str,
    in_reelay: Option<&'static str>,
    log: fn(&mut dyn FnMut(String), usize),
}

const ACCESS: &str = "forall u, f . access(u, f) -> (!logout(u) S login(u)) & (!close(f) S open(f))";

const SHAPES: [Shape; 5] = [
    Shape {
        name: "access",
        formula: ACCESS,
        in_reelay: Some(
            "forall[u,f]. ({e: access, a: *u, b: *f} -> ((!{e: logout, a: *u} since {e: login, a: *u}) and \
             (!{e: close, a: *f} since {e: open, a: *f})))",
        ),
        log: |emit, events| {
            let (all, last) = (events * 5 / 11, events / 55);
            ["login", "open"].iter().for_each(|name| (0..all).for_each(|id| emit(format!("{name},{id}"))));
            (all - last..all).rev().for_each(|id| emit(format!("access,{id},1")));
            for name in ["close", "open", "logout", "close"] {
                (all - last..all).rev().for_each(|id| emit(format!("{name},{id}")));
            }
            emit(format!("access,{},1", all - 1));
        },
    },
    Shape {
        name: "file",
        formula: "forall f . close(f) -> exists m . Y (!close(f) S open(f, m))",
        in_reelay: Some(
            "forall[f]. ({e: close, a: *f} -> (exists[m]. (pre (!{e: close, a: *f} since {e: open, a: *f, b: *m}))))",
        ),
        log: |emit, events| {
            let (all, last) = (events * 8 / 11, events / 11);
            (0..all).for_each(|id| emit(format!("open,{id},read")));
            (all - last..all).rev().for_each(|id| emit(format!("close,{id}")));
            (all - last..all).for_each(|id| emit(format!("open,{id},write")));
            (all - last..all).rev().chain([all - 1]).for_each(|id| emit(format!("close,{id}")));
        },
    },
    Shape {
        name: "access, 1,000 live users and files",
        formula: ACCESS,
        in_reelay: None,
        log: |emit, events| {
            for id in 0..events as i64 / 5 {
                ["login", "open"].iter().for_each(|name| emit(format!("{name},user-or-file-number-{id}")));
                emit(format!("access,user-or-file-number-{id},user-or-file-number-{id}"));
                ["logout", "close"].iter().for_each(|name| emit(format!("{name},user-or-file-number-{}", id - 1000)));
            }
            emit("access,a,b".into());
        },
    },
    Shape {
        name: "two growing relations",
        formula: "forall x . O paid(x) -> O billed(x)",
        in_reelay: None,
        log: |emit, events| {
            let scattered = (0..events as u64 / 2).map(|id| id * 2_654_435_761 % (1 << 32));
            scattered.for_each(|id| ["billed", "paid"].iter().for_each(|name| emit(format!("{name},{id}"))));
            emit("paid,a".into());
        },
    },
    Shape {
        name: "rising numbers",
        formula: "forall x . bid(x) -> !Y O exists y . bid(y) & y >= x",
        in_reelay: None,
        log: |emit, events| (0..events).chain([0]).for_each(|amount| emit(format!("bid,{amount}"))),
    },
];

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    if let Some(checkout) = &args.dejavu {
        known_logs(foltl, checkout)?;
    }
    let (scratch, mut rows) = (tempfile::tempdir()?, Vec::new());
    let document = scratch.path().join("property.foltl");
    for shape in &SHAPES {
        std::fs::write(&document, format!("formula property = {}", shape.formula))?;
        let logs = SIZES.map(|events| scratch.path().join(format!("{events}.csv")));
        let last_steps = [write_log(shape, SIZES[0], &logs[0])?, write_log(shape, SIZES[1], &logs[1])?];
        let mut best = [(f64::INFINITY, 0.0); 2];
        // The sizes take turns, so that a busy spell of the machine meets both.
        for size in (0..2 * args.runs).map(|run| run % 2) {
            let result = follow(foltl, &document, &logs[size], &last_steps[size])?;
            best[size] = (result.seconds.min(best[size].0), result.megabytes);
        }
        let mut row = vec![shape.name.to_string()];
        row.extend(best.map(|(seconds, megabytes)| format!("{seconds:.2} s, {megabytes:.0} MB")));
        row.push(format!("{:.1}", best[1].0 / best[0].0));
        let peer = args.reelay.as_ref().zip(shape.in_reelay).map(|(python, pattern)| {
            let mut command = Command::new(python);
            command.args(["-c", include_str!("reelay_driver.py"), pattern]).arg(&logs[0]);
            let result = measure(command, "", LIMIT)?;
            match result.output.trim() == last_steps[0] {
                true => Ok(format!("{:.1} s, {:.0} times ours", result.seconds, result.seconds / best[0].0)),
                false => Err(io::Error::other(format!("Reelay printed `{:.100}` for {}", result.output, shape.name))),
            }
        });
        row.push(peer.transpose()?.unwrap_or_default());
        rows.push(row);
    }
    print_table(
        &["Property", "110,000 events", "1,100,000 events", "Ratio", "Reelay, 110,000"].map(String::from),
        &rows,
    );
    Ok(())
}

/// Gives the number of the last step.
fn write_log(shape: &Shape, events: usize, path: &Path) -> io::Result<String> {
    let (mut file, mut steps, mut result) = (BufWriter::new(File::create(path)?), 0, Ok(()));
    (shape.log)(
        &mut |line| {
            steps += 1;
            result = std::mem::replace(&mut result, Ok(())).and_then(|()| writeln!(file, "{line}"));
        },
        events,
    );
    result.and_then(|()| file.flush()).map(|()| (steps - 1).to_string())
}

fn known_logs(foltl: &Path, checkout: &Path) -> Outcome {
    let (scratch, mut rows) = (tempfile::tempdir()?, Vec::new());
    let document = scratch.path().join("property.foltl");
    for [log, steps, property] in list::rows(&list::locate("logs"))? {
        std::fs::write(&document, format!("formula property = {property}"))?;
        let path = list::existing(checkout.join("src/test/scala/tests").join(&log), "havelund/dejavu")?;
        let result = follow(foltl, &document, &path, if steps == "-" { "" } else { &steps })?;
        rows.push(vec![log, steps, format!("{:.2}", result.seconds)]);
    }
    print_table(&["Log", "Violating steps", "Seconds"].map(String::from), &rows);
    Ok(())
}

/// It is an error unless exactly the `expected` steps, with commas between them, are reported.
fn follow(foltl: &Path, document: &Path, log: &Path, expected: &str) -> io::Result<Measurement> {
    let mut command = Command::new(foltl);
    command.arg("monitor").arg(document).arg("property").arg(log).arg("--json");
    let result = measure(command, "", LIMIT)?;
    let step = |line| serde_json::from_str::<serde_json::Value>(line).map(|record| record["step"].to_string());
    let steps = result.output.lines().map(step).collect::<Result<Vec<_>, _>>()?.join(",");
    match steps == expected && result.exit_code == Some(i32::from(!expected.is_empty())) {
        true => Ok(result),
        false => {
            Err(io::Error::other(format!("{}: expected steps `{expected}`, but got `{steps:.100}`", log.display())))
        }
    }
}
