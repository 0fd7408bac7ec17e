//! "Did you mean ...?"

/// The candidate nearest to `name`, if it is near enough to be a slip of the keyboard.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest(name, candidates)
        .filter(|&(distance, _)| distance <= name.chars().count().div_ceil(3))
        .map(|(_, best)| best)
}

/// The candidate with the least edit distance from `name`, whatever the case of its letters, and that distance.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<(usize, &'a str)> {
    // Comparing takes quadratic time, and the start of a long name is enough to tell.
    let start = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let name = start(name);
    candidates.into_iter().map(|candidate| (strsim::osa_distance(&name, &start(candidate)), candidate)).min()
}
