//! `foltl monitor`: on public logs with known violations, and on generated logs of two sizes.

use crate::logs::{SHAPES, XES_FORMULA, write_xes};
use crate::measure::{Measurement, measure};
use crate::{Outcome, list, print_table};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIMIT: f64 = 600.0;
const REELAY_LIMIT: f64 = 60.0;
const SIZES: [usize; 2] = [110_000, 1_100_000];
const XES_MEGABYTES: usize = 100;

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

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    if let Some(checkout) = &args.dejavu {
        known_logs(foltl, checkout)?;
    }
    let (scratch, mut rows) = (tempfile::tempdir()?, Vec::new());
    let document = scratch.path().join("property.foltl");
    for shape in &SHAPES {
        let (clock, flags) = if shape.is_timed() { ("clock t", &["--time", "1"][..]) } else { ("", &[][..]) };
        std::fs::write(&document, format!("{clock}  formula property = {}", shape.formula))?;
        let logs = SIZES.map(|events| scratch.path().join(format!("{events}.csv")));
        let last_steps = [shape.write(SIZES[0], &logs[0])?, shape.write(SIZES[1], &logs[1])?];
        let mut best = [(f64::INFINITY, 0.0); 2];
        // The sizes take turns, so that a busy spell of the machine meets both.
        for size in (0..2 * args.runs).map(|run| run % 2) {
            let result = follow(foltl, &document, &logs[size], flags, &last_steps[size])?;
            best[size] = (result.cpu_seconds.min(best[size].0), result.megabytes);
        }
        let mut row = vec![shape.name.to_string()];
        row.extend(best.map(|(seconds, megabytes)| format!("{seconds:.2} s, {megabytes:.0} MB")));
        row.push(format!("{:.1}", best[1].0 / best[0].0));
        let peer = args.reelay.as_ref().zip(shape.in_reelay).map(|(python, pattern)| {
            let mut command = Command::new(python);
            command.args(["-c", include_str!("reelay_driver.py"), pattern]).arg(&logs[0]);
            command.arg(if shape.is_timed() { "teab" } else { "eab" });
            let result = measure(command, "", REELAY_LIMIT)?;
            match result.output.trim() == last_steps[0] {
                _ if result.seconds >= REELAY_LIMIT => Ok(format!("over {:.0} s", result.cpu_seconds.floor())),
                true => Ok(format!("{:.1} s, {:.0} times ours", result.cpu_seconds, result.cpu_seconds / best[0].0)),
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
    large_xes(foltl, &document, &scratch.path().join("large.xes"))
}

fn large_xes(foltl: &Path, document: &Path, log: &Path) -> Outcome {
    std::fs::write(document, format!("clock t  formula property = {XES_FORMULA}"))?;
    write_xes(XES_MEGABYTES, log)?;
    let Measurement { cpu_seconds, megabytes, .. } = follow(foltl, document, log, &[], "0")?;
    println!("{XES_MEGABYTES} MB of XES: {cpu_seconds:.1} s, {megabytes:.0} MB");
    Ok(())
}

fn known_logs(foltl: &Path, checkout: &Path) -> Outcome {
    let (scratch, mut rows) = (tempfile::tempdir()?, Vec::new());
    let document = scratch.path().join("property.foltl");
    for [log, steps, property] in list::rows(&list::locate("logs"))? {
        std::fs::write(&document, format!("formula property = {property}"))?;
        let path = list::existing(checkout.join("src/test/scala/tests").join(&log), "havelund/dejavu")?;
        let result = follow(foltl, &document, &path, &[], if steps == "-" { "" } else { &steps })?;
        rows.push(vec![log, steps, format!("{:.2}", result.cpu_seconds)]);
    }
    print_table(&["Log", "Violating steps", "Seconds"].map(String::from), &rows);
    Ok(())
}

/// It is an error unless exactly the `expected` steps, with commas between them, are reported.
fn follow(foltl: &Path, document: &Path, log: &Path, flags: &[&str], expected: &str) -> io::Result<Measurement> {
    let mut command = Command::new(foltl);
    command.arg("monitor").arg(document).arg("property").arg(log).arg("--json").args(flags);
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
