//! Async handlers: awaits between steps, async blocks and closures, retries and timeouts.
use crate::protocols::*;
use mool::Choice;
use std::pin::{Pin, pin};
use std::{future::poll_fn, io, task::Poll};

#[derive(Debug)]
pub enum TaskError {
    Io(io::Error),
    Rejected(String),
    TimedOut,
}

impl From<io::Error> for TaskError {
    fn from(error: io::Error) -> Self {
        TaskError::Io(error)
    }
}

async fn sleep(mut ticks: i64) {
    poll_fn(|context| {
        ticks -= 1;
        context.waker().wake_by_ref();
        if ticks < 0 { Poll::Ready(()) } else { Poll::Pending }
    })
    .await
}

async fn timeout<F: Future>(ticks: i64, future: F) -> Result<F::Output, TaskError> {
    let (mut future, mut deadline) = (pin!(future), pin!(sleep(ticks)));
    poll_fn(|context| match future.as_mut().poll(context) {
        Poll::Ready(value) => Poll::Ready(Ok(value)),
        Poll::Pending => deadline.as_mut().poll(context).map(|()| Err(TaskError::TimedOut)),
    })
    .await
}

async fn fetch(id: i64) -> io::Result<i64> {
    sleep(id).await;
    if id == 0 { Err(io::ErrorKind::NotFound.into()) } else { Ok(id) }
}

async fn begin() -> Tx<tx::Open> {
    sleep(1).await;
    Tx::new()
}

async fn save(tx: Tx<tx::Open>, value: i64) -> Result<Tx<tx::Open>, TaskError> {
    sleep(1).await;
    tx.write(value).map_err(|(failed, message)| {
        failed.rollback();
        TaskError::Rejected(message)
    })
}

pub async fn ok_fetch_then_save(id: i64) -> Result<i64, TaskError> {
    let price = fetch(id).await?;
    let tx = save(begin().await, price).await?;
    Ok(tx.commit())
}

pub async fn bad_fetch_inside_transaction(id: i64) -> Result<i64, TaskError> {
    let tx = begin().await;
    let price = fetch(id).await?; // lost
    let tx = save(tx, price).await?;
    let tax = fetch(id - 1).await?; // lost
    Ok(save(tx, tax).await?.commit())
}

pub async fn ok_try_block(id: i64) -> Result<i64, TaskError> {
    let lock = Lock::new().acquire();
    let result = async {
        let price = timeout(10, fetch(id)).await??;
        Ok(save(begin().await, price).await?.commit())
    }
    .await;
    lock.release();
    result
}

pub async fn bad_commit_is_never_awaited(id: i64) -> Result<(), TaskError> {
    let tx = save(begin().await, id).await?;
    let _ = async move { tx.commit() }; // lost
    Ok(())
}

pub async fn ok_retry_with_backoff(id: i64) -> Result<i64, TaskError> {
    let tx = begin().await;
    let mut delay = 1;
    let price = loop {
        match timeout(delay, fetch(id)).await {
            Ok(Ok(price)) => break price,
            Err(TaskError::TimedOut) if delay < 8 => delay *= 2,
            Ok(Err(error)) => {
                tx.rollback();
                return Err(error.into());
            }
            Err(error) => {
                tx.rollback();
                return Err(error);
            }
        }
        sleep(delay).await;
    };
    save(tx, price).await.map(|tx| tx.commit())
}

pub async fn bad_retry_with_a_new_transaction(id: i64) -> Result<i64, TaskError> {
    for attempt in 0..3 {
        let tx = begin().await;
        let Ok(price) = fetch(id + attempt).await else {
            sleep(attempt).await;
            continue; // lost
        };
        return Ok(save(tx, price).await?.commit());
    }
    Err(TaskError::TimedOut)
}

pub fn ok_boxed_handler(id: i64) -> Pin<Box<dyn Future<Output = bool> + Send>> {
    Box::pin(async move {
        let payment = Payment::new();
        let amount = fetch(id).await.unwrap_or_default();
        match payment.authorize(amount) {
            verdict::Choice::Approved(payment) => {
                payment.capture();
                return true;
            }
            verdict::Choice::Declined(payment, _) => payment.cancel(),
            verdict::Choice::Gone(()) => {}
        }
        false
    })
}

pub fn bad_boxed_handler(id: i64) -> Pin<Box<dyn Future<Output = Result<(), TaskError>> + Send>> {
    Box::pin(async move {
        let amount = fetch(id).await.unwrap_or_default();
        match Payment::new().authorize(amount) {
            verdict::Choice::Approved(payment) => payment.capture(),
            verdict::Choice::Declined(_payment, reason) => {
                return Err(TaskError::Rejected(reason)); // lost
            }
            verdict::Choice::Gone(()) => return Err(TaskError::TimedOut),
        }
        Ok(())
    })
}

pub async fn ok_stream_rows(count: i64) -> io::Result<i64> {
    let mut state = Reader::new(count.min(5)).eof();
    let mut total = 0;
    while let Choice::False(more) = state {
        let (reader, row) = more.read();
        total += fetch(row).await.unwrap_or(0);
        state = reader.eof();
    }
    if let Choice::True(done) = state {
        done.close();
    }
    Ok(total)
}

pub async fn bad_timeout_cancels_the_work(id: i64) -> Result<i64, TaskError> {
    let tx = begin().await;
    let work = async move {
        sleep(id).await;
        tx.commit()
    };
    timeout(10, work).await // lost
}

pub async fn ok_async_closure(id: i64) -> Result<i64, TaskError> {
    let step = async |tx: Tx<tx::Open>, id: i64| match fetch(id).await {
        Ok(price) => save(tx, price).await,
        Err(_) => Ok(tx.note()),
    };
    let tx = step(begin().await, id).await?;
    Ok(step(tx, id - 2).await?.commit())
}

pub async fn bad_cache_hit_under_lock(id: i64) -> io::Result<i64> {
    let cache = [(1, 10), (2, 20)];
    let lock = Lock::new().acquire();
    if let Some(&(_, price)) = cache.iter().find(|(key, _)| *key == id) {
        return Ok(price); // lost
    }
    let price = fetch(id).await;
    lock.release();
    price
}
