//! How two profiles differ: in what their rules check, or in what they find in packages.

mod findings;
mod fingerprint;
mod rules;
mod text;

pub(crate) use findings::FindingsDiff;
pub(crate) use rules::RulesDiff;

/// What each side has and the other lacks, where items with the same key cancel out one for one.
fn unmatched<T, K: Eq + std::hash::Hash>(
    old: Vec<T>,
    new: Vec<T>,
    key: impl Fn(&T) -> K,
) -> (Vec<T>, Vec<T>) {
    let mut surplus: foldhash::HashMap<K, isize> = foldhash::HashMap::default();
    for item in &old {
        *surplus.entry(key(item)).or_default() += 1;
    }
    for item in &new {
        *surplus.entry(key(item)).or_default() -= 1;
    }
    let mut left_over = |mut items: Vec<T>, sign: isize| {
        items.retain(|item| {
            let count = surplus
                .get_mut(&key(item))
                .filter(|count| count.signum() == sign);
            count.map(|count| *count -= sign).is_some()
        });
        items
    };
    (left_over(old, 1), left_over(new, -1))
}

#[cfg(test)]
mod tests {
    #[test]
    fn equal_items_cancel_one_for_one() {
        assert_eq!(
            super::unmatched(vec![1, 2, 2, 3], vec![4, 3, 2, 3], |item| *item),
            (vec![1, 2], vec![4, 3])
        );
    }
}
