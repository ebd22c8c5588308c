//! Moves money between accounts in SQLite. Remove a `rollback` or the `commit`, and it no longer
//! compiles.

use mool::mool;

mool! {
    import "ledger.mool";

    /// What became of a transfer.
    enum Outcome { Paid, Short(int), Failed(string) }

    /// Between its calls, no transaction is open. A call that throws closes the database.
    class Bank {
        usage lin{Bank; Open} where
            Open = lin{transfer; Open + balance; Open + end};

        Ledger ledger;

        Bank(Ledger[Idle] accounts) { ledger = accounts; }

        Outcome transfer(string from, string to, int amount) throws string {
            if (amount <= 0) return Outcome.Failed("the amount must be positive");
            ledger.begin();
            int missing = 0;
            try {
                missing = amount - ledger.balance(from);
                if (missing <= 0) {
                    ledger.add(from, -amount);
                    ledger.add(to, amount);
                    ledger.commit();
                    return Outcome.Paid;
                }
            } catch (string why) {
                ledger.rollback();
                return Outcome.Failed(why);
            }
            ledger.rollback();
            Outcome.Short(missing);
        }

        int balance(string account) throws string { ledger.balance(account); }
    }
}

const ACCOUNTS: &str = "
    CREATE TABLE accounts (name TEXT PRIMARY KEY, balance INTEGER CHECK (balance <= 120)) STRICT;
    INSERT INTO accounts VALUES ('ana', 100), ('bruno', 50);
";

fn main() -> Result<(), String> {
    let mut bank = Bank::new(Ledger::new(ACCOUNTS)?);
    for (to, amount) in [("bruno", 30), ("bruno", 500), ("clara", 10), ("bruno", 60)] {
        let (outcome, left);
        (bank, outcome) = bank.transfer("ana", to, amount)?;
        (bank, left) = bank.balance("ana")?;
        println!("{amount} from ana to {to}: {outcome:?}; ana has {left}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{ACCOUNTS, Bank, Ledger, Outcome};

    /// The outcome of a transfer from ana, and the balances after a second transfer of 1, which
    /// could not begin if the first had left its transaction open.
    fn transfer(script: &str, to: &str, amount: i64) -> Result<(Outcome, i64, i64), String> {
        let bank = Bank::new(Ledger::new(&format!("{ACCOUNTS}{script}"))?);
        let (bank, outcome) = bank.transfer("ana", to, amount)?;
        let (bank, second) = bank.transfer("ana", "bruno", 1)?;
        assert!(matches!(second, Outcome::Paid));
        let (bank, ana) = bank.balance("ana")?;
        Ok((outcome, ana, bank.balance("bruno")?.1))
    }

    #[test]
    fn a_transfer_is_committed() {
        assert!(matches!(transfer("", "bruno", 30), Ok((Outcome::Paid, 69, 81))));
    }

    #[test]
    fn a_refused_transfer_changes_nothing() {
        assert!(matches!(transfer("", "bruno", 130), Ok((Outcome::Short(30), 99, 51))));
        assert!(matches!(transfer("", "bruno", -5), Ok((Outcome::Failed(_), 99, 51))));
    }

    #[test]
    fn a_failed_credit_undoes_the_debit() {
        assert!(matches!(transfer("", "clara", 30), Ok((Outcome::Failed(_), 99, 51))));
        assert!(matches!(transfer("", "bruno", 90), Ok((Outcome::Failed(_), 99, 51))));
    }

    #[test]
    fn a_failed_commit_is_rolled_back() {
        let broken_at_commit = "
            PRAGMA foreign_keys = ON;
            CREATE TABLE audits (name REFERENCES accounts DEFERRABLE INITIALLY DEFERRED);
            CREATE TRIGGER audit AFTER UPDATE ON accounts WHEN new.balance = 0
            BEGIN INSERT INTO audits VALUES ('nobody'); END;
            UPDATE accounts SET balance = 10 WHERE name = 'ana';
        ";
        let outcome = transfer(broken_at_commit, "bruno", 10);
        assert!(
            matches!(&outcome, Ok((Outcome::Failed(why), 9, 51)) if why.contains("FOREIGN KEY")),
            "{outcome:?}"
        );
    }
}
