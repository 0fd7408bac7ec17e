//! Draws a list of BLACK's files at random, from all those for which its authors published a run on finite words.
//!
//! Every such file is as likely as any other, whether or not that run finished it, except that the files of the
//! `tuned` list and their copies are left out.

use crate::formulas::FORMULAS;
use crate::{Outcome, list};
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// A checkout of github.com/black-sat/black
    checkout: PathBuf,
    #[arg(long)]
    seed: u64,
}

struct Set {
    name: &'static str,
    size: usize,
    /// Tables under `benchmarks/results`, each with the sort of its files.
    tables: &'static [(&'static str, &'static str)],
}

const SETS: [Set; 2] = [
    Set { name: "ltlf", size: 200, tables: &[("jar/finite-220918.dat", "-")] },
    Set { name: "theories", size: 45, tables: &[("ijcai22/integers.dat", "Int"), ("ijcai22/reals.dat", "Real")] },
];

struct Candidate {
    file: String,
    family: String,
    sort: &'static str,
    answer: &'static str,
}

pub fn run(args: &Args) -> Outcome {
    let folder = args.checkout.join(FORMULAS);
    let mut tuned = HashSet::new();
    for [_, _, file] in list::rows(&list::locate("tuned"))? {
        tuned.insert(std::fs::read(list::existing(folder.join(file), "black-sat/black")?)?);
    }
    let is_fresh = |it: &Candidate| !std::fs::read(folder.join(&it.file)).is_ok_and(|text| tuned.contains(&text));
    println!(
        "# Drawn by `bench draw BLACK --seed {}`: paths under {FORMULAS} in github.com/black-sat/black.",
        args.seed
    );
    println!(
        "# The answers to `sat` are those of BLACK and Aalta under benchmarks/results there; `?` if they give none."
    );
    println!("set\tfamily\tfile\tsort\tanswer");
    for Set { name, size, tables } in SETS {
        let mut candidates = Vec::new();
        for (table, sort) in tables {
            candidates.extend(published(&args.checkout.join("benchmarks/results").join(table), sort)?);
        }
        candidates.sort_by_cached_key(|candidate| rank(args.seed, &candidate.file));
        let mut drawn: Vec<Candidate> = candidates.into_iter().filter(is_fresh).take(size).collect();
        drawn.sort_by(|left, right| left.file.cmp(&right.file));
        for Candidate { file, family, sort, answer } in drawn {
            println!("{name}\t{family}\t{file}\t{sort}\t{answer}");
        }
    }
    Ok(())
}

/// ltl2sat's column is not read: on hundreds of files it contradicts both other solvers.
fn published(table: &Path, sort: &'static str) -> io::Result<Vec<Candidate>> {
    let text = std::fs::read_to_string(table)?;
    let mut rows = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let candidate = |cells: Vec<&str>| {
        let says =
            |result| header.iter().zip(&cells).any(|(column, cell)| *cell == result && !column.starts_with("ltl2sat"));
        let answer = match (says("SAT"), says("UNSAT")) {
            (true, false) => "yes",
            (false, true) => "no",
            _ => "?",
        };
        let [file, _, family, ..] = cells[..] else { return None };
        Some(Candidate { file: file.into(), family: family.into(), sort, answer })
    };
    Ok(rows.filter_map(candidate).collect())
}

/// A hash that is spelled out, so that a seed gives the same list with every version of Rust. It mixes as SplitMix64.
fn rank(seed: u64, file: &str) -> u64 {
    file.bytes().fold(seed, |state, byte| {
        let state = (state ^ u64::from(byte)).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        state ^ (state >> 31)
    })
}
