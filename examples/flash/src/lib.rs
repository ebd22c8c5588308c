//! A driver without `std` or an allocator, for a serial NOR flash chip on any embedded-hal SPI bus.
//!
//! Such a chip ignores a write that was not enabled just before, and ignores all but a status
//! request while it is busy. Here either mistake is a compile error.
//!
//! ```
//! # use embedded_hal::spi::SpiDevice;
//! # use flash::{Failure, Flash, state::Idle};
//! fn save<S: SpiDevice>(flash: Flash<Idle<S>>) -> Result<Flash<Idle<S>>, Failure<S>> {
//!     flash.enable_write()?.program([0, 0, 0], b"hello")?.wait()
//! }
//! ```
//!
//! ```compile_fail,E0599
//! # use embedded_hal::spi::SpiDevice;
//! # use flash::{Failure, Flash, state::Idle};
//! fn save<S: SpiDevice>(flash: Flash<Idle<S>>) -> Result<Flash<Idle<S>>, Failure<S>> {
//!     flash.program([0, 0, 0], b"hello")?.wait()
//! }
//! ```

#![no_std]

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

const PROGRAM: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const ENABLE_WRITE: u8 = 0x06;
const ERASE_SECTOR: u8 = 0x20;
const STATUS_BUSY: u8 = 1;

/// A position in the chip, with the highest byte first.
pub type Address = [u8; 3];

/// After an error of the bus the chip may be at work, so the driver comes back as busy.
pub type Failure<S> = (Flash<state::Busy<S>>, <S as ErrorType>::Error);

struct Chip<S> {
    spi: S,
}

/// A flash chip of the 25 series.
#[mool::class(pub Flash = lin{new; Busy} where
    Busy     = lin{is_ready; <Idle + Busy> throws Busy + wait; Idle throws Busy + release; end}
    Idle     = lin{&mut read + enable_write; Writable throws Busy + release; end}
    Writable = lin{program; Busy throws Busy + erase_sector; Busy throws Busy};
    module = state
)]
impl<S: SpiDevice> Chip<S> {
    /// Starts as busy, since a write may have begun before the processor was reset.
    pub const fn new(spi: S) -> Self {
        Self { spi }
    }

    /// Asks once whether the chip has finished.
    pub fn is_ready(&mut self) -> Result<bool, S::Error> {
        let mut frame = [READ_STATUS, 0];
        self.spi.transfer_in_place(&mut frame)?;
        Ok(frame[1] & STATUS_BUSY == 0)
    }

    /// Asks until the chip has finished.
    pub fn wait(&mut self) -> Result<(), S::Error> {
        while !self.is_ready()? {}
        Ok(())
    }

    /// Fills `buffer` with the bytes from `address` on.
    pub fn read(&mut self, address: Address, buffer: &mut [u8]) -> Result<(), S::Error> {
        self.spi
            .transaction(&mut [Operation::Write(&header(READ, address)), Operation::Read(buffer)])
    }

    /// Allows one write or erasure.
    pub fn enable_write(&mut self) -> Result<(), S::Error> {
        self.spi.write(&[ENABLE_WRITE])
    }

    /// Begins to write erased bytes. The address wraps around within its page of 256 bytes.
    pub fn program(&mut self, address: Address, data: &[u8]) -> Result<(), S::Error> {
        self.spi
            .transaction(&mut [Operation::Write(&header(PROGRAM, address)), Operation::Write(data)])
    }

    /// Begins to erase the sector of 4 KiB that has `address`.
    pub fn erase_sector(&mut self, address: Address) -> Result<(), S::Error> {
        self.spi.write(&header(ERASE_SECTOR, address))
    }

    /// Gives the bus back.
    pub fn release(self) -> S {
        self.spi
    }
}

fn header(command: u8, [high, middle, low]: Address) -> [u8; 4] {
    [command, high, middle, low]
}
