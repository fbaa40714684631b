//! Near misses, for messages about unknown names.

/// Longer texts are not names, and comparing them takes quadratic time.
const LONGEST_NAME: usize = 256;

/// The candidate that `text` is most likely a slip for. Of equally near ones, the first in
/// alphabetical order.
pub(crate) fn nearest<'c>(
    text: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    if text.is_empty() || text.len() > LONGEST_NAME {
        return None;
    }
    let folded = text.to_lowercase();
    let tolerance = (folded.chars().count() / 3).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != text && candidate.len().abs_diff(text.len()) <= 2 * tolerance
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&folded, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A help line that names the nearest candidate.
pub(crate) fn did_you_mean<'c>(
    text: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(text, candidates).map(|candidate| format!("did you mean `{candidate}`?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_small_slips_are_near_and_other_words_are_not() {
        let names = ["mdRef", "fileGrp", "file"];
        assert_eq!(nearest("MDREF", names), Some("mdRef"));
        assert_eq!(nearest("fielGrp", names), Some("fileGrp"));
        assert_eq!(nearest("agent", names), None);
    }
}
