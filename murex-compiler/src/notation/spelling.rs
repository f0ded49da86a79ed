//! Which name a misspelt one is meant to be.

use std::sync::Arc;

use super::ast::fold;

/// How many slips of the hand a name may hold. With more, it is rather another name.
fn tolerance(name: &str) -> usize {
    match name.chars().count() {
        0..3 => 0,
        3..6 => 1,
        _ => 2,
    }
}

/// The first of the `known` names that are nearest to `name`, if any is near.
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a Arc<str>>) -> Option<&'a Arc<str>> {
    // A comparison takes time quadratic in the length.
    const LONGEST: usize = 64;
    let (wanted, tolerance) = (fold(name), tolerance(name));
    let (_, nearest) = known
        .filter(|known| name.len() <= LONGEST && known.len() <= 2 * LONGEST)
        .map(|known| (strsim::osa_distance(&wanted, &fold(known)), known))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)?;
    Some(nearest)
}
