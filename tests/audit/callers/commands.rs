//! Subcommands of a command-line tool: parsing, flags, scripts and output.
use crate::protocols::*;
use mool::Choice;
use std::{error::Error, io::Write};

type Outcome<T> = Result<T, Box<dyn Error>>;

macro_rules! ensure {
    ($condition:expr, $message:literal) => {
        if !$condition {
            return Err($message.into());
        }
    };
}

fn append(tx: Tx<tx::Open>, value: i64) -> Outcome<Tx<tx::Open>> {
    tx.write(value).map_err(|(failed, message)| {
        failed.rollback();
        message.into()
    })
}

fn numbers(args: &str) -> impl Iterator<Item = i64> {
    args.split_whitespace().filter_map(|word| word.parse().ok())
}

pub fn ok_import(args: &str) -> Outcome<i64> {
    let values = args.split_whitespace().map(str::parse).collect::<Result<Vec<i64>, _>>()?;
    ensure!(!values.is_empty(), "nothing to import");
    let mut tx = Tx::new();
    for value in values {
        tx = append(tx, value)?;
    }
    Ok(tx.commit())
}

pub fn bad_import_streaming(args: &str) -> Outcome<i64> {
    let mut tx = Tx::new();
    for word in args.split_whitespace() {
        if word.starts_with("--") {
            continue;
        }
        let value: i64 = word.parse()?; // lost
        tx = append(tx, value)?;
    }
    Ok(tx.commit())
}

pub fn ok_optional_locking(args: &str) -> Outcome<i64> {
    let held = (!args.contains("--no-lock")).then(|| Lock::new().acquire());
    let result = numbers(args).try_fold(Tx::new(), append).map(|tx| tx.commit());
    if let Some(lock) = held {
        lock.release();
    }
    result
}

pub fn bad_dry_run(args: &str) -> Outcome<()> {
    let tx = numbers(args).try_fold(Tx::new(), append)?;
    if args.contains("--dry-run") {
        eprintln!("dry run: nothing was written");
    } else {
        tx.commit();
    }
    Ok(())
} // lost

pub fn ok_shell(script: &str) -> i64 {
    let mut current: Option<Tx<tx::Open>> = None;
    let mut total = 0;
    for command in script.split_whitespace() {
        match (command, current.take()) {
            ("begin", None) => current = Some(Tx::new()),
            ("note", Some(tx)) => current = Some(tx.note()),
            ("commit", Some(tx)) => total += tx.commit(),
            (_, unchanged) => current = unchanged,
        }
    }
    if let Some(tx) = current {
        tx.rollback();
    }
    total
}

pub fn bad_shell_begins_twice(script: &str) -> i64 {
    let mut current = None;
    let mut total = 0;
    for command in script.split_whitespace() {
        match command {
            "begin" => current = Some(Tx::new()), // lost
            "commit" => total += current.take().map_or(0, |tx| tx.commit()),
            _ => {}
        }
    }
    if let Some(tx) = current {
        tx.rollback();
    }
    total
}

pub fn ok_head(args: &str) -> Vec<i64> {
    let limit = numbers(args).next().unwrap_or(10);
    let mut rows = Vec::new();
    let mut reader = Reader::new(5);
    loop {
        match reader.eof() {
            Choice::False(more) if (rows.len() as i64) < limit => {
                let row;
                (reader, row) = more.read();
                rows.push(row);
            }
            Choice::False(more) => break more.close(),
            Choice::True(done) => break done.close(),
        }
    }
    rows
}

pub fn bad_cat(args: &str, mut out: impl Write) -> std::io::Result<()> {
    let mut reader = Reader::new(numbers(args).next().unwrap_or(0));
    loop {
        let more = match reader.eof() {
            Choice::True(done) => {
                done.close();
                return out.flush();
            }
            Choice::False(more) => more,
        };
        let (next, row) = more.read();
        writeln!(out, "{row}")?; // lost
        reader = next;
    }
}

pub fn ok_status(args: &str, mut out: impl Write) -> std::io::Result<()> {
    let mut lock = Lock::new();
    for table in numbers(args) {
        let held = lock.acquire();
        let line = format!("table {table}: clean");
        lock = held.release();
        writeln!(out, "{line}")?;
    }
    out.flush()
}

pub fn bad_migrate(args: &str) -> Outcome<i64> {
    ensure!(!args.is_empty(), "usage: migrate VERSION");
    let lock = Lock::new().acquire();
    let version = numbers(args).max().unwrap_or(0);
    ensure!(version > 0, "no such version"); // lost
    let applied = append(Tx::new(), version).map(|tx| tx.commit());
    lock.release();
    applied
}

pub fn ok_prune(args: &str) -> u8 {
    let lock = Lock::new().acquire();
    let exit_code = 'run: {
        let Some(days) = numbers(args).next() else { break 'run 2 };
        let Ok(tx) = append(Tx::new(), days) else { break 'run 1 };
        tx.commit();
        0
    };
    lock.release();
    exit_code
}

pub fn bad_vacuum(args: &str) -> Vec<i64> {
    let mut cleaned = Vec::new();
    for table in numbers(args) {
        let lock = Lock::new().acquire();
        if cleaned.contains(&table) {
            continue; // lost
        }
        cleaned.push(table);
        lock.release();
    }
    cleaned
}
