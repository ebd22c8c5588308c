//! The types and traits that generated states and signatures are made of.

/// The result of a `bool` method that decides the object's next state.
///
/// Each side holds the object in the state that follows, or `()` if its protocol has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the object is inside: `match` on the choice to go on with its protocol"]
pub enum Choice<T, F> {
    /// The method answered `true`.
    True(T),
    /// The method answered `false`.
    False(F),
}

/// The type of what the checker proved cannot happen. The field is private so that rustc does not
/// call the code around one unreachable.
#[derive(Clone, Copy, Debug)]
pub struct Never(core::convert::Infallible);

impl Never {
    pub fn absurd(self) -> ! {
        match self.0 {}
    }
}

/// A `Result`, under any alias. A generated signature names its error type as
/// `<R as Fallible>::Error` where the Rust method's own result `R` does not spell it.
pub trait Fallible {
    /// The `E` of `Result<T, E>`.
    type Error;
}

impl<T, E> Fallible for Result<T, E> {
    type Error = E;
}

/// Finds out whether `T` is a `Result` under another name. A call of `mool_warning` on it then warns,
/// and otherwise finds the method of [`NoResult`].
pub struct ResultProbe<T: ?Sized>(core::marker::PhantomData<T>);

impl<T, E> ResultProbe<Result<T, E>> {
    #[deprecated(note = "this is a `Result` under another name, so its failure is not followed: \
        the object goes on to its next state even if the call fails\n\
        help: spell it `Result<…>`, or give the alias type arguments and a name that ends in `Result`")]
    pub fn mool_warning(&self) {}
}

impl<T: ?Sized> core::ops::Deref for ResultProbe<T> {
    type Target = NoResult;

    fn deref(&self) -> &NoResult {
        &NoResult
    }
}

pub struct NoResult;

impl NoResult {
    pub fn mool_warning(&self) {}
}

/// A state that must be finished, by its Mool names.
pub trait Linear {
    const CLASS: &'static str;
    const STATE: &'static str;
    const OFFERS: &'static str;
    /// The fewest calls that finish it, if any were found. Only `mool2rust audit` reads this.
    const FINISH: &'static str = "";
}

/// Unwraps what the checker proved is set, where no type can carry that proof.
#[inline]
pub fn known<T>(value: Option<T>) -> T {
    value.expect("the Mool checker proved that this field is set")
}
