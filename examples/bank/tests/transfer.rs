use bank::{Ledger, SCHEMA, transfer};
use rusqlite::{Connection, Error, TransactionBehavior};

fn accounts() -> Connection {
    let connection = Connection::open_in_memory().unwrap();
    let rows = "INSERT INTO accounts VALUES ('ana', 100), ('bruno', 50)";
    connection.execute_batch(&format!("{SCHEMA}; {rows}")).unwrap();
    connection
}

fn balances(connection: &Connection) -> [i64; 2] {
    assert!(connection.is_autocommit(), "a transaction was left open");
    let sql = "SELECT balance FROM accounts WHERE name = ?";
    ["ana", "bruno"].map(|name| connection.query_one(sql, [name], |row| row.get(0)).unwrap())
}

#[test]
fn a_transfer_is_committed() {
    let mut connection = accounts();
    assert_eq!(transfer(&mut connection, "ana", "bruno", 30), Ok(true));
    assert_eq!(balances(&connection), [70, 80]);
}

#[test]
fn a_refused_transfer_changes_nothing() {
    let mut connection = accounts();
    assert_eq!(transfer(&mut connection, "ana", "bruno", 130), Ok(false));
    assert_eq!(balances(&connection), [100, 50]);
}

#[test]
fn a_failed_credit_undoes_the_debit() {
    let mut connection = accounts();
    assert_eq!(transfer(&mut connection, "ana", "clara", 30), Err(Error::QueryReturnedNoRows));
    assert_eq!(balances(&connection), [100, 50]);
}

/// rusqlite alone would roll back without a word.
#[test]
#[cfg(debug_assertions)]
#[should_panic = "Balanced"]
fn a_forgotten_commit_is_reported() {
    let mut connection = accounts();
    let _ledger = Ledger::new(&mut connection, TransactionBehavior::Immediate).unwrap();
    // mool: allow(unfinished) this is the mistake that is tested
}
