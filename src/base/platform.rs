//! Clocks, threads, stacks and temporary files: all that differs in a browser.
//!
//! The standard library compiles for the browser, but most of these panic there. Rayon needs
//! nothing here, since it falls back to the calling thread.

#![allow(clippy::disallowed_methods)]

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use chrono::{DateTime, Utc};
use tempfile::SpooledTempFile;
/// Those of the standard library, except in a browser.
pub(crate) use web_time::{Instant, SystemTime};

const IS_BROWSER: bool = cfg!(target_family = "wasm");

pub(crate) const HAS_THREADS: bool = !IS_BROWSER;
pub(crate) const HAS_DISK: bool = !IS_BROWSER;

/// How often `apart` asks whether to go on waiting.
const LONGEST_WAIT: Duration = Duration::from_millis(50);

/// A clock that is out of range counts as showing 1970.
pub(crate) fn now() -> DateTime<Utc> {
    let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let nanoseconds = i64::try_from(since_1970.as_nanos()).unwrap_or_default();
    DateTime::from_timestamp_nanos(nanoseconds)
}

pub(crate) fn process_id() -> u32 {
    if IS_BROWSER { 0 } else { std::process::id() }
}

/// Runs both at once, on threads that are not rayon's, or else one after the other.
pub(crate) fn side_by_side<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> io::Result<(A, B)> {
    if !HAS_THREADS {
        return Ok((first(), second()));
    }
    thread::scope(|scope| {
        let beside = thread::Builder::new().spawn_scoped(scope, second)?;
        let first = first();
        match beside.join() {
            Ok(second) => Ok((first, second)),
            Err(panic) => std::panic::resume_unwind(panic),
        }
    })
}

/// How the work of `apart` has ended.
pub(crate) enum Ending<T> {
    Done(T),
    LeftBehind,
    Panicked,
}

/// Gives the work a thread of its own, which can be left behind and cannot take the run with it
/// if it panics. In a browser it runs in place, and only the user can end it.
pub(crate) fn apart<T: Send + 'static>(
    stack_size: usize,
    must_stop: impl Fn() -> bool,
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<Ending<T>> {
    if !HAS_THREADS {
        return Ok(Ending::Done(work()));
    }
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new()
        .stack_size(stack_size)
        .spawn(move || {
            super::heap::reserve();
            // Nobody listens once the time is up.
            sender.send(work()).is_ok()
        })?;
    loop {
        match receiver.recv_timeout(LONGEST_WAIT) {
            Ok(result) => return Ok(Ending::Done(result)),
            Err(RecvTimeoutError::Timeout) if must_stop() => return Ok(Ending::LeftBehind),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(Ending::Panicked),
        }
    }
}

/// Runs `step` on a new stack of `size` bytes, if fewer than `needed` are left.
#[cfg(not(target_family = "wasm"))]
#[inline]
pub(crate) fn with_stack<T>(needed: usize, size: usize, step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(needed, size, step)
}

/// A browser keeps the calls on a stack of its own, which cannot grow.
#[cfg(target_family = "wasm")]
pub(crate) fn with_stack<T>(_needed: usize, _size: usize, step: impl FnOnce() -> T) -> T {
    step()
}

/// It has no name, so the system removes it however the process ends. A browser has none, which is
/// a gap and no failure.
pub(crate) fn temporary_file() -> io::Result<File> {
    if IS_BROWSER {
        let advice = "it needs more room than the browser gives; use the command `arkrule check`";
        return Err(io::Error::new(io::ErrorKind::Unsupported, advice));
    }
    tempfile::tempfile()
}

/// It stays in memory up to this size, and in a browser always.
pub(crate) fn spooled_file(most_in_memory: usize) -> SpooledTempFile {
    SpooledTempFile::new(if IS_BROWSER {
        usize::MAX
    } else {
        most_in_memory
    })
}

/// For messages.
pub(crate) fn temporary_folder() -> PathBuf {
    if IS_BROWSER {
        PathBuf::from("the browser")
    } else {
        std::env::temp_dir()
    }
}
