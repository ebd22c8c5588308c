// A state has its type's size, auto traits and variance, and may borrow what is not `Sized`.

use std::fmt::Display;
use std::rc::Rc;

struct View<'a, T: ?Sized>(&'a T);

// `Display` is asked of `T`; `L` is no part of the type, so the states do not take it.
#[mool::class(Quote = lin{new; Open} where Open = lin{close; end})]
impl<'a, T: ?Sized + Display, L> View<'a, T>
where
    T: ToOwned<Owned = L>,
{
    pub fn new(value: &'a T) -> Self {
        Self(value)
    }
    pub fn owned(&self) -> L {
        self.0.to_owned()
    }
    pub fn close(self) -> String {
        format!("<{}>", self.0)
    }
}

struct Words<'a>(&'a str);

#[mool::class(Reader = lin{new; Open} where Open = lin{&mut word + stop; end})]
impl Words<'_> {
    pub fn new(text: &str) -> Words<'_> {
        Words(text)
    }
    pub fn word(&mut self) -> Option<&str> {
        let (word, rest) = self.0.split_once(' ')?;
        self.0 = rest;
        Some(word)
    }
    pub fn stop(self) {}
}

fn shorten<'short>(long: Reader<reader::Open<'static>>, _: &'short str) -> Reader<reader::Open<'short>> {
    long
}

fn is_plain<T: Send + Sync + Unpin>(_: &T) {}

fn main() {
    let text = String::from("to be");
    let quote: Quote<quote::Open<'_, str>> = Quote::new(text.as_str());
    is_plain(&quote);
    assert_eq!(size_of_val(&quote), size_of::<&str>());
    assert_eq!(size_of::<Option<Quote<quote::Open<'_, u8>>>>(), size_of::<&u8>());
    assert_eq!((quote.owned(), quote.close()), (text.clone(), "<to be>".to_owned()));
    assert_eq!(Quote::new(&Rc::new(1)).close(), "<1>");

    let mut reader = shorten(Reader::new("or not"), &text);
    assert_eq!(reader.word(), Some("or"));
    reader.stop();

    // As a `Words` may, the state is declared before what it borrows.
    let mut early;
    let late = String::from("that is");
    early = Reader::new(&late);
    assert_eq!(early.word(), Some("that"));
    early.stop();
}
