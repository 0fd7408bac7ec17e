//! Scalable monodic problems, without z3.

use crate::measure::measure;
use crate::problems::{FAMILIES, Family};
use crate::{Outcome, print_table};
use std::path::Path;
use std::process::Command;

const LIMIT: f64 = 10.0;

#[derive(clap::Args)]
pub struct Args {
    /// Go on past the listed sizes, at their last rate of growth, until one takes over 10 s
    #[arg(long)]
    grow: bool,
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let mut rows = Vec::new();
    for Family { name, sizes, document } in FAMILIES {
        let (last, before) = (sizes[sizes.len() - 1], sizes[sizes.len() - 2]);
        let larger =
            std::iter::successors(Some(last), |size| Some(if last >= 2 * before { 2 * size } else { size + 1 }));
        let (mut cells, mut peak) = (Vec::new(), 0.0f64);
        for size in sizes.iter().copied().chain(larger.skip(1).take_while(|_| args.grow)) {
            let mut command = Command::new(foltl);
            command.args(["check", "-", "--no-smt", "--json"]);
            let measurement = measure(command, &document(size), LIMIT)?;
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

#[derive(clap::Args)]
pub struct ProblemArgs {
    #[arg(value_parser = FAMILIES.map(|family| family.name))]
    family: String,
    #[arg(value_parser = clap::value_parser!(u16).range(2..))]
    size: u16,
}

pub fn print(args: &ProblemArgs) -> Outcome {
    let family = FAMILIES.iter().find(|family| family.name == args.family).ok_or("there is no such family")?;
    print!("{}", (family.document)(args.size.into()));
    Ok(())
}
