//! The time that the schemas of one package may take. It backs up the counted bounds, and never
//! decides a verdict.

use std::sync::Mutex;
use std::time::Duration;

use crate::base::cancellation::Cancellation;
use crate::base::cause::MachineFailure;
use crate::base::limits::Limits;
use crate::base::lock::locked;
use crate::base::platform::Instant;

/// Each byte that is validated adds about twenty times what it takes.
const TIME_PER_BYTE: Duration = Duration::from_micros(1);
/// This is as good as no limit, and still a time that the clock can reach.
const LONGEST: Duration = Duration::from_secs(1 << 30);

/// All documents of a package share it, so that many slow ones take no longer than one.
pub(crate) struct SchemaClock {
    limit: Duration,
    left: Mutex<Duration>,
    cancellation: Cancellation,
}

impl SchemaClock {
    pub fn new(limits: &Limits) -> Self {
        let limit = limits.schema_time.min(LONGEST);
        Self {
            limit,
            left: Mutex::new(limit),
            cancellation: limits.cancellation.clone(),
        }
    }

    /// Gives `work` on this many bytes its deadline, or does not start it if the time is used up.
    pub(super) fn spend<T>(
        &self,
        bytes: usize,
        work: impl FnOnce(Instant) -> T,
    ) -> Result<T, MachineFailure> {
        let left = *locked(&self.left);
        if left.is_zero() {
            return Err(self.out_of_time());
        }
        let earned = TIME_PER_BYTE.saturating_mul(u32::try_from(bytes).unwrap_or(u32::MAX));
        let start = Instant::now();
        let result = work(start + left + earned);
        let mut left = locked(&self.left);
        *left = (*left + earned).saturating_sub(start.elapsed());
        Ok(result)
    }

    /// Whether the work must stop.
    pub(super) fn is_past(&self, deadline: Instant) -> bool {
        Instant::now() > deadline || self.cancellation.is_requested()
    }

    pub(super) fn out_of_time(&self) -> MachineFailure {
        MachineFailure::SchemaTime { limit: self.limit }
    }
}

#[cfg(test)]
impl Default for SchemaClock {
    fn default() -> Self {
        Self::of(LONGEST)
    }
}

#[cfg(test)]
impl SchemaClock {
    pub(super) fn of(limit: Duration) -> Self {
        Self {
            limit,
            left: Mutex::new(limit),
            cancellation: Cancellation::NEVER,
        }
    }
}
