//! Batch jobs: collections of states, iterator chains and closures.
use crate::protocols::*;
use mool::Choice;
use std::collections::{BTreeMap, HashMap, VecDeque};

fn stage(value: i64) -> Result<Tx<tx::Open>, String> {
    Tx::new().write(value).map_err(|(failed, message)| {
        failed.rollback();
        message
    })
}

pub fn ok_all_or_nothing(values: &[i64]) -> Result<i64, String> {
    let mut staged = Vec::with_capacity(values.len());
    for &value in values {
        match stage(value) {
            Ok(tx) => staged.push(tx),
            Err(message) => {
                staged.into_iter().rev().for_each(|tx| tx.rollback());
                return Err(message);
            }
        }
    }
    Ok(staged.into_iter().map(|tx| tx.commit()).sum())
}

pub fn bad_stage_then_commit(values: &[i64]) -> Result<i64, String> {
    let mut staged = Vec::new();
    for &value in values {
        staged.push(stage(value)?); // lost
    }
    Ok(staged.into_iter().map(|tx| tx.commit()).sum())
}

pub fn ok_group_by_shard(values: &[i64]) -> Vec<i64> {
    let mut shards: BTreeMap<i64, Vec<Tx<tx::Open>>> = BTreeMap::new();
    for &value in values {
        if let Ok(tx) = stage(value) {
            shards.entry(value % 4).or_default().push(tx);
        }
    }
    shards.into_values().flatten().map(|tx| tx.commit()).collect()
}

pub fn bad_index_by_customer(customers: &[i64]) -> usize {
    let mut pending = HashMap::new();
    for &customer in customers {
        pending.insert(customer, Payment::new()); // lost
    }
    let count = pending.len();
    for (_, payment) in pending {
        payment.cancel();
    }
    count
}

pub fn ok_round_robin(lengths: &[i64]) -> Vec<i64> {
    let mut queue: VecDeque<_> = lengths.iter().map(|&length| Reader::new(length)).collect();
    let mut merged = Vec::new();
    while let Some(reader) = queue.pop_front() {
        match reader.eof() {
            Choice::True(done) => done.close(),
            Choice::False(more) => {
                let (reader, row) = more.read();
                merged.push(row);
                queue.push_back(reader);
            }
        }
    }
    merged
}

pub fn bad_commit_within_budget(values: &[i64]) -> i64 {
    let staged: Vec<_> = values.iter().filter_map(|&value| stage(value).ok()).collect();
    let mut spent = 0;
    for tx in staged {
        spent += tx.commit();
        if spent > 100 {
            break; // lost
        }
    }
    spent
}

pub fn ok_partition_by_size(values: &[i64]) -> i64 {
    let staged = values.iter().filter_map(|&value| Some((value, stage(value).ok()?)));
    let (small, large): (Vec<_>, Vec<_>) = staged.partition(|(value, _)| *value <= 100);
    for (_, tx) in large {
        tx.rollback();
    }
    small.into_iter().fold(0, |total, (_, tx)| total + tx.commit())
}

pub fn bad_expire_old_payments(ages: &[i64]) -> usize {
    let mut pending: Vec<_> = ages.iter().map(|&age| (age, Payment::new())).collect();
    pending.retain(|(age, _)| *age < 30); // lost
    let kept = pending.len();
    for (_, payment) in pending {
        payment.cancel();
    }
    kept
}

pub fn ok_commit_every_two(values: &[i64]) -> Vec<i64> {
    let mut tx = Tx::new();
    let mut totals = Vec::new();
    for (index, _) in values.iter().enumerate() {
        tx = tx.note();
        if index % 2 == 1 {
            totals.push(std::mem::replace(&mut tx, Tx::new()).commit());
        }
    }
    totals.push(tx.commit());
    totals
}

pub fn bad_last_partial_chunk(values: &[i64]) -> i64 {
    let mut buffer = Vec::new();
    let mut total = 0;
    for tx in values.iter().flat_map(|&value| stage(value)) {
        buffer.push(tx);
        if buffer.len() == 2 {
            total += buffer.drain(..).map(|tx| tx.commit()).sum::<i64>();
        }
    }
    total
} // lost

pub fn ok_undo_stack(values: &[i64]) -> usize {
    let mut undo: Vec<Box<dyn FnOnce()>> = Vec::new();
    for tx in values.iter().map_while(|&value| stage(value).ok()) {
        undo.push(Box::new(move || tx.rollback()));
    }
    let steps = undo.len();
    while let Some(step) = undo.pop() {
        step();
    }
    steps
}

pub fn bad_capture_the_approved(amounts: &[i64]) -> i64 {
    let mut revenue = 0;
    amounts.iter().for_each(|&amount| {
        let verdict = Payment::new().authorize(amount);
        if let verdict::Choice::Approved(payment) = verdict {
            payment.capture();
            revenue += amount;
        }
    }); // lost
    revenue
}
