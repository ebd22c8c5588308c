//! Runs commands and keeps the least that each took, since noise only ever adds.

use std::hash::{DefaultHasher, Hasher};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::Result;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time, in the process and in those that it waited for.
    pub cpu: Duration,
    pub wall: Duration,
    pub peak_bytes: u64,
    pub output_bytes: u64,
    pub output_hash: u64,
}

/// Runs the commands by turns, so that a busy spell of the machine falls on all alike.
pub fn by_turns<const N: usize>(rounds: usize, mut commands: [Command; N]) -> Result<[Cost; N]> {
    least_by_turns(rounds, |side| once(&mut commands[side]))
}

pub fn least_by_turns<const N: usize>(
    rounds: usize,
    mut run: impl FnMut(usize) -> Result<Cost>,
) -> Result<[Cost; N]> {
    let mut best: [Option<Cost>; N] = [None; N];
    for round in 0..rounds {
        for side in (0..N).map(|turn| (turn + round) % N) {
            let cost = run(side)?;
            let least = best[side].get_or_insert(cost);
            least.cpu = least.cpu.min(cost.cpu);
            least.wall = least.wall.min(cost.wall);
            least.peak_bytes = least.peak_bytes.min(cost.peak_bytes);
        }
    }
    Ok(best.map(|cost| cost.expect("there is at least one round")))
}

/// The output goes to a pipe and is not kept: a child's peak memory starts from its parent's.
pub fn once(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let mut output = BufReader::with_capacity(1 << 16, child.stdout.take().ok_or("no pipe")?);
    let mut hasher = DefaultHasher::new();
    let mut output_bytes = 0;
    while let chunk @ [_, ..] = output.fill_buf()? {
        let length = chunk.len();
        hasher.write(chunk);
        output_bytes += length as u64;
        output.consume(length);
    }
    let ended = child.wait4()?;
    if !ended.status.success() {
        return Err(format!("{command:?} ended with {}", ended.status).into());
    }
    Ok(Cost {
        cpu: ended.rusage.utime + ended.rusage.stime,
        wall: start.elapsed(),
        peak_bytes: ended.rusage.maxrss,
        output_bytes,
        output_hash: hasher.finish(),
    })
}

pub fn require_same_output(ours: &Cost, baseline: &Cost) -> Result {
    if ours.output_bytes == 0 || ours.output_hash != baseline.output_hash {
        return Err("the program and its baseline do not print the same result".into());
    }
    Ok(())
}
