// Results and their aliases, with and without `throws`.

use mool::Choice;
use std::{fmt, io};

#[derive(Debug, PartialEq)]
struct Denied;
#[derive(Debug, PartialEq)]
struct Wrapped<E>(E);
type StepResult<T, E> = Result<T, Wrapped<E>>;

/// Not a failure: it has no type arguments, and its name is more than `Result`.
#[derive(Debug, PartialEq)]
struct ScanResult(u8);

struct Lock(u8);

#[mool::class(Safe = lin{new; Shut} where
    Shut = lin{scan; Shut + label; Shut throws Jammed + dial; Open throws Shut + force; Open throws Jammed + end}
    Open = lin{&mut count + is_empty; <end + Open> + shut; Shut}
    Jammed = lin{scrap; end}
)]
impl Lock {
    fn new(coins: u8) -> Self {
        Self(coins)
    }
    fn scan(&self) -> ScanResult {
        ScanResult(self.0)
    }
    fn label(&self, out: &mut String) -> fmt::Result {
        fmt::Write::write_char(out, 'S')
    }
    fn dial(&mut self, code: u16) -> StepResult<u8, Denied> {
        if code == 42 { Ok(self.0) } else { Err(Wrapped(Denied)) }
    }
    fn force(self, strength: u8) -> Result<Self, (Self, Denied)> {
        if strength > 9 { Ok(self) } else { Err((self, Denied)) }
    }
    fn count(&mut self) -> io::Result<u8> {
        self.0 = self.0.checked_sub(1).ok_or(io::ErrorKind::NotFound)?;
        Ok(self.0)
    }
    fn is_empty(&self) -> io::Result<bool> {
        Ok(self.0 == 0)
    }
    fn shut(&mut self) -> StepResult<(), Denied> {
        Err(Wrapped(Denied))
    }
    fn scrap(self) {}
}

type Shut = Safe<safe::Shut>;
type Open = Safe<safe::Open>;
type Jammed = Safe<safe::Jammed>;

fn main() -> io::Result<()> {
    let _: fn(Shut) -> (Shut, ScanResult) = Shut::scan;
    let _: fn(Shut, &mut String) -> Result<Shut, (Jammed, fmt::Error)> = Shut::label;
    let _: fn(Shut, u16) -> Result<(Open, u8), (Shut, Wrapped<Denied>)> = Shut::dial;
    let _: fn(Shut, u8) -> Result<Open, (Jammed, Denied)> = Shut::force;
    let _: fn(&mut Open) -> io::Result<u8> = Open::count;
    let _: fn(Open) -> io::Result<Choice<(), Open>> = Open::is_empty;
    let _: fn(Open) -> StepResult<Shut, Denied> = Open::shut;

    let (shut, found) = Safe::new(1).label(&mut String::new()).unwrap().scan();
    assert_eq!(found, ScanResult(1));
    let (shut, error) = shut.dial(7).unwrap_err();
    assert_eq!(error, Wrapped(Denied));
    let (mut open, coins) = shut.dial(42).unwrap();
    assert_eq!((coins, open.count()?), (1, 0));
    assert!(open.count().is_err());
    assert!(matches!(open.is_empty()?, Choice::True(())));

    let (jammed, Denied) = Safe::new(1).force(1).unwrap_err();
    jammed.scrap();
    // Without `throws`, a failure ends the protocol, so the guard is silent.
    assert!(Safe::new(1).force(10).unwrap().shut().is_err());
    Ok(())
}
