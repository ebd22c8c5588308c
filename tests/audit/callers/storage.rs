//! A storage library: builders, wrappers with `Drop`, traits and generic helpers.
use crate::protocols::*;
use mool::Choice;

trait Finish {
    fn finish(self);
}

impl Finish for Tx<tx::Open> {
    fn finish(self) {
        self.commit();
    }
}

impl Finish for Lock<lock::Held> {
    fn finish(self) {
        self.release();
    }
}

fn finish_after<R: Finish, T>(resource: R, work: impl FnOnce() -> T) -> T {
    let result = work();
    resource.finish();
    result
}

trait OrRollback<T> {
    fn or_rollback(self) -> Result<T, String>;
}

impl<T> OrRollback<T> for Result<T, (Tx<tx::Failed>, String)> {
    fn or_rollback(self) -> Result<T, String> {
        match self {
            Ok(value) => Ok(value),
            Err((failed, message)) => {
                failed.rollback();
                Err(message)
            }
        }
    }
}

struct Batch {
    tx: Tx<tx::Open>,
    label: String,
    rows: usize,
}

impl Batch {
    fn new() -> Self {
        Batch { tx: Tx::new(), label: String::new(), rows: 0 }
    }
    fn label(mut self, label: &str) -> Self {
        self.label = label.to_owned();
        self
    }
    fn row(self, value: i64) -> Result<Self, String> {
        Ok(Batch { tx: self.tx.write(value).or_rollback()?, rows: self.rows + 1, ..self })
    }
    fn is_empty(&self) -> bool {
        self.rows == 0
    }
    fn apply(self) -> i64 {
        self.tx.commit()
    }
}

/// Rolls back unless it is committed.
struct Scoped(Option<Tx<tx::Open>>);

impl Scoped {
    fn commit(mut self) -> i64 {
        self.0.take().map_or(0, |tx| tx.commit())
    }
}

impl Drop for Scoped {
    fn drop(&mut self) {
        if let Some(tx) = self.0.take() {
            tx.rollback();
        }
    }
}

/// Closes its reader when the last row has been read.
struct Rows(Option<Reader<reader::Check>>);

impl Iterator for Rows {
    type Item = i64;
    fn next(&mut self) -> Option<i64> {
        match self.0.take()?.eof() {
            Choice::True(done) => {
                done.close();
                None
            }
            Choice::False(more) => {
                let (reader, row) = more.read();
                self.0 = Some(reader);
                Some(row)
            }
        }
    }
}

struct Session {
    lock: Lock<lock::Held>,
    tx: Tx<tx::Open>,
}

impl Session {
    fn open() -> Self {
        Session { lock: Lock::new().acquire(), tx: Tx::new() }
    }
}

fn check_quota(size: i64) -> Result<i64, String> {
    if size > 100 { Err(format!("{size} is over the quota")) } else { Ok(size) }
}

pub fn ok_builder_chain(size: i64) -> Result<i64, String> {
    let size = check_quota(size)?;
    Ok(Batch::new().label("upload").row(1)?.row(size)?.apply())
}

pub fn bad_builder_argument(size: i64) -> Result<i64, String> {
    let batch = Batch::new().label("upload").row(1)?;
    let batch = batch.row(check_quota(size)?)?; // lost
    Ok(batch.apply())
}

pub fn bad_skip_empty_batch(count: i64) -> Result<i64, String> {
    let mut batch = Batch::new().label("backfill");
    for value in 0..count {
        batch = batch.row(value)?;
    }
    if batch.is_empty() {
        return Ok(0); // lost
    }
    Ok(batch.apply())
}

pub fn ok_rollback_on_drop(size: i64) -> Result<i64, String> {
    let scoped = Scoped(Some(Tx::new().write(size).or_rollback()?));
    check_quota(size)?;
    if size == 0 {
        return Ok(0);
    }
    Ok(scoped.commit())
}

pub fn ok_generic_bracket(size: i64) -> Result<i64, String> {
    finish_after(Lock::new().acquire(), || {
        let size = check_quota(size)?;
        let tx = Tx::new().write(size).or_rollback()?;
        Ok(finish_after(tx, || size * 2))
    })
}

pub fn bad_with_lock<T>(key: i64, load: impl FnOnce(i64) -> Option<T>) -> Option<T> {
    let lock = Lock::new().acquire();
    let value = load(key)?; // lost
    lock.finish();
    Some(value)
}

pub fn ok_with_transaction<T>(key: i64, load: impl FnOnce(i64) -> Option<T>) -> Option<T> {
    let tx = Tx::new().note();
    let value = load(key);
    match &value {
        Some(_) => tx.finish(),
        None => tx.rollback(),
    }
    value
}

pub fn ok_read_to_the_end(count: i64) -> i64 {
    let mut total = 0;
    for row in Rows(Some(Reader::new(count))) {
        total += row;
    }
    total
}

pub fn bad_find_first_row(count: i64) -> Option<i64> {
    let mut rows = Rows(Some(Reader::new(count)));
    rows.find(|row| row % 2 == 1)
} // lost

pub fn ok_close_session(size: i64) -> Result<i64, String> {
    let Session { lock, tx } = Session::open();
    let saved = tx.write(size).or_rollback().map(|tx| tx.commit());
    lock.finish();
    saved
}

pub fn bad_close_half_a_session(size: i64) -> i64 {
    let session = Session::open();
    if size > 0 {
        let saved = session.tx.note().commit();
        session.lock.release();
        saved
    } else {
        session.tx.rollback();
        0
    }
} // lost

pub fn bad_reconnect(requests: i64) -> i64 {
    let mut session = Session::open();
    for request in 1..=requests {
        if request % 3 == 0 {
            session.tx = Tx::new(); // lost
        }
        session.tx = session.tx.note();
    }
    session.lock.release();
    session.tx.commit()
}
