use std::sync::{Arc, Mutex};
use std::thread;

mod workload;

fn main() {
    let workers = workload::threads();
    let counter = Arc::new(Mutex::new(0_i64));
    let start = |_| {
        let counter = Arc::clone(&counter);
        thread::spawn(move || {
            for amount in (1..12_000_000 / workers + 1).rev() {
                *counter.lock().unwrap() += amount;
            }
        })
    };
    let threads: Vec<_> = (0..workers).map(start).collect();
    for thread in threads {
        thread.join().unwrap();
    }
    println!("{}", counter.lock().unwrap());
}
