//! `mool!`: a protocol written inside a Rust file.

use mool::{Choice, mool};

mool! {
    /// A turnstile that lets one person through for each fare.
    class Turnstile {
        usage lin{Turnstile; Locked} where
            Locked = lin{pay; <Unlocked + Locked> + close; end}
            Unlocked = lin{push; Locked};

        int fare;
        int credit;
        int people;

        Turnstile(int price) {
            fare = price;
            credit = 0;
            people = 0;
        }

        /// Takes a coin, and answers whether the fare is paid.
        bool pay(int coin) {
            credit = credit + coin;
            credit >= fare;
        }

        void push() {
            credit = credit - fare;
            people++;
        }

        /// Gives the number of people who went through.
        int close() { people; }
    }
}

fn people_admitted(coins: &[i64]) -> i64 {
    let mut turnstile: Turnstile<turnstile::Locked> = Turnstile::new(50);
    for &coin in coins {
        // `turnstile.push()` would not compile here: only `Turnstile<Unlocked>` has that method.
        turnstile = match turnstile.pay(coin) {
            Choice::True(unlocked) => unlocked.push(),
            Choice::False(locked) => locked,
        };
    }
    turnstile.close()
}

fn main() {
    println!("{} people went through", people_admitted(&[20, 20, 20, 50, 10]));
}

#[test]
fn credit_carries_over() {
    assert_eq!(people_admitted(&[20, 20, 20, 40, 10]), 2);
}
