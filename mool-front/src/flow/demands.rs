//! What the text of a method does with the places that it names, beyond assigning them.

use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{
    Body, Call, Callee, Expr, ExprKind, Lending, MethodId, Mode, Place, Poison, Program, StmtKind,
};
use crate::source::Span;
use crate::usage::OfferKind;

/// Each asks more of a linear value than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// `&` will do: `f == null`, or `f.size()` for an offer `&size`.
    Look,
    /// It may change or advance, and stays in its place: `f.close()`.
    Change,
    /// It moves away: `return f`.
    Take,
}

pub struct Demands<'p> {
    program: &'p Program,
    /// The methods that some linear state offers in another way than as `&m`.
    changing_methods: OrderedSet<MethodId>,
}

impl<'p> Demands<'p> {
    pub fn new(program: &'p Program) -> Self {
        let linear = program.states.iter().filter(|state| state.is_linear());
        let offers = linear.flat_map(|state| &state.transitions);
        let changing = offers.filter(|offer| offer.kind != OfferKind::Borrow);
        Self { program, changing_methods: changing.map(|offer| offer.method).collect() }
    }

    /// The most that a body asks of each place that it reads.
    pub fn of(&self, body: &Body) -> OrderedMap<Place, Demand> {
        let mut demands = OrderedMap::default();
        let mut ask = |place: Place, demand: Demand| {
            let most = demands.entry(place).or_insert(demand);
            *most = demand.max(*most);
        };
        // An expression comes before its operands, and leaves here those that it does not take.
        let mut operands: OrderedMap<Span, Demand> = OrderedMap::default();
        body.block.walk(&mut |stmt| {
            match &stmt.kind {
                StmtKind::ForEach(each) => {
                    let mode = body.locals[each.variable.index()].mode;
                    operands.insert(each.list.span, demand_of(mode));
                }
                StmtKind::Spawn(spawn) => {
                    spawn.mentions.iter().for_each(|mention| ask(mention.place, Demand::Take));
                }
                _ => {}
            }
            let Some(expr) = stmt.expr() else { return };
            expr.walk(&mut |expr| match &expr.kind {
                ExprKind::Place(place) => {
                    ask(*place, operands.swap_remove(&expr.span).unwrap_or(Demand::Take));
                }
                ExprKind::Error(Poison::Places(places)) => {
                    places.iter().for_each(|&place| ask(place, Demand::Look));
                }
                _ => {
                    let places = self.operands(expr).into_iter();
                    let places = places.filter(|(operand, _)| operand.as_place().is_some());
                    operands.extend(places.map(|(operand, demand)| (operand.span, demand)));
                }
            });
        });
        demands
    }

    /// Any operand that is not listed is taken.
    fn operands<'e>(&self, expr: &'e Expr) -> Vec<(&'e Expr, Demand)> {
        match &expr.kind {
            ExprKind::IsNull(tested) => vec![(tested, Demand::Look)],
            ExprKind::Concat(parts) => parts.iter().map(|part| (part, Demand::Look)).collect(),
            ExprKind::Call(call) => self.operands_of_call(call),
            _ => Vec::new(),
        }
    }

    fn operands_of_call<'e>(&self, call: &'e Call) -> Vec<(&'e Expr, Demand)> {
        let change_if = |changes| if changes { Demand::Change } else { Demand::Look };
        let mut operands = match &call.callee {
            Callee::Print { .. } => call.args.iter().map(|arg| (arg, Demand::Look)).collect(),
            Callee::Builtin(Some(receiver), used) => {
                vec![(receiver, change_if(used.builtin.changes_receiver()))]
            }
            Callee::Method(receiver, method) => {
                vec![(receiver, change_if(self.changing_methods.contains(method)))]
            }
            _ => Vec::new(),
        };
        if let Some(method) = call.method() {
            let demands = self.program[method].params.iter().map(|param| demand_of(param.mode));
            operands.extend(call.args.iter().zip(demands));
        }
        operands
    }
}

/// What a parameter, or the variable of a `for`, asks of the place that it is given.
fn demand_of(mode: Mode) -> Demand {
    match mode {
        Mode::Lent(Lending::Shared) => Demand::Look,
        Mode::Lent(Lending::Mutable) | Mode::Returned { .. } => Demand::Change,
        Mode::Value => Demand::Take,
    }
}
