//! The lists of public files, in `lists/`: tab-separated, with `#` before a comment and a header above the rows.

use std::io;
use std::path::{Path, PathBuf};

/// The list with this name, such as `tuned`, or else the file at this path.
pub fn locate(name: &str) -> PathBuf {
    let shipped = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("examples/bench/lists/{name}.tsv"));
    if shipped.is_file() { shipped } else { name.into() }
}

/// The first `N` cells of each row.
pub fn rows<const N: usize>(list: &Path) -> io::Result<Vec<[String; N]>> {
    let fault = |cause: String| io::Error::other(format!("{}: {cause}", list.display()));
    let text = read(list)?;
    let row = |line: &str| {
        let cells: Vec<String> = line.split('\t').take(N).map(String::from).collect();
        cells.try_into().map_err(|_| fault(format!("`{line}` has fewer than {N} cells")))
    };
    lines(&text).skip(1).map(row).collect()
}

/// The cells of each row under these `headings`. Where the list has no such column, they are `-`.
pub fn columns<const N: usize>(list: &Path, headings: [&str; N]) -> io::Result<Vec<[String; N]>> {
    let text = read(list)?;
    let mut rows = lines(&text).map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let places = headings.map(|heading| header.iter().position(|cell| *cell == heading));
    Ok(rows.map(|cells| places.map(|place| place.and_then(|it| cells.get(it)).unwrap_or(&"-").to_string())).collect())
}

fn read(list: &Path) -> io::Result<String> {
    std::fs::read_to_string(list).map_err(|error| io::Error::other(format!("{}: {error}", list.display())))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// `None` for `?`, which says that the answer is not known.
pub fn answer(cell: &str) -> io::Result<Option<bool>> {
    match cell {
        "yes" => Ok(Some(true)),
        "no" => Ok(Some(false)),
        "?" => Ok(None),
        _ => Err(io::Error::other(format!("`{cell}` is not an answer; write `yes`, `no` or `?`"))),
    }
}

/// A file of a checkout. If it were missing, every solver would seem to fail on it.
pub fn existing(path: PathBuf, repository: &str) -> io::Result<PathBuf> {
    if path.is_file() {
        return Ok(path);
    }
    Err(io::Error::other(format!("there is no {}; clone https://github.com/{repository}", path.display())))
}
