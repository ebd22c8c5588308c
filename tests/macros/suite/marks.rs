//! Visibility, attributes and options on the items of Mool. What they forbid is in `ui/rust`.

use std::collections::{BTreeSet, HashSet};

mod shop {
    pub mod floor {
        mool::mool! {
            #[derive(Debug, Clone, Hash, PartialOrd, Ord)]
            pub(crate) enum Size { Small, Large }

            #[derive(r#Debug)]
            #[cfg_attr(true, derive(Clone, Hash))]
            pub(super) enum Note { Blank, Text(string) }

            #[mool(any, module = stages)]
            #[doc(alias = "Purchase")]
            pub(crate) class Order {
                usage Open where
                    Open = lin{add; Open + grow; Open + pay; Paid + end}
                    Paid = lin{ship; end};

                int items;

                Order() { items = 0; }

                #[inline]
                void add() { items = items + 1; }

                #[deprecated(note = "use `add`")]
                void grow() { add(); }

                void pay() {}

                #[must_use]
                int ship() { items }
            }

            // Mool's own calls set off neither `deprecated` nor `must_use`.
            pub(super) class Clerk {
                int serve() {
                    Order order = new Order();
                    order.grow();
                    order.pay();
                    order.ship()
                }
            }
        }
    }

    pub fn served() -> i64 {
        floor::Clerk::new().serve()
    }

    pub fn distinct_notes() -> usize {
        use floor::Note::{Blank, Text};
        super::HashSet::from([Blank, Text("a".into()), Text("a".into())]).len()
    }
}

use shop::floor::{Order, Size, stages};

#[test]
fn an_enum_has_the_derives_that_are_asked_for_beside_its_own() {
    let sorted = BTreeSet::from([Size::Large, Size::Small, Size::Large]);
    assert_eq!(format!("{sorted:?}"), "{Small, Large}");
    assert_eq!(shop::distinct_notes(), 2);
}

#[test]
#[deny(unfulfilled_lint_expectations)]
fn a_deprecated_method_warns_only_rust_callers() {
    assert_eq!(shop::served(), 1);
    #[expect(deprecated)]
    let order = Order::new().grow();
    #[expect(unused_must_use)]
    order.pay().ship();
}

#[test]
fn any_keeps_objects_in_different_states_together() {
    let orders: [stages::Any; 2] = [Order::new().into(), Order::new().add().pay().into()];
    assert_eq!(format!("{orders:?}"), "[Open, Paid]");
    let shipped = orders.map(|order| match order {
        stages::Any::Open(open) => open.pay().ship(),
        stages::Any::Paid(paid) => paid.ship(),
    });
    assert_eq!(shipped, [0, 1]);
}
