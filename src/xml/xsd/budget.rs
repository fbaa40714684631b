//! The time that the schemas of one package may take.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::lock::locked;

/// Hundreds of times what published schemas take to compile.
pub(super) const BASE_TIME: Duration = Duration::from_secs(4);
/// Added for each byte that is validated: about twenty times what a byte takes.
const TIME_PER_BYTE: Duration = Duration::from_micros(1);

/// Shared by all documents of a package, so that many slow ones take no longer than one.
pub(crate) struct Budget {
    left: Mutex<Duration>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { left: Mutex::new(BASE_TIME) }
    }
}

impl Budget {
    #[cfg(test)]
    pub(super) fn spent() -> Self {
        Self { left: Mutex::new(Duration::ZERO) }
    }

    /// Gives `work` on this many bytes its deadline, or does not start it if the time is used up.
    pub(super) fn spend<T>(&self, bytes: usize, work: impl FnOnce(Instant) -> T) -> Option<T> {
        let left = || locked(&self.left);
        let earned = TIME_PER_BYTE.saturating_mul(u32::try_from(bytes).unwrap_or(u32::MAX));
        let allowed = Some(*left()).filter(|left| !left.is_zero())? + earned;
        let start = Instant::now();
        let result = work(start + allowed);
        let mut left = left();
        *left = (*left + earned).saturating_sub(start.elapsed());
        Some(result)
    }
}

pub(crate) fn out_of_time() -> String {
    format!("the schemas take longer than the limit of {} s, plus 1 s for each MB of XML", BASE_TIME.as_secs())
}
