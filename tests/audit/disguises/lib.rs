//! A marked line gets an error or a warning. A function without one is correct.

use std::collections::{BTreeMap, HashMap};
use std::pin::{Pin, pin};

use helpers::{Context, attempt, bail, ensure};

pub struct Wire;

#[mool::class(Tx = lin{new; Open + connect; Open} where Open = lin{commit; end + quit; end})]
impl Wire {
    pub fn new() -> Self { Wire }
    pub async fn connect() -> Self { Wire }
    pub fn id(&self) -> u8 { 1 }
    pub fn commit(self) {}
    pub async fn quit(self) {}
}

type Open = Tx<tx::Open>;

// Futures

async fn finish(tx: Open) {
    tx.quit().await
}

pub async fn pinned() {
    Box::pin(finish(Tx::new())).await;
    pin!(Box::pin(finish(Tx::new()))).await;
}

fn erased(tx: Open) -> Pin<Box<dyn Future<Output = ()>>> {
    Box::pin(async move { tx.commit() })
}

pub async fn through_a_trait_object() {
    erased(Tx::new()).await
}

pub fn blocked_on() {
    helpers::block_on(Tx::connect()); // lost
    helpers::block_on(async { Tx::connect().await }); // lost
}

// Tests that go together

pub fn matched_and_then_asked(other: Result<u8, u8>) -> Result<u8, u8> {
    let tx = Tx::new();
    if let Err(error) = &other {
        tx.commit();
        return Err(*error);
    }
    let number = other?;
    tx.commit();
    Ok(number)
}

pub fn cannot_fail(small: u8) -> Result<u64, std::convert::Infallible> {
    let tx = Tx::new();
    let large = u64::try_from(small)?;
    tx.commit();
    Ok(large)
}

const TRIES: u8 = 3;

pub fn up_to_a_constant() {
    let tx = Tx::new();
    for round in 0..TRIES {
        if round + 1 >= TRIES {
            return tx.commit();
        }
    }
}

pub fn by_a_parameter<const COMMITS: bool>() {
    let tx = Tx::new();
    if COMMITS { // unsure
        tx.commit();
    }
}

#[derive(Debug, PartialEq)]
pub enum Mode { Dry, Real }

pub fn by_two_variants(mode: Mode) {
    let tx = if mode != Mode::Dry { Some(Tx::new()) } else { None };
    if mode == Mode::Real {
        tx.unwrap().commit();
    }
}

/// Without `Debug`, nothing shows its variants.
#[derive(PartialEq)]
pub enum Side { Left, Right }

pub fn by_unknown_variants(side: Side) {
    let tx = if side == Side::Left { Some(Tx::new()) } else { None };
    if side != Side::Right { // unsure
        tx.unwrap().commit();
    }
}

pub fn by_two_strings(word: &str) {
    let tx = (word == "go").then(Tx::new);
    if word != "stop" { // unsure
        tx.map(Open::commit);
    }
}

pub fn by_either_of_two(a: bool, b: bool) {
    let tx = if a || b { Some(Tx::new()) } else { None };
    if a || b { // unsure
        tx.unwrap().commit();
    }
}

pub fn by_two_letters(letter: char) {
    let tx = (letter == 'a').then(Tx::new);
    if letter != 'b' {
        tx.map(Open::commit);
    }
}

pub fn by_an_operator_and_a_method(number: i64) {
    let tx = (number > 0).then(Tx::new);
    if number.is_positive() { // unsure
        tx.unwrap().commit();
    }
}

pub fn through_a_cast(number: i64) {
    let tx = (number < 10).then(Tx::new);
    if (number as usize) < 10 { // unsure
        tx.unwrap().commit();
    }
}

pub fn by_counting_down() {
    let (mut tx, mut users) = (Some(Tx::new()), 2);
    while users > 0 { // unsure
        users -= 1;
        if users == 0 {
            tx.take().unwrap().commit();
        }
    }
}

pub fn all_absent(slots: Vec<Option<Open>>) {
    if !slots.iter().all(Option::is_none) { // unsure
        slots.into_iter().flatten().for_each(Open::commit);
    }
}

pub fn finished_on_failure(other: Result<u8, u8>) -> Result<(), u8> {
    let mut tx = Some(Tx::new());
    other.inspect_err(|_| tx.take().unwrap().commit())?;
    Ok(tx.unwrap().commit())
}

pub fn asserted(other: Result<u8, ()>) {
    assert!(other.map(|_| Tx::new()).is_err());
    assert!(matches!(other.map(|_| Tx::new()), Err(())));
}

// The helpers and macros of other crates

pub fn ensured(slot: Option<Open>) -> Result<(), u8> {
    ensure!(slot.is_some());
    Ok(slot.unwrap().commit())
}

pub fn ensured_by_size(all: Vec<Open>) -> Result<(), u8> {
    let size = all.len();
    ensure!(size > 0);
    Ok(all.into_iter().for_each(Open::commit))
}

pub fn with_context(mut slot: Option<Open>) -> Result<(), u8> {
    slot.as_mut().context(1)?;
    Ok(slot.unwrap().commit())
}

pub fn with_an_unknown_helper(mut slot: Option<Open>) -> Result<(), u8> {
    slot.as_mut().or_else_fail()?; // unsure
    Ok(slot.unwrap().commit())
}

pub fn selected(mut slot: Option<Open>) -> Option<Open> {
    if let helpers::__tokio_select_util::Out::First = helpers::select() { // unsure
        slot = Some(Tx::new());
    }
    slot
}

pub async fn bails(number: impl Future<Output = Option<u8>>) -> Result<(), u8> {
    let tx = Tx::new();
    let Some(number) = number.await else {
        bail!(); // lost
    };
    if number == 1 {
        println!("one");
        bail!(); // lost
    }
    Ok(tx.commit())
}

pub fn in_a_macros_closure(other: Result<u8, u8>) -> Result<(), u8> {
    attempt! {
        let tx = Tx::new();
        other?; // lost
        Ok(tx.commit())
    }
}

// Objects that no type of the function shows

pub trait Anything {}
impl Anything for Open {}

fn hidden() -> Box<dyn Anything> {
    Box::new(Tx::new())
}

pub fn behind_a_trait_object() {
    let _held = hidden();
} // lost

pub trait Database {
    type Work;
    fn begin(&self) -> Self::Work;
}

pub struct Postgres;

impl Database for Postgres {
    type Work = Open;
    fn begin(&self) -> Open { Tx::new() }
}

fn only_begins(database: &impl Database) {
    database.begin();
}

pub fn in_generic_code() {
    only_begins(&Postgres); // lost
}

pub fn from_a_closure() -> usize {
    std::iter::repeat_with(|| Tx::new()).take(2).count() // lost
}

pub struct Keeper(Open);

#[mool::class(Kept = lin{new; lin{end}})]
impl Keeper {
    pub fn new(tx: Open) -> Self { Self(tx) }
}

pub fn inside_a_rust_class() {
    let _kept = Kept::new(Tx::new()); // unsure
}

pub enum Doubling<T> { One(T), More(Box<Doubling<(T, T)>>) }

pub fn in_a_type_that_grows_without_end(_: &Doubling<Open>) {}

// Collections and iterators

pub fn under_one_key() -> BTreeMap<u8, Open> {
    BTreeMap::from([(1, Tx::new()), (1, Tx::new())]) // lost
}

pub fn under_two_keys() -> BTreeMap<u8, Open> {
    BTreeMap::from([(1, Tx::new()), (2, Tx::new())])
}

pub fn under_unknown_keys(all: Vec<Open>) -> HashMap<u8, Open> {
    all.into_iter().map(|tx| (tx.id(), tx)).collect() // unsure
}

pub fn keys_only(all: HashMap<u8, Open>) -> Vec<u8> {
    all.into_keys().collect() // lost
}

pub fn without_repeats(mut all: Vec<Open>) -> Vec<Open> {
    all.dedup_by_key(|tx| tx.id()); // unsure
    all
}

pub fn peeked_at(count: u8) -> bool {
    let mut all = (0..count).map(|_| Tx::new()).peekable();
    all.peek().is_some()
} // lost

pub fn peeked_at_and_finished(all: Vec<Open>) {
    let mut all = all.into_iter().peekable();
    while let Some(tx) = all.next_if(|tx| tx.id() < 5) {
        tx.commit();
    }
    all.for_each(Open::commit);
}

pub fn after_the_failures(all: Vec<Result<u8, ()>>) -> Option<Result<Open, ()>> {
    all.into_iter().map(|it| it.map(|_| Tx::new())).skip_while(Result::is_err).next()
}
