//! Scalable monodic problems, without z3.

use crate::measure::measure;
use crate::{Outcome, print_table};
use std::path::{Path, PathBuf};
use std::process::Command;

const LIMIT: f64 = 10.0;

#[derive(clap::Args)]
pub struct Args {
    script: PathBuf,
    /// Go on past the listed sizes, at their last rate of growth, until one takes over 10 s
    #[arg(long)]
    grow: bool,
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let generate = |arguments: &[&str]| -> Result<String, Box<dyn std::error::Error>> {
        let output = Command::new("python3").arg(&args.script).args(arguments).output()?;
        if output.status.success() {
            Ok(String::from_utf8(output.stdout)?)
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into())
        }
    };
    let listing = generate(&[])?;
    let problems: Vec<(&str, usize)> = listing
        .lines()
        .filter_map(|line| line.split_once(' '))
        .filter_map(|(name, size)| Some((name, size.parse().ok()?)))
        .collect();
    let mut rows = Vec::new();
    for family in problems.chunk_by(|left, right| left.0 == right.0) {
        let (name, listed) = (family[0].0, family.iter().map(|&(_, size)| size));
        let (last, before) = (family[family.len() - 1].1, family[family.len().saturating_sub(2)].1);
        let larger =
            std::iter::successors(Some(last), |size| Some(if last >= 2 * before { 2 * size } else { size + 1 }));
        let (mut cells, mut peak) = (Vec::new(), 0.0f64);
        for size in listed.chain(larger.skip(1).take_while(|_| args.grow)) {
            let mut command = Command::new(foltl);
            command.args(["check", "-", "--no-smt", "--json"]);
            let measurement = measure(command, &generate(&[name, &size.to_string()])?, LIMIT)?;
            peak = peak.max(measurement.megabytes);
            cells.push(match measurement.exit_code {
                Some(0) => format!("{size}: {:.3}", measurement.seconds),
                Some(3) => format!("{size}: unknown after {:.1}", measurement.seconds),
                None => format!("{size}: over {LIMIT}"),
                Some(code) => return Err(format!("foltl exits with {code} on {name} {size}").into()),
            });
            if measurement.exit_code != Some(0) {
                break;
            }
        }
        rows.push(vec![name.to_string(), cells.join(", "), format!("{peak:.0}")]);
    }
    print_table(&["Family", "n: seconds", "Peak MB"].map(String::from), &rows);
    Ok(())
}
