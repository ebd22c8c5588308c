//! Which methods are offered as `&m` or `&mut m`.
//!
//! A method borrows only if something asks for that: the usage that the class has already, a type
//! that spells out a state, or a call on a borrowed place. Such a method stays in its state, so the
//! state's fields are widened by all that it can leave there.

use std::collections::BTreeMap;
use std::sync::Arc;

use mool_front::flow::{Fields, Probe, Set};
use mool_front::program::{Lending, MethodId};
use mool_front::syntax::ast::Branch;

/// The methods that are to borrow, by name. One that cannot do with `&` gets `&mut`.
pub type Wishes = BTreeMap<Arc<str>, Lending>;

/// Adds the offer's method, if the offer borrows.
pub fn wish_for(wishes: &mut Wishes, offer: &Branch) {
    match offer {
        Branch::Borrow { method, is_mutable: false } => {
            wishes.insert(method.text.clone(), Lending::Shared);
        }
        Branch::Borrow { method, is_mutable: true } => {
            wishes.entry(method.text.clone()).or_insert(Lending::Mutable);
        }
        Branch::Call { .. } | Branch::Stop(_) => {}
    }
}

/// The fields of a state, and the methods that borrow in it.
pub struct Widened {
    pub fields: Fields,
    pub offers: Vec<(MethodId, Lending)>,
}

/// Takes each of `wanted` in turn, unless it or an earlier one would then not check, or the fields
/// would not be `is_allowed`.
pub fn widen(
    probe: &Probe,
    fields: Fields,
    wanted: &[(MethodId, Lending)],
    is_allowed: impl Fn(&[Set]) -> bool,
) -> Widened {
    let mut widened = Widened { fields, offers: Vec::new() };
    for &offer in wanted {
        let offers = [&widened.offers[..], &[offer]].concat();
        if let Some(wider) = closed_under(probe, widened.fields.clone(), offers)
            && is_allowed(&wider.fields)
        {
            widened = wider;
        }
    }
    widened
}

fn closed_under(
    probe: &Probe,
    mut fields: Fields,
    mut offers: Vec<(MethodId, Lending)>,
) -> Option<Widened> {
    loop {
        let mut has_grown = false;
        // The last is the new one, and the likeliest to fail.
        for (method, lending) in offers.iter_mut().rev() {
            let mut exits = probe.borrow(*method, &fields, *lending);
            if exits.is_err() && *lending == Lending::Shared {
                *lending = Lending::Mutable;
                exits = probe.borrow(*method, &fields, *lending);
            }
            for exit in exits.ok()? {
                has_grown |= absorb(&mut fields, &exit.fields);
            }
        }
        if !has_grown {
            return Some(Widened { fields, offers });
        }
    }
}

fn absorb(fields: &mut [Set], more: &[Set]) -> bool {
    fields.iter_mut().zip(more).fold(false, |has_grown, (set, more)| set.absorb(more) | has_grown)
}
