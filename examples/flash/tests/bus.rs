//! The driver on a bus that records what is sent, and answers from a script.

use std::collections::VecDeque;

use embedded_hal::spi::{ErrorKind, ErrorType, Operation, SpiDevice};
use flash::Flash;

#[derive(Default)]
struct Bus {
    sent: Vec<Vec<u8>>,
    answers: VecDeque<u8>,
    /// The number of the one transaction that fails, counted from 1.
    fails_at: Option<usize>,
}

impl ErrorType for Bus {
    type Error = ErrorKind;
}

impl SpiDevice for Bus {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), ErrorKind> {
        let mut sent = Vec::new();
        let mut answer = || self.answers.pop_front().unwrap();
        for operation in operations {
            match operation {
                Operation::Write(bytes) => sent.extend_from_slice(bytes),
                Operation::Read(buffer) => buffer.fill_with(&mut answer),
                Operation::TransferInPlace([command, status]) => {
                    sent.push(*command);
                    *status = answer();
                }
                other => panic!("the driver does not use {other:?}"),
            }
        }
        self.sent.push(sent);
        if self.fails_at == Some(self.sent.len()) { Err(ErrorKind::Overrun) } else { Ok(()) }
    }
}

#[test]
fn a_write_is_enabled_and_waited_for() {
    let bus = Bus { answers: [0, 1, 0, 7, 8].into(), ..Bus::default() };
    let busy = Flash::new(bus)
        .wait()
        .unwrap()
        .enable_write()
        .unwrap()
        .program([1, 2, 3], &[7, 8])
        .unwrap();
    let (mut idle, mut buffer) = (busy.wait().unwrap(), [0; 2]);
    idle.read([1, 2, 3], &mut buffer).unwrap();
    assert_eq!(buffer, [7, 8]);
    let frames: [&[u8]; _] = [&[5], &[6], &[2, 1, 2, 3, 7, 8], &[5], &[5], &[3, 1, 2, 3]];
    assert_eq!(idle.release().sent, frames);
}

#[test]
fn the_driver_outlives_an_error_of_the_bus() {
    let bus = Bus { answers: [0, 0].into(), fails_at: Some(3), ..Bus::default() };
    let writable = Flash::new(bus).wait().unwrap().enable_write().unwrap();
    let (busy, error) = writable.erase_sector([0, 16, 0]).unwrap_err();
    assert_eq!(error, ErrorKind::Overrun);
    let frames: [&[u8]; _] = [&[5], &[6], &[0x20, 0, 16, 0], &[5]];
    assert_eq!(busy.wait().unwrap().release().sent, frames);
}

#[test]
fn a_state_is_no_larger_than_its_bus() {
    assert_eq!(size_of::<Flash<flash::state::Writable<Bus>>>(), size_of::<Bus>());
}
