//! Keeps recursion that input drives from overflowing the stack.

/// Runs one level of a recursion, on a new stack if the thread's is nearly used up.
pub(crate) fn on_enough_stack<T>(step: impl FnOnce() -> T) -> T {
    super::platform::with_stack(1 << 20, 8 << 20, step)
}
