//! What a proof takes for granted, since it could not be checked.

use indexmap::IndexSet;

use super::case::Case;

/// One for each objective whose costs were only sampled.
pub(crate) fn of(case: &Case) -> Vec<String> {
    let sampled = case.objectives.all_terms().zip(&case.curves).filter_map(|(term, curves)| {
        let samplings = curves.iter().flat_map(|curve| curve.samplings());
        let figures = samplings.map(|it| (it.every_second_for, it.stride));
        let (seconds, stride) = figures.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        Some(format!(
            "`{}` does not fall unseen: it was asked for each of the first {seconds} s of a flight's window, and then every {stride} s for a day or more",
            term.name
        ))
    });
    sampled.collect::<IndexSet<_>>().into_iter().collect()
}
