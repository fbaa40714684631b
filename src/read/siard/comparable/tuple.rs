//! Several values as one string of bytes. Two tuples are the same exactly if their bytes are.

use crate::read::siard::sort::varint;

/// Each value has its length before it, so small numbers stay in order. Zero stands for NULL.
#[inline]
pub(in crate::read::siard) fn push(value: Option<&[u8]>, tuple: &mut Vec<u8>) {
    varint::write(value.map_or(0, |bytes| bytes.len() as u64 + 1), tuple);
    tuple.extend_from_slice(value.unwrap_or_default());
}

#[inline]
pub(in crate::read::siard) fn values(
    mut tuple: &[u8],
) -> impl Iterator<Item = Option<&[u8]>> + Clone {
    std::iter::from_fn(move || match varint::read(&mut tuple)?.checked_sub(1) {
        Some(length) => tuple.split_off(..length as usize).map(Some),
        None => Some(None),
    })
}

#[inline]
pub(in crate::read::siard) fn has_null(tuple: &[u8]) -> bool {
    values(tuple).any(|value| value.is_none())
}

#[inline]
pub(in crate::read::siard) fn is_all_null(tuple: &[u8]) -> bool {
    tuple.iter().all(|byte| *byte == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(values: &[Option<&str>]) -> Vec<u8> {
        let mut tuple = Vec::new();
        values
            .iter()
            .for_each(|value| push(value.map(str::as_bytes), &mut tuple));
        tuple
    }

    #[test]
    fn the_borders_between_values_count() {
        assert_ne!(of(&[Some("ab"), Some("c")]), of(&[Some("a"), Some("bc")]));
    }

    #[test]
    fn null_is_neither_empty_nor_zero() {
        let tuple = of(&[Some(""), None, Some("\0")]);
        assert_eq!(
            values(&tuple).collect::<Vec<_>>(),
            [Some(&b""[..]), None, Some(b"\0")]
        );
        assert!(has_null(&tuple) && !is_all_null(&tuple) && is_all_null(&of(&[None, None])));
        assert!(!has_null(&of(&[Some(""), Some("\0")])));
    }
}
