use super::{Level, Trouble};

pub struct Ticket(i64);

pub(super) fn issue(litres: i64) -> Ticket {
    Ticket(litres)
}

pub(super) fn redeem(ticket: Ticket) -> i64 {
    ticket.0
}

pub struct Valve(i64);

impl Valve {
    pub(super) fn new(litres: i64) -> Self {
        Self(litres)
    }

    pub(super) fn open(&mut self) -> Result<(), Trouble> {
        if self.0 == 0 { Err(Trouble::Dry) } else { Ok(()) }
    }

    pub(super) fn level(&self) -> Level {
        Level::At(self.0)
    }

    pub(super) fn shut(&mut self) {}
}
