//! The limits on any input, past which the answer is the error `limit`.

/// Depth of the syntax tree. Each link of a chain (`else if`, `a + b + c`, `a.b().c()`) is a level.
pub const NESTING: u32 = 1_000;
/// Comparisons of two states made to find the subtypes of declared ones.
pub const SUBTYPING_STEPS: usize = 50_000_000;
/// How many comparisons a subtype that is found counts as, since each costs memory and output.
pub const SUBTYPING_STEPS_PER_SUBTYPE: usize = 50;
/// Errors, and warnings, that one run reports.
pub const DIAGNOSTICS: usize = 100;

const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack that holds every pass over a tree [`NESTING`] deep.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let outcome = thread.spawn_scoped(scope, work)?.join();
        Ok(outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
