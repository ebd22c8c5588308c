//! A borrowed place is used as if it were the method's own.

use super::{Advice, Culprit};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::set::ObjectFact;
use crate::program::{Base, Lending, MethodId, StateId};
use crate::source::Span;
use crate::usage::OfferKind;

#[derive(Clone, Copy)]
pub enum Misuse {
    Move,
    /// A call that the receiver's state offers in this way.
    Call(MethodId, OfferKind),
    Assign,
    /// A call of the built-in with this name.
    Change(&'static str),
    LendMutably,
    /// It is the argument for a parameter with `->`.
    ComeBack,
    Thread,
}

/// What makes a place borrowed.
#[derive(Clone, Copy)]
pub enum Lender {
    /// The declaration of a parameter.
    Parameter(Span),
    /// The declaration of the variable of a `for`.
    Element(Span),
    /// The list in the head of a `for` that lends its elements as `&`.
    Loop(Span),
    /// The offer for which the method runs.
    Offer(Option<Span>),
}

impl Advice<'_> {
    pub fn borrowed(
        &self,
        culprit: &Culprit,
        misuse: Misuse,
        lending: Lending,
        lender: Lender,
        span: Span,
    ) -> Diagnostic {
        let phrase = &culprit.phrase;
        let symbol = lending.symbol();
        let name = |method: MethodId| &self.program[method].name.text;
        let (what, needs_ownership) = match misuse {
            Misuse::Move => ("its value cannot be moved out".to_owned(), true),
            Misuse::Call(method, OfferKind::Step) => {
                (format!("`{}()` is an offer that does not borrow", name(method)), true)
            }
            Misuse::Call(method, _) => (format!("`{}` needs it as `&mut`", name(method)), false),
            Misuse::Assign => ("it cannot be assigned".to_owned(), false),
            Misuse::Change(method) => (format!("`{method}` would change it"), false),
            Misuse::LendMutably => ("it cannot be lent as `&mut`".to_owned(), false),
            Misuse::ComeBack => ("it cannot be given to a parameter with `->`".to_owned(), true),
            Misuse::Thread => ("a thread cannot take or assign it".to_owned(), true),
        };
        let mut error = Diagnostic::new(
            Code::Borrowed,
            span,
            format!("{phrase} is borrowed as `{symbol}`, and {what}"),
        );
        match lender {
            Lender::Loop(list) => error = error.related(list, "this `for` lends its elements"),
            Lender::Parameter(declared) | Lender::Element(declared) => {
                error = error.related(declared, format!("it is lent as `{symbol}` here"))
            }
            Lender::Offer(Some(offer)) => {
                error = error.related(offer, "this offer borrows the object, and so its fields")
            }
            Lender::Offer(None) => {}
        }
        error.help(match (lender, needs_ownership) {
            (Lender::Loop(_), _) => "the loop can only look at the list: do this after the loop",
            (Lender::Parameter(_) | Lender::Element(_), false) => "declare it with `&mut`",
            (Lender::Parameter(_), true) if matches!(culprit.base, Base::Class(_)) => {
                "take it by value; a parameter `C[A -> B] x` also gives it back"
            }
            (Lender::Parameter(_), true) => "take it by value, and return what is to be kept",
            (Lender::Element(_), true) => {
                "take the elements, with a `for` without `&`, or take this one out with `remove`"
            }
            (Lender::Offer(_), false) => "offer the method as `&mut`",
            (Lender::Offer(_), true) => {
                "offer the method as a step, `m; State`, which owns the fields while it runs"
            }
        })
    }

    /// `is_borrowed` says that the place is not the method's own, so that no call can advance it.
    pub fn lent_in_other_state(
        &self,
        culprit: &Culprit,
        object: ObjectFact,
        declared: StateId,
        is_borrowed: bool,
        span: Span,
    ) -> Diagnostic {
        let program = self.program;
        let wanted = program.state_name(declared);
        let message = format!(
            "{} {} {}, but is lent as `{wanted}`",
            culprit.phrase,
            culprit.is(),
            self.in_state(object.state)
        );
        let is_subtype = program.is_subtype(object.state, declared);
        let note = if is_subtype {
            "a lent object is not converted, so a subtype will not do"
        } else {
            "a lent object must be in that very state, whichever of its methods are called"
        };

        let mut ways = Vec::new();
        let path = program.states.shortest_way(object.state, |state| state == declared);
        match path.filter(|_| !is_borrowed) {
            Some(_) if culprit.is_uncertain => {
                ways.push(format!("bring it to `{wanted}` on every path to here"));
            }
            Some(path) => {
                ways.push(format!("to get it there, call {}", self.calls(culprit, &path)))
            }
            None => ways.push(format!("lend it only while it is in `{wanted}`")),
        }
        let state = &program[object.state];
        if !culprit.is_uncertain && state.is_linear() && !state.names.is_empty() {
            ways.push(format!("declare the parameter with `{}`", program.state_name(object.state)));
        }
        if is_subtype && !is_borrowed {
            ways.push("let it come back with `->`".to_owned());
        }
        let error = Diagnostic::new(Code::WrongState, span, message);
        self.with_state(error, culprit, object).note(note).help(ways.join(", or "))
    }

    pub fn change_is_lost(culprit: &Culprit, declared: Span, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::UnusedValue,
            span,
            format!("{} is a copy, and nothing reads this change to it", culprit.phrase),
        )
        .related(declared, "it is copied here")
        .help("declare it with `&mut`, to change the collection that it comes from")
    }
}
