//! The time that the schemas of one package may take.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::base::limits::Limits;
use crate::base::lock::locked;

/// Added for each byte that is validated: about twenty times what a byte takes.
const TIME_PER_BYTE: Duration = Duration::from_micros(1);
/// As good as no limit, and still a time that the clock can reach.
const LONGEST: Duration = Duration::from_secs(1 << 30);

/// Shared by all documents of a package, so that many slow ones take no longer than one.
pub(crate) struct Budget {
    pub(super) base: Duration,
    left: Mutex<Duration>,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        let base = limits.schema_time.min(LONGEST);
        Self {
            base,
            left: Mutex::new(base),
        }
    }

    /// Gives `work` on this many bytes its deadline, or does not start it if the time is used up.
    pub(super) fn spend<T>(&self, bytes: usize, work: impl FnOnce(Instant) -> T) -> Option<T> {
        let earned = TIME_PER_BYTE.saturating_mul(u32::try_from(bytes).unwrap_or(u32::MAX));
        let allowed = Some(*locked(&self.left)).filter(|left| !left.is_zero())? + earned;
        let start = Instant::now();
        let result = work(start + allowed);
        let mut left = locked(&self.left);
        *left = (*left + earned).saturating_sub(start.elapsed());
        Some(result)
    }

    pub fn out_of_time(&self) -> String {
        let seconds = self.base.as_secs_f64();
        format!(
            "the schemas take longer than the limit of {seconds} s (`--max-schema-time`), plus 1 s for each MB of XML"
        )
    }
}

#[cfg(test)]
impl Default for Budget {
    fn default() -> Self {
        Self::new(&Limits::DEFAULT)
    }
}

#[cfg(test)]
impl Budget {
    pub(super) fn spent() -> Self {
        Self {
            left: Mutex::default(),
            ..Self::default()
        }
    }
}
