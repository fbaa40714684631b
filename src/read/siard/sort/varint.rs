//! Numbers in as few bytes as they need: seven bits to a byte, the lowest first.

#[inline]
pub(in crate::read::siard) fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Takes a number from the start of the bytes.
#[inline]
pub(in crate::read::siard) fn read(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..u64::BITS).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

/// Writes the step from one number to another, which is short in either direction if they are near.
#[inline]
pub(super) fn write_step(from: u64, to: u64, bytes: &mut Vec<u8>) {
    let step = to.wrapping_sub(from).cast_signed();
    write(((step << 1) ^ (step >> 63)).cast_unsigned(), bytes);
}

#[inline]
pub(super) fn read_step(from: u64, bytes: &mut &[u8]) -> Option<u64> {
    let folded = read(bytes)?;
    Some(from.wrapping_add((folded >> 1) ^ (folded & 1).wrapping_neg()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_come_back_as_they_were_written() {
        let numbers = [0, 1, 63, 64, 127, 128, 1 << 32, 1 << 63, u64::MAX];
        for (from, to) in numbers
            .into_iter()
            .flat_map(|from| numbers.map(|to| (from, to)))
        {
            let mut bytes = Vec::new();
            write_step(from, to, &mut bytes);
            let mut rest = &bytes[..];
            assert_eq!((read_step(from, &mut rest), rest.len()), (Some(to), 0));
        }
    }
}
