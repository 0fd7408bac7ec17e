//! Spot's `ltlfsynt` as a peer in synthesis.

use crate::measure::measure;
use crate::solvers::Attempt;
use std::io;
use std::path::Path;
use std::process::Command;

/// Without a `partition`, the file is in TLSF.
pub fn attempt(program: &Path, file: &Path, partition: Option<&Path>, first: &str, limit: f64) -> io::Result<Attempt> {
    let text = std::fs::read_to_string(file)?;
    let mut command = Command::new(program);
    let semantics = if first == "system" { "--semantics=Moore" } else { "--semantics=Mealy" };
    command.args(["--realizability", semantics, "--file=-"]);
    let formula = match partition {
        Some(partition) => {
            command.arg("--part-file").arg(partition);
            text
        }
        // Spot reads TLSF only through another program, so the two sections are taken out here.
        None => {
            command.arg(format!("--ins={}", entries(&text, "INPUTS")?.join(",")));
            format!("({})", entries(&text, "GUARANTEES")?.join(") && ("))
        }
    };
    let measurement = measure(command, &(formula.replace(['\r', '\n'], " ") + "\n"), limit)?;
    let answer = ["UNREALIZABLE", "REALIZABLE"].iter().position(|word| measurement.output.trim() == *word);
    Ok(Attempt { answer: answer.map(|index| index == 1), measurement })
}

fn entries<'a>(tlsf: &'a str, section: &str) -> io::Result<Vec<&'a str>> {
    let body = tlsf.split_once(section).and_then(|(_, rest)| rest.split(['{', '}']).nth(1));
    let body = body.ok_or_else(|| io::Error::other(format!("the file has no section {section}")))?;
    Ok(body.split(';').map(str::trim).filter(|entry| !entry.is_empty()).collect())
}
