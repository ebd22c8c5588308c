//! Whether a Rust function fits an offer, and which Rust type each next state then holds.

use mool_usage::automaton::{OfferKind, StateId, States, Transition};
use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::syntax::ast::{self, Branch};

use crate::class::Label;
use crate::description::{Borrow, Form, Function, Notation, Receiver, Type, TypeId, Unofferable};

/// What is wrong with a function, as what follows its name, and the way out.
pub(super) struct Misfit {
    problem: String,
    help: String,
}

impl Misfit {
    fn new(problem: impl Into<String>, help: impl Into<String>) -> Self {
        Self { problem: problem.into(), help: help.into() }
    }

    pub fn at(self, function: &Function) -> Diagnostic {
        let message = format!("`{}` {}", function.name.text, self.problem);
        Diagnostic::new(Code::BadUsage, function.name.span, message).help(self.help)
    }
}

/// Why no state can offer a function, as what follows its name.
pub(super) fn problem(reason: &Unofferable) -> String {
    match reason {
        Unofferable::Unsafe => "is `unsafe`, and generated code has no `unsafe`".to_owned(),
        Unofferable::BehindPointer => {
            "takes `self` behind a pointer, but a state holds the value itself".to_owned()
        }
        Unofferable::AdapterWithTargetFeature => {
            "is an adapter, which cannot have `target_feature`".to_owned()
        }
        Unofferable::RewrittenBy(attribute) => {
            format!("gets another signature from `#[{attribute}]`, which the class cannot see")
        }
    }
}

/// For such a function, if the usage names it.
pub(super) fn unofferable(reason: &Unofferable, notation: Notation) -> Misfit {
    let other = match reason {
        Unofferable::Unsafe => "a safe function that calls it",
        Unofferable::BehindPointer => {
            "one that takes `self`, `&self`, `&mut self` or `self: Pin<&mut Self>`"
        }
        Unofferable::AdapterWithTargetFeature => "the Rust type's own method, without a body",
        Unofferable::RewrittenBy(_) => "a plain method that calls it",
    };
    let help = match notation {
        Notation::Attribute => format!("in its place, offer {other}"),
        Notation::ExternClass => format!("offer {other}, and leave it out of the block"),
    };
    Misfit::new(problem(reason), help)
}

/// For a function that the usage does not name, if it must.
pub(super) fn forgotten(function: &Function, notation: Notation) -> Option<Misfit> {
    let name = &function.name.text;
    let offer = match function.receiver {
        _ if function.is_associated => return None,
        Receiver::Shared | Receiver::Other => return None,
        Receiver::None => format!("name it in the first state, as in `lin{{{name}; …}}`"),
        Receiver::Value => format!("offer it in a state, as in `{name}; end`"),
        Receiver::Exclusive => format!("offer it in a state, as `&mut {name}` or `{name}; Next`"),
    };
    let leave_out = match notation {
        Notation::Attribute => "move it to another `impl` block",
        Notation::ExternClass => "leave it out of the block",
    };
    let problem = format!("takes {}, but the usage does not name it", function.receiver.describe());
    Some(Misfit::new(problem, format!("{offer}, or {leave_out}")))
}

/// The type that a constructor gives.
pub(super) fn constructed(function: &Function) -> Result<TypeId, Misfit> {
    let success = &function.success;
    match (success.block_type, &success.form) {
        (Some(ty), _) => Ok(ty),
        (None, Form::Option(content)) if let Some(ty) = content.block_type => Ok(ty),
        _ => Err(Misfit::new(
            format!("is a constructor, but gives `{}`", success.spelling),
            "give a block's type, spelt as in its header or as `Self`, or a `Result` or an `Option` of it",
        )),
    }
}

/// One offer of one state, which a function is tried against.
pub(super) struct Fitting<'a> {
    pub states: &'a States,
    pub state: StateId,
    /// The offer, which has a state after a failure only if the usage names one.
    pub transition: &'a Transition,
    /// Absent for a method that the usage does not name.
    pub written: Option<&'a Branch>,
    pub labels: &'a [Label],
}

/// The states that an offer leads to, with the type that each then holds.
type Ways = Vec<(StateId, TypeId)>;

impl Fitting<'_> {
    pub fn fit(&self, function: &Function) -> Result<Ways, Misfit> {
        self.check_receiver(function)?;
        let Some(Branch::Call { next, .. }) =
            self.written.filter(|_| self.states[self.state].is_linear())
        else {
            return Ok(Vec::new());
        };
        if let Some(borrow) = function.borrow {
            return Err(borrows(function, borrow));
        }
        let states = self.transition.next.states();
        let mut ways = match next {
            ast::Next::State(_) => {
                Vec::from_iter(self.way(function, states[0], Some(&function.success))?)
            }
            ast::Next::Choice(..) => self.by_truth(function, states)?,
            ast::Next::Labelled(..) => self.by_label(function)?,
        };
        ways.extend(self.on_failure(function)?);
        Ok(ways)
    }

    fn check_receiver(&self, function: &Function) -> Result<(), Misfit> {
        let name = &function.name.text;
        let receiver = function.receiver;
        let takes = receiver.describe();
        let (wanted, offer) = match self.transition.kind {
            _ if receiver == Receiver::None => {
                let help = "a function without a receiver is a constructor, which only the usage's first state names";
                return Err(Misfit::new("takes no receiver, so no state can offer it", help));
            }
            _ if !self.states[self.state].is_linear() && receiver != Receiver::Shared => {
                let help = "offer it in a linear state, or let it take `&self` and keep what it changes in a `Mutex`";
                return Err(Misfit::new(
                    format!("takes {takes}, but a shared state lends only `&self`"),
                    help,
                ));
            }
            OfferKind::Step => return Ok(()),
            OfferKind::Borrow => (Receiver::Shared, format!("&{name}")),
            OfferKind::BorrowMut => (Receiver::Exclusive, format!("&mut {name}")),
        };
        let fitting = match receiver {
            _ if receiver == wanted => return Ok(()),
            Receiver::Shared => format!("&{name}"),
            Receiver::Exclusive => format!("&mut {name}"),
            _ => format!("{name}; Next"),
        };
        let problem = format!("takes {takes}, but the offer `{offer}` needs {}", wanted.describe());
        Err(Misfit::new(problem, format!("offer it as `{fitting}`")))
    }

    /// The way into `next`. A function that takes `self` must give its value as `given`.
    fn way(
        &self,
        function: &Function,
        next: StateId,
        given: Option<&Type>,
    ) -> Result<Option<(StateId, TypeId)>, Misfit> {
        if self.states[next].is_end() {
            return Ok(None);
        }
        if function.receiver != Receiver::Value {
            return Ok(Some((next, function.owner)));
        }
        if let Some(ty) = given.and_then(|given| given.block_type) {
            return Ok(Some((next, ty)));
        }
        let state = self.states[next].name();
        let problem = match given {
            Some(given) => format!(
                "takes `self` and gives `{}`, which no block is for, so `{state}` has nothing to hold",
                given.spelling
            ),
            None => format!("takes `self`, and gives nothing that `{state}` could hold"),
        };
        let help = match given {
            Some(Type { form: Form::Option(_), .. }) => {
                format!("make it a choice, as in `<Some: {state}, None: end>`")
            }
            Some(Type { form: Form::Name(_) | Form::Path | Form::String, spelling, .. }) => {
                format!(
                    "lead to `end`, or add a block for it in `mool!`: `impl {spelling} {{ … }}`"
                )
            }
            _ => "lead to `end`, or let it give `Self` or take `&mut self`".to_owned(),
        };
        Err(Misfit::new(problem, help))
    }

    fn by_truth(&self, function: &Function, states: &[StateId]) -> Result<Ways, Misfit> {
        let success = &function.success;
        let help = match success.form {
            Form::Bool => {
                let ways =
                    states.iter().filter_map(|&next| self.way(function, next, None).transpose());
                return ways.collect();
            }
            Form::Option(_) => "write the choice as `<Some: …, None: …>`",
            _ => "an enum chooses by its variants, as in `<Data(Vec<u8>): A, Eof: B>`",
        };
        Err(Misfit::new(
            format!("gives `{}`, but the choice `<… + …>` needs a `bool`", success.spelling),
            help,
        ))
    }

    fn by_label(&self, function: &Function) -> Result<Ways, Misfit> {
        let success = &function.success;
        let gives = |rest: &str| format!("gives `{}`, {rest}", success.spelling);
        let has_label = |label: &str| self.labels.iter().any(|it| *it.name.text == *label);
        let is_nested = success.spelling.contains("Result");
        if function.failure.is_some() && !is_nested && has_label("Ok") && has_label("Err") {
            let help = "write `A throws B`: `A` follows a success, and `B` a failure";
            return Err(Misfit::new("gives a `Result`, which is no choice", help));
        }
        match success.form {
            Form::Option(_) if self.labels.len() == 2 && has_label("Some") && has_label("None") => {
            }
            Form::Option(_) => {
                return Err(Misfit::new(
                    gives("whose labels are `Some` and `None`"),
                    "write the choice as `<Some: …, None: …>`",
                ));
            }
            Form::Name(_) | Form::Path => {}
            Form::Bool => {
                return Err(Misfit::new(
                    gives("which has no labels"),
                    "write the choice as `<A + B>`",
                ));
            }
            _ => {
                return Err(Misfit::new(
                    gives("which is no enum"),
                    "only a `bool`, an `Option` or an enum can choose a state",
                ));
            }
        }
        let mut ways = Vec::new();
        for label in self.labels {
            ways.extend(self.way(function, label.next, label.values(function).first())?);
        }
        Ok(ways)
    }

    fn on_failure(&self, function: &Function) -> Result<Option<(StateId, TypeId)>, Misfit> {
        let Some(next) = self.transition.failure else { return Ok(None) };
        let Some(failure) = function.failure else {
            let help = "leave `throws` out, or give a type that is named `Result`, or `…Result` with type arguments";
            return Err(Misfit::new(
                format!("gives `{}`, so it cannot fail", function.success.spelling),
                help,
            ));
        };
        match failure.gives_back {
            _ if self.states[next].is_end() => Ok(None),
            _ if function.receiver != Receiver::Value => Ok(Some((next, function.owner))),
            Some(ty) => Ok(Some((next, ty))),
            None => Err(Misfit::new(
                format!(
                    "takes `self` and does not give it back when it fails, so `{}` has nothing to hold",
                    self.states[next].name()
                ),
                "write its result as `Result<_, Self>`, `Result<_, (Self, E)>` or `Result<_, (E, Self)>`, or leave `throws` out",
            )),
        }
    }
}

fn borrows(function: &Function, borrow: Borrow) -> Misfit {
    let name = &function.name.text;
    let offer = if function.receiver == Receiver::Shared {
        format!("&{name}")
    } else {
        format!("&mut {name}")
    };
    match borrow {
        Borrow::Lifetime => Misfit::new(
            "gives a borrow of the object, which this offer consumes",
            format!(
                "offer it as `{offer}`, which keeps the state; or give an owned value, or name the lifetime of another parameter"
            ),
        ),
        Borrow::ImplTrait | Borrow::ImplTraitBesideArgument => {
            let first = if borrow == Borrow::ImplTrait {
                ""
            } else {
                "turn each `impl Trait` argument into a type parameter, and "
            };
            Misfit::new(
                "gives an `impl Trait`, which may borrow from the object that this offer consumes",
                format!(
                    "offer it as `{offer}`, which keeps the state; or {first}add `+ use<…>` with the type parameters to each `impl` in the result, to say that it does not"
                ),
            )
        }
    }
}
