//! Makes a class simpler in each way that keeps it legal.

use crate::model::{Block, Class, Mark, Method, Origin, Route, Spelling, Written};
use crate::{names, shared_states};

/// The changes that remove the most come first.
pub fn smaller(class: &Class) -> Vec<Class> {
    let mut all = Vec::new();
    let mut change = |change: &dyn Fn(&mut Class)| {
        let mut changed = class.clone();
        change(&mut changed);
        all.extend(mended(changed));
    };
    for state in class.reached() {
        change(&|it| {
            it.constructors.truncate(1);
            it.constructors[0].state = state;
        });
    }
    for method in class.offered_methods() {
        let name = &class.methods[method].name;
        let remove = |it: &mut Class| {
            for state in &mut it.states {
                state.offers.retain(|offer| class.methods[offer.method].name != *name);
            }
        };
        change(&remove);
    }
    for (state, offer) in class.offers().filter(|(_, offer)| offer.origin == Origin::Written) {
        change(&|it| it.states[state].offers.retain(|other| other.method != offer.method));
    }
    change(&|it| it.has_any = false);
    change(&|it| it.has_mool_caller = false);
    change(&|it| it.methods.iter_mut().for_each(make_plain));
    if class.spelling == Spelling::File {
        change(&|it| it.spelling = Spelling::Macro);
    }
    all
}

fn make_plain(method: &mut Method) {
    method.mark = Mark::None;
    method.route = Route::Direct;
    method.is_async = false;
    if method.block != Block::Trait {
        method.block = Block::First;
    }
}

/// Keeps a class legal after it has lost offers, if that can be done.
fn mended(mut class: Class) -> Option<Class> {
    for state in class.endless() {
        class.states[state].may_stop = true;
    }
    for index in class.reached() {
        let state = &class.states[index];
        if state.is_shared && state.written_offers().next().is_none() {
            return None;
        }
        if state.written == Written::Unnamed && state.name != names::for_its_methods(&class, state)
        {
            class.states[index].written = Written::Defined;
        }
    }
    (!shared_states::has_two_alike(&class)).then_some(class)
}
