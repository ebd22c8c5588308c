//! The offers that states have without naming them. As arrows they would repeat on each state, so
//! they are listed once, under the title.

use mool_usage::automaton::{Protocol, StateId};

const WIDEST_LINE: usize = 72;

/// Lines such as `every state: &len, &mut reserve`.
pub(super) fn implied_offers(protocol: Protocol) -> Vec<String> {
    let states = super::drawn_states(protocol);
    let offers = states.iter().flat_map(|&state| {
        let implied = protocol[state].transitions.iter().filter(|offer| offer.is_implied);
        implied.map(move |offer| (super::spelling(offer), state))
    });
    let by_states = grouped(grouped(offers).into_iter().map(|(offer, states)| (states, offer)));
    let lines = |(offering, offers): (Vec<StateId>, Vec<String>)| {
        wrapped(&format!("{}: {}", describe(protocol, &offering, &states), offers.join(", ")))
    };
    by_states.into_iter().flat_map(lines).collect()
}

fn describe(protocol: Protocol, some: &[StateId], all: &[StateId]) -> String {
    if some == all {
        return "every state".to_owned();
    }
    if some.len() > 1 && all.iter().filter(|&&state| protocol[state].is_linear()).eq(some) {
        return "every linear state".to_owned();
    }
    some.iter().map(|&state| protocol[state].name()).collect::<Vec<_>>().join(", ")
}

/// The values of each key, in the order in which the keys first come.
fn grouped<K: PartialEq, V>(pairs: impl Iterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, values)) => values.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}

fn wrapped(list: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in list.split_inclusive(", ") {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() <= WIDEST_LINE => line.push_str(item),
            _ => lines.push(item.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}
