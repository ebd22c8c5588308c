//! A protocol on someone else's type: rusqlite's `Transaction<'_>` cannot be committed between a
//! debit and its credit.
//!
//! ```
//! # fn pay(debited: bank::Ledger<bank::ledger::Debited<'_>>) -> rusqlite::Result<()> {
//! debited.credit("bruno", 30)?.commit()
//! # }
//! ```
//!
//! ```compile_fail,E0599
//! # fn pay(debited: bank::Ledger<bank::ledger::Debited<'_>>) -> rusqlite::Result<()> {
//! debited.commit() // the money would be in neither account
//! # }
//! ```

use mool::Choice;
use rusqlite::{Connection, Result, Transaction, TransactionBehavior};

/// The table that a [`Ledger`] works on.
pub const SCHEMA: &str = "CREATE TABLE accounts (name TEXT PRIMARY KEY, balance INTEGER) STRICT";

mool::mool! {
    /// A transaction in which each debit is followed by a credit.
    ///
    /// A call that fails drops the transaction, and rusqlite then rolls it back.
    extern class Ledger {
        usage lin{new; Balanced} where
            Balanced = lin{debit; <Debited + Balanced> + commit; end + rollback; end}
            Debited  = lin{credit; Balanced + rollback; end};

        impl Transaction<'_> {
            // Without a body, a function is rusqlite's own.
            fn new(connection: &mut Connection, behavior: TransactionBehavior) -> Result<Transaction<'_>>;
            fn commit(self) -> Result<()>;
            fn rollback(self) -> Result<()>;

            /// Gives `false`, and changes nothing, unless the account has that much.
            fn debit(&self, account: &str, amount: u32) -> Result<bool> {
                let sql = "UPDATE accounts SET balance = balance - ?2 WHERE name = ?1 AND balance >= ?2";
                Ok(self.execute(sql, (account, amount))? == 1)
            }

            /// Fails if there is no such account.
            fn credit(&self, account: &str, amount: u32) -> Result<()> {
                let sql = "UPDATE accounts SET balance = balance + ?2 WHERE name = ?1 RETURNING name";
                self.query_one(sql, (account, amount), |_| Ok(()))
            }
        }
    }
}

/// Moves money, and gives `false` if `from` does not have enough.
pub fn transfer(connection: &mut Connection, from: &str, to: &str, amount: u32) -> Result<bool> {
    match Ledger::new(connection, TransactionBehavior::Immediate)?.debit(from, amount)? {
        Choice::True(debited) => debited.credit(to, amount)?.commit().map(|()| true),
        Choice::False(balanced) => balanced.rollback().map(|()| false),
    }
}
