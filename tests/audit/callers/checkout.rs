//! A shop's request handlers: error conversions, retries, and states kept in enums and structs.
use crate::protocols::*;

#[derive(Debug)]
pub enum ApiError {
    Invalid(&'static str),
    Storage(String),
    Declined(String),
    Unavailable,
}

impl From<String> for ApiError {
    fn from(message: String) -> Self {
        ApiError::Storage(message)
    }
}

impl From<(Tx<tx::Failed>, String)> for ApiError {
    fn from((failed, message): (Tx<tx::Failed>, String)) -> Self {
        failed.rollback();
        ApiError::Storage(message)
    }
}

fn reserve_stock(amount: i64) -> Result<u32, ApiError> {
    if amount > 100 { Err(ApiError::Invalid("out of stock")) } else { Ok(7) }
}

fn authorize(amount: i64) -> Result<Payment<payment::Authorized>, ApiError> {
    match Payment::new().authorize(amount) {
        verdict::Choice::Approved(payment) => Ok(payment),
        verdict::Choice::Declined(payment, reason) => {
            payment.cancel();
            Err(ApiError::Declined(reason))
        }
        verdict::Choice::Gone(()) => Err(ApiError::Unavailable),
    }
}

enum Order {
    Unpaid(Payment<payment::Pending>),
    Reserved { payment: Payment<payment::Authorized>, amount: i64 },
    Expired,
}

fn place_order(amount: i64) -> Order {
    match Payment::new().authorize(amount) {
        verdict::Choice::Approved(payment) => Order::Reserved { payment, amount },
        verdict::Choice::Declined(payment, _) => Order::Unpaid(payment),
        verdict::Choice::Gone(()) => Order::Expired,
    }
}

pub struct Reservation {
    pub ticket: u32,
    pub payment: Payment<payment::Authorized>,
}

pub fn ok_record_sale(amount: i64) -> Result<i64, ApiError> {
    let ticket = reserve_stock(amount)?;
    let tx = Tx::new().write(ticket.into())?.write(amount)?;
    Ok(tx.note().commit())
}

pub fn bad_charge_and_record(amount: i64) -> Result<i64, ApiError> {
    let payment = authorize(amount)?;
    let discounted = amount - 2;
    let tx = Tx::new().write(discounted)?; // lost
    payment.capture();
    Ok(tx.commit())
}

pub fn ok_reserve(amount: i64) -> Result<Reservation, ApiError> {
    let payment = authorize(amount)?;
    let ticket = match reserve_stock(amount) {
        Ok(ticket) => ticket,
        Err(error) => {
            payment.cancel();
            return Err(error);
        }
    };
    Ok(Reservation { ticket, payment })
}

pub fn bad_reserve_inline(amount: i64) -> Result<Reservation, ApiError> {
    let payment = authorize(amount)?;
    Ok(Reservation { payment, ticket: reserve_stock(amount)? }) // lost
}

pub fn ok_retry_declined(amount: i64) -> Result<u32, ApiError> {
    let mut payment = Payment::new();
    let mut attempts = 0;
    loop {
        attempts += 1;
        payment = match payment.authorize(amount) {
            verdict::Choice::Approved(authorized) => {
                authorized.capture();
                break Ok(attempts);
            }
            verdict::Choice::Declined(pending, _) if attempts < 3 => pending,
            verdict::Choice::Declined(pending, reason) => {
                pending.cancel();
                break Err(ApiError::Declined(reason));
            }
            verdict::Choice::Gone(()) => break Err(ApiError::Unavailable),
        };
    }
}

pub fn bad_retries_run_out(amount: i64) -> Result<(), ApiError> {
    let mut payment = Payment::new();
    let mut last_reason = String::new();
    for _ in 0..3 {
        match payment.authorize(amount) {
            verdict::Choice::Approved(authorized) => {
                authorized.capture();
                return Ok(());
            }
            verdict::Choice::Declined(pending, reason) => {
                last_reason = reason;
                payment = pending;
            }
            verdict::Choice::Gone(()) => return Err(ApiError::Unavailable),
        }
    }
    Err(ApiError::Declined(last_reason))
} // lost

pub fn ok_settle_order(amount: i64) -> u16 {
    match place_order(amount) {
        Order::Reserved { payment, amount } if amount > 100 => {
            payment.cancel();
            403
        }
        Order::Reserved { payment, .. } => {
            payment.capture();
            200
        }
        Order::Unpaid(payment) => {
            payment.cancel();
            402
        }
        Order::Expired => 410,
    }
}

pub fn bad_ship_order(amount: i64) -> Result<i64, ApiError> {
    let order = place_order(amount);
    let Order::Reserved { payment, amount } = order else {
        return Err(ApiError::Invalid("the order is not paid")); // lost
    };
    payment.capture();
    Ok(amount)
}

pub fn ok_capture_if_recorded(amount: i64) -> Result<i64, ApiError> {
    let payment = authorize(amount)?;
    let recorded = (|| -> Result<i64, ApiError> {
        reserve_stock(amount)?;
        Ok(Tx::new().write(amount - 2)?.commit())
    })();
    if recorded.is_ok() {
        payment.capture();
    } else {
        payment.cancel();
    }
    recorded
}

pub fn bad_keep_only_the_message(tx: Tx<tx::Open>, amount: i64) -> Result<i64, ApiError> {
    let tx = tx.write(amount).map_err(|(_, message)| message)?; // lost
    Ok(tx.commit())
}

pub fn ok_add_line_item(tx: Tx<tx::Open>, amount: i64) -> Result<Tx<tx::Open>, ApiError> {
    if amount == 0 {
        return Ok(tx);
    }
    let tx = tx.write(amount).map_err(|(failed, message)| {
        failed.rollback();
        format!("line item of {amount}: {message}")
    })?;
    Ok(tx.note())
}

pub fn bad_refund(tx: Tx<tx::Open>, amount: i64) -> Result<i64, ApiError> {
    let amount = match amount {
        0 => return Ok(tx.commit()),
        n if n > 100 => return Err(ApiError::Invalid("needs a manager")), // lost
        n => n,
    };
    Ok(tx.write(amount)?.commit())
}
