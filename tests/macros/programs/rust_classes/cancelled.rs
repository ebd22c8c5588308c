// An `async` call turns the guard off when it starts, and drops the value if it is cancelled.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

struct Upload(Arc<()>);

#[mool::class(Job = lin{start; Open} where
    Open = lin{&mut send + commit; Done}
    Done = lin{owners; end}
)]
impl Upload {
    async fn start(token: &Arc<()>) -> Self {
        Self(token.clone())
    }
    async fn send(&mut self, data: &[u8]) -> usize {
        data.len()
    }
    async fn commit(&mut self, hang: bool) -> Result<u8, String> {
        if hang {
            std::future::pending::<()>().await;
        }
        Ok(1)
    }
    fn owners(self) -> usize {
        Arc::strong_count(&self.0)
    }
}

fn poll_once<T>(future: impl Future<Output = T> + Send) -> Option<T> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => Some(value),
        Poll::Pending => None,
    }
}

fn main() {
    let token = Arc::new(());
    let start = || poll_once(Job::start(&token)).unwrap();

    let mut open = start();
    assert_eq!(poll_once(open.send(b"abc")), Some(3));
    let result: Result<(Job<job::Done>, u8), String> = poll_once(open.commit(false)).unwrap();
    assert_eq!(result.unwrap().0.owners(), 2);

    assert!(poll_once(start().commit(true)).is_none());
    assert_eq!(Arc::strong_count(&token), 1);

    let never_started = catch_unwind(AssertUnwindSafe(|| drop(start().commit(false))));
    assert_eq!(never_started.is_err(), cfg!(debug_assertions));
}
