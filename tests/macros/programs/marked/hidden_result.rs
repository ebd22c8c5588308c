//! A `Result` under a name that does not show it is no failure to the protocol, and gets a warning.

use std::io::Result as Outcome;

type Fallible<T> = Result<T, String>;
type DbResult = Result<u8, String>;
type Count = usize;
type Maybe<T> = Option<T>;

struct Line<T>(T);

#[mool::class(Shell = lin{new; Guest} where
    Guest = lin{login; Root + query; Root + renamed; Root + generic; Root + later; Root
        + count; Root + maybe; Root + plain; Root + &mut borrowing + last; end + end}
    Root = lin{wipe; end + end}
)]
impl<T> Line<T> {
    fn new(value: T) -> Self { Line(value) }
    fn login(&mut self) -> Fallible<()> { Ok(()) } //~ failure is not followed
    fn query(&self) -> DbResult { Ok(0) } //~ failure is not followed
    fn renamed(&mut self) -> Outcome<T> { todo!() } //~ failure is not followed
    fn generic<U: Default>(&mut self) -> Fallible<U> { Ok(U::default()) } //~ failure is not followed
    async fn later(&mut self) -> Fallible<()> { Ok(()) } //~ failure is not followed
    fn count(&mut self) -> Count { 0 }
    fn maybe(&mut self) -> Maybe<T> { None }
    fn plain(&mut self) -> Result<(), String> { Ok(()) }
    fn borrowing(&mut self) -> Fallible<()> { Ok(()) }
    fn last(&mut self) -> Fallible<()> { Ok(()) }
    fn wipe(self) {}
}

mool::mool! {
    extern class Session {
        usage lin{new; Guest} where Guest = lin{login; Root + end} Root = lin{&len + end};
        impl String {
            fn new() -> Self;
            fn len(&self) -> usize;
            fn login(&mut self) -> Fallible<()> { Ok(()) } //~ failure is not followed
        }
    }
}

fn the_signature_stays() {
    let (_root, _refusal): (Shell<shell::Root<u8>>, Fallible<()>) = Shell::new(0).login();
}
