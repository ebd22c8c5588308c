//! The root of the probe's crate, and no module of this one.
#![no_std]

pub mod protocol;

use protocol::Job;

pub fn finishes() {
    Job::new().finish();
}

pub fn fails(other: Result<u8, ()>) -> Result<u8, ()> {
    let job = Job::new();
    let number = other?; // lost
    job.finish();
    Ok(number)
}

pub fn returns(is_early: bool) {
    let job = Job::new();
    if is_early {
        return; // lost
    }
    job.finish();
}
