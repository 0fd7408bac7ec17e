//! Minimal conflicts, by QuickXplain (Junker, 2004).

/// A minimal subset of `items` that `conflicts`, given that all of them together do and that more never conflict less.
/// Earlier items are preferred.
pub fn minimal_subset<T: Copy, E>(
    items: &[T],
    mut conflicts: impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    narrow(&mut Vec::new(), items, true, &mut conflicts)
}

/// What `candidates` must add to `background` for a conflict.
fn narrow<T: Copy, E>(
    background: &mut Vec<T>,
    candidates: &[T],
    background_grew: bool,
    conflicts: &mut impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    if candidates.is_empty() || (background_grew && conflicts(background)?) {
        return Ok(Vec::new());
    }
    if candidates.len() == 1 {
        return Ok(candidates.to_vec());
    }
    let (base, (front, back)) = (background.len(), candidates.split_at(candidates.len() / 2));
    background.extend(front);
    let from_back = narrow(background, back, true, conflicts)?;
    background.truncate(base);
    background.extend(&from_back);
    let from_front = narrow(background, front, !from_back.is_empty(), conflicts)?;
    background.truncate(base);
    Ok([from_front, from_back].concat())
}
