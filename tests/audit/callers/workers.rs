//! Background workers: threads, channels, mutexes and shared counters.
use crate::protocols::*;
use mool::Choice;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

fn process(job: i64) -> Result<i64, String> {
    if job < 0 { Err(format!("job {job} is malformed")) } else { Ok(job * 2) }
}

pub fn ok_count_in_parallel(jobs: &[i64]) -> Result<i64, String> {
    let done = Counter::new().start();
    let mut handles = Vec::new();
    for &job in jobs {
        let done = done.clone();
        handles.push(thread::spawn(move || process(job).map(|_| done.bump())));
    }
    for handle in handles {
        handle.join().map_err(|_| "a worker panicked")??;
    }
    Ok(done.total())
}

pub fn bad_start_metrics_late(jobs: &[i64]) -> Option<i64> {
    let metrics = Counter::new();
    let workers = jobs.iter().copied().max()?.clamp(1, 2); // lost
    let metrics = metrics.start();
    thread::scope(|scope| {
        for _ in 0..workers {
            scope.spawn(|| metrics.bump());
        }
    });
    Some(metrics.total())
}

pub fn ok_transaction_per_thread(jobs: &[i64]) -> i64 {
    thread::scope(|scope| {
        let handles: Vec<_> = jobs
            .chunks(2)
            .map(|chunk| {
                let tx = Tx::new();
                scope.spawn(move || match chunk.iter().try_fold(tx, |tx, &job| tx.write(job)) {
                    Ok(tx) => tx.commit(),
                    Err((failed, _)) => {
                        failed.rollback();
                        0
                    }
                })
            })
            .collect();
        handles.into_iter().map(|handle| handle.join().unwrap()).sum()
    })
}

pub fn bad_worker_fails_midway(jobs: &[i64]) -> Result<i64, String> {
    let jobs = jobs.to_vec();
    let mut tx = Tx::new();
    let worker = thread::spawn(move || {
        for job in jobs {
            process(job)?; // lost
            tx = tx.note();
        }
        Ok(tx.commit())
    });
    worker.join().unwrap_or_else(|_| Err("the worker panicked".to_owned()))
}

pub fn ok_committer_thread(jobs: &[i64]) -> i64 {
    let (sender, receiver) = mpsc::channel::<Tx<tx::Open>>();
    let committer = thread::spawn(move || receiver.iter().map(|tx| tx.commit()).sum());
    for _ in jobs {
        if let Err(mpsc::SendError(tx)) = sender.send(Tx::new().note()) {
            tx.rollback();
            break;
        }
    }
    drop(sender);
    committer.join().expect("the committer panicked")
}

pub fn bad_shed_load(jobs: &[i64]) -> usize {
    let (sender, receiver) = mpsc::sync_channel(2);
    for _ in jobs {
        let _ = sender.try_send(Payment::new()); // lost
    }
    drop(sender);
    let mut handled = 0;
    for payment in receiver {
        payment.cancel();
        handled += 1;
    }
    handled
}

enum Message {
    Job(i64),
    Flush,
    Shutdown,
}

fn mailbox(jobs: &[i64]) -> mpsc::Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    for &job in jobs {
        let message = match job {
            ..0 => Message::Shutdown,
            0 => Message::Flush,
            _ => Message::Job(job),
        };
        sender.send(message).expect("the receiver is here");
    }
    receiver
}

pub fn ok_actor(jobs: &[i64]) -> i64 {
    let inbox = mailbox(jobs);
    let actor = thread::spawn(move || {
        let (mut tx, mut saved) = (Tx::new(), 0);
        while let Ok(message) = inbox.recv() {
            match message {
                Message::Job(_) => tx = tx.note(),
                Message::Flush => {
                    saved += tx.commit();
                    tx = Tx::new();
                }
                Message::Shutdown => break,
            }
        }
        saved + tx.commit()
    });
    actor.join().unwrap()
}

pub fn bad_actor_disconnected(jobs: &[i64]) -> i64 {
    let inbox = mailbox(jobs);
    let mut tx = Tx::new();
    let mut largest = 0;
    loop {
        match inbox.recv() {
            Ok(Message::Job(job)) => largest = largest.max(job),
            Ok(Message::Flush) => tx = tx.note(),
            Ok(Message::Shutdown) => return largest + tx.commit(),
            Err(mpsc::RecvError) => return largest, // lost
        }
    }
}

pub fn ok_shared_transaction(jobs: &[i64]) -> i64 {
    let slot = Mutex::new(Some(Tx::new()));
    thread::scope(|scope| {
        for _ in jobs {
            scope.spawn(|| {
                let mut guard = slot.lock().unwrap();
                *guard = guard.take().map(|tx| tx.note());
            });
        }
    });
    slot.into_inner().unwrap().map_or(0, |tx| tx.commit())
}

pub fn bad_shared_outbox(jobs: &[i64]) -> usize {
    let outbox = Arc::new(Mutex::new(Vec::new()));
    for _ in jobs {
        let outbox = Arc::clone(&outbox);
        thread::spawn(move || outbox.lock().unwrap().push(Tx::new().note())).join().unwrap();
    }
    let queued = outbox.lock().unwrap().len();
    queued
} // lost

pub fn ok_hand_the_lock_back(jobs: &[i64]) -> Result<i64, String> {
    let lock = Lock::new().acquire();
    let jobs = jobs.to_vec();
    let worker = thread::spawn(move || (lock, jobs.into_iter().map(process).sum::<Result<_, _>>()));
    let (lock, total) = worker.join().expect("the worker panicked");
    lock.release();
    total
}

pub fn bad_producer_stops_at_the_end(lengths: &[i64]) -> i64 {
    let length = lengths.first().copied().unwrap_or(0);
    let (sender, receiver) = mpsc::channel();
    let producer = thread::spawn(move || {
        let mut reader = Reader::new(length);
        loop {
            let Choice::False(more) = reader.eof() else { break }; // lost
            let (next, row) = more.read();
            sender.send(row).ok();
            reader = next;
        }
    });
    let total = receiver.iter().sum();
    producer.join().ok();
    total
}
