//! The SQL behind ledger.mool. Nothing here keeps a transaction from being left open.

use rusqlite::{Connection, Result};

pub struct Accounts(Connection);

impl Accounts {
    pub fn in_memory(script: &str) -> Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection.execute_batch(script)?;
        Ok(Self(connection))
    }

    pub fn begin(&self) -> Result<()> {
        self.0.execute_batch("BEGIN IMMEDIATE")
    }

    pub fn balance(&self, account: &str) -> Result<i64> {
        self.0.query_one("SELECT balance FROM accounts WHERE name = ?", [account], |row| row.get(0))
    }

    /// Fails if there is no such account.
    pub fn add(&self, account: &str, amount: i64) -> Result<()> {
        let update = "UPDATE accounts SET balance = balance + ? WHERE name = ? RETURNING name";
        self.0.query_one(update, (amount, account), |_| Ok(()))
    }

    pub fn commit(&self) -> Result<()> {
        self.0.execute_batch("COMMIT")
    }

    /// After some failures SQLite has already rolled back.
    pub fn rollback(&self) -> Result<()> {
        if self.0.is_autocommit() { Ok(()) } else { self.0.execute_batch("ROLLBACK") }
    }
}
