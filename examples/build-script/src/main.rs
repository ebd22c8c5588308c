//! `build.rs` compiles `order.mool`, and this program calls the result.
//!
//! Run it with `cargo run -p build-script-example`.

use mool::Choice;

include!(concat!(env!("OUT_DIR"), "/order.rs"));

fn main() {
    println!("{}", buy_with(40));
}

fn buy_with(amount: i64) -> String {
    let order = Order::new().add("teapot").add("cup");
    // `order.ship()` would not compile here: only `Order<order::Paid>` has that method.
    match order.pay(amount) {
        Choice::True(paid) => paid.ship(),
        Choice::False(unpaid) => {
            unpaid.cancel();
            "cancelled".to_owned()
        }
    }
}

#[test]
fn only_a_paid_order_is_shipped() {
    assert_eq!(buy_with(35), "shipped goods worth 35");
    assert_eq!(buy_with(34), "cancelled");
}
