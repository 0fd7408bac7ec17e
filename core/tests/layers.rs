//! Each module of the crate uses only those below it. `docs/architecture.md` gives the same order.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up.
const LAYERS: &str = "text limits config suggest diagnostic partition options report host logic budget model syntax rewrite \
    smt solving semantics certificate automaton dfa game engine import document cause check exercise export monitor view";

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    if path.ends_with("tests") {
        return Vec::new();
    }
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// The code of a file, without its comments and its tests.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first name of each path that starts with `prefix`, also inside `prefix{a, b::c}`.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_name =
        |path: &'a str| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(first_name)),
            None => names.push(first_name(rest)),
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

#[test]
fn layers_only_look_down() {
    let root = code(&source().join("lib.rs"));
    let mut height: HashMap<&str, usize> = LAYERS.split_whitespace().zip(0..).collect();
    // An item that the root exports belongs to the module that it comes from.
    for (module, own) in height.clone() {
        height.extend(names_after(&root, &format!("pub use {module}::")).into_iter().map(|item| (item, own)));
    }
    let (mut faults, mut uses) = (Vec::new(), 0);
    for file in files_under(&source()).into_iter().filter(|file| !file.ends_with("lib.rs")) {
        let top = file.strip_prefix(source()).unwrap().iter().next().unwrap().to_str().unwrap().replace(".rs", "");
        let own = *height.get(&*top).unwrap_or_else(|| panic!("`{top}` has no place in LAYERS"));
        for name in names_after(&code(&file), "crate::") {
            uses += 1;
            if height.get(name).is_none_or(|&used| used > own) {
                faults.push(format!("{} uses {name}", file.display()));
            }
        }
    }
    assert!(uses > 500, "only {uses} uses were found");
    assert_eq!(faults, [""; 0]);
}
