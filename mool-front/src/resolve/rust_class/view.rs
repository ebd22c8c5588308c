//! A Rust function as Mool code sees it.

use mool_class::Offer;
use mool_class::description::{self, Form, Function, Receiver};

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{
    Base, ClassId, Enum, EnumId, Implementation, Label, Local, Method, MethodId, Mode, RustClass,
    RustMethod, StateId, Symbol, Type,
};
use crate::resolve::{EnumScope, Names, Resolver};
use crate::source::Span;
use crate::syntax::ast::{self, Name};
use crate::usage::{Next, StateKind, Transition};

/// A type that Mool has, or why Mool code cannot make the call.
type Viewed<T> = Result<T, String>;

impl Resolver<'_> {
    pub(super) fn view_of_constructor(
        &mut self,
        stand_in: MethodId,
        function: &Function,
        state: StateId,
    ) -> MethodId {
        let class = self.program[state].class;
        let nullable = function.success.block_type.is_none();
        let makes = Type { base: Base::Class(class), state: Some(state), nullable };
        let method = self.view(stand_in, function, Type::plain(Base::Unit), Ok(()), Some(makes));
        if &*function.name.text == "new" {
            self.program[class].constructor = Some(method);
        }
        method
    }

    /// Gives nothing after an error. `transition` names a stand-in, and the program's states.
    pub(super) fn view_of_offer(
        &mut self,
        rust: &RustClass,
        mut transition: Transition,
        offer: &Offer,
    ) -> Option<Transition> {
        let function = rust.class.function(offer);
        let goes_on = transition.next.states().iter().any(|&next| next != rust.end);
        let (result, is_callable) = match offer.choice {
            Some(span) => {
                let (id, is_callable) = self.choosing_enum(function, &offer.labels, span)?;
                // Mool code takes the sides in the order of the enum's labels.
                let positions = &self.enums[id.index()].labels;
                let mut labels: Vec<_> = offer.labels.iter().collect();
                labels.sort_by_key(|label| positions[&label.name.text].0);
                transition.next =
                    Next::Choice(labels.iter().map(|it| rust.copy_of(it.next)).collect());
                transition.labels = labels.iter().map(|it| it.name.text.clone()).collect();
                (Type::plain(Base::Enum(id)), is_callable)
            }
            // The next state holds the result.
            _ if function.receiver == Receiver::Value && goes_on => {
                (Type::plain(Base::Unit), Ok(()))
            }
            _ => match self.mool_type(&function.success) {
                Ok(ty) => (ty, Ok(())),
                Err(obstacle) => (Type::plain(Base::Unit), Err(obstacle)),
            },
        };
        let error_becomes_state = function.receiver == Receiver::Value
            && function.failure.is_some_and(|failure| failure.is_only_the_value)
            && transition.failure.is_some_and(|next| next != rust.end);
        let is_callable = if error_becomes_state {
            Err("its error is the object itself, which leaves no text to throw".to_owned())
        } else {
            is_callable
        };
        transition.method = self.view(transition.method, function, result, is_callable, None);
        Some(transition)
    }

    /// The method with this signature. The first of its name takes the place of the stand-in.
    fn view(
        &mut self,
        stand_in: MethodId,
        function: &Function,
        result: Type,
        is_callable: Viewed<()>,
        makes: Option<Type>,
    ) -> MethodId {
        let params = function.params.iter().map(|(name, ty)| {
            Ok(Local { name: name.clone(), ty: self.mool_type(ty)?, mode: Mode::Value })
        });
        let params = match function.obstacle {
            Some(obstacle) => Err(obstacle.to_owned()),
            None => params
                .collect::<Viewed<Vec<Local>>>()
                .and_then(|params| is_callable.map(|()| params)),
        };
        let obstacle = params.as_ref().err().cloned();
        let signature = function.signature.clone();
        let method = Method {
            doc: function.doc.clone(),
            attributes: Vec::new(),
            name: function.name.clone(),
            class: self.program[stand_in].class,
            sync: false,
            params: params.unwrap_or_default(),
            result,
            throws: function.failure.map(|_| Type::plain(Base::String)),
            implementation: Implementation::Rust(RustMethod { obstacle, makes, signature }),
            span: function.name.span,
        };
        let known = self.views.get(&stand_in).map_or(&[][..], Vec::as_slice);
        if let Some(&same) =
            known.iter().find(|&&other| is_same_to_mool(&self.program[other], &method))
        {
            return same;
        }
        let class = method.class;
        let mut id = stand_in;
        if known.is_empty() {
            self.program[stand_in] = method;
        } else {
            id = self.push_method(method, None);
        }
        self.views.entry(stand_in).or_default().push(id);
        if let (Some(class), None) = (class, makes) {
            self.program[class].methods.push(id);
        }
        id
    }

    fn mool_type(&mut self, ty: &description::Type) -> Viewed<Type> {
        let lacking = || format!("Mool has no type for `{}`", ty.spelling);
        Ok(match &ty.form {
            Form::Unit => Type::plain(Base::Unit),
            Form::Bool => Type::plain(Base::Bool),
            Form::Integer => Type::plain(Base::Int),
            Form::Str | Form::String => Type::plain(Base::String),
            Form::Option(content) => match self.mool_type(content) {
                Ok(content) if !content.nullable => Type { nullable: true, ..content },
                _ => return Err(lacking()),
            },
            Form::Slice(element) | Form::Vec(element) => match self.mool_type(element) {
                Ok(found) if !found.nullable && !matches!(element.form, Form::Slice(_)) => {
                    // Only a copy can be taken from a slice, or made for one.
                    if matches!(ty.form, Form::Slice(_))
                        && self.program.innermost(found).state.is_some()
                    {
                        return Err(lacking());
                    }
                    Type::plain(self.collection(None, found))
                }
                _ => return Err(lacking()),
            },
            Form::Name(name) => match self.types.get(name).map(|&(base, _)| base) {
                Some(base @ Base::Enum(_)) => Type::plain(base),
                Some(base @ Base::Class(class)) if self.program.is_extern_type(base) => {
                    Type { state: self.program[class].start, ..Type::plain(base) }
                }
                _ => return Err(lacking()),
            },
            Form::Path | Form::Other => return Err(lacking()),
        })
    }

    /// The enum whose labels name the sides of a choice: the Mool enum that the function gives, or
    /// else one that is made for the purpose.
    fn choosing_enum(
        &mut self,
        function: &Function,
        sides: &[mool_class::Label],
        span: Span,
    ) -> Option<(EnumId, Viewed<()>)> {
        let is_held = |side: &mool_class::Label| side.holds_next(function);
        let given = self.mool_type(&function.success);
        if let Ok(Type { base: Base::Enum(id), nullable: false, .. }) = given {
            let is_callable = if sides.iter().any(is_held) {
                Err("the next state takes the value of a label".to_owned())
            } else {
                Ok(())
            };
            return self.check_labels(id, function, sides, span).then_some((id, is_callable));
        }
        let mut is_callable = match function.success.form {
            Form::Option(_) => Ok(()),
            _ => given
                .map(drop)
                .and(Err(format!("Mool has no enum `{}`", function.success.spelling))),
        };
        let mut labels = Vec::new();
        for side in sides {
            let value = side.values(function).get(usize::from(is_held(side)));
            let payload =
                value.map(|value| self.mool_type(value)).transpose().unwrap_or_else(|obstacle| {
                    is_callable = is_callable.clone().and(Err(obstacle));
                    None
                });
            labels.push(Label {
                doc: None,
                name: side.name.clone(),
                values: Vec::from_iter(payload),
            });
        }
        labels.sort_by(|a, b| mool_class::Label::order(&a.name, &b.name));
        let name = Name { text: function.success.spelling.as_str().into(), span };
        Some((self.hidden_enum(name, labels), is_callable))
    }

    fn hidden_enum(&mut self, name: Name, labels: Vec<Label>) -> EnumId {
        let shape = |labels: &[Label]| {
            labels.iter().map(|it| (it.name.text.clone(), it.values.clone())).collect::<Vec<_>>()
        };
        let is_same = |&id: &EnumId| {
            self.program[id].is_hidden && shape(&self.program[id].labels) == shape(&labels)
        };
        if let Some(known) = self.program.enum_ids().find(is_same) {
            return known;
        }
        let positions =
            labels.iter().enumerate().map(|(at, it)| (it.name.text.clone(), (at, it.name.span)));
        self.enums.push(EnumScope { syntax: &[], labels: positions.collect::<Names<usize>>() });
        // `check_enums` corrects this.
        let kind = StateKind::Shared;
        let marks = ast::Marks::default();
        let span = name.span;
        self.program.enums.push(Enum {
            doc: None,
            marks,
            name,
            labels,
            kind,
            is_hidden: true,
            span,
        });
        EnumId(self.enums.len() as u32 - 1)
    }

    /// Whether the sides are the labels of a Mool enum, each with its value.
    fn check_labels(
        &mut self,
        id: EnumId,
        function: &Function,
        sides: &[mool_class::Label],
        span: Span,
    ) -> bool {
        let earlier_errors = self.diagnostics.len();
        for side in sides {
            let Some(label) = self.find_label(Code::BadUsage, id, &side.name) else { continue };
            let wanted = self.program[id].labels[label].values.len();
            if side.values(function).len() != wanted {
                let message = format!(
                    "`{}` carries {}",
                    side.name.text,
                    crate::wording::count(wanted, "value")
                );
                let help = "spell each label as its Rust variant, as in `Line(String)` or `Busy`";
                self.report(Diagnostic::new(Code::BadUsage, side.name.span, message).help(help));
            }
        }
        let is_missing =
            |label: &&Label| sides.iter().all(|side| side.name.text != label.name.text);
        if let Some(label) = self.program[id].labels.iter().find(is_missing)
            && self.diagnostics.len() == earlier_errors
        {
            let message = format!("this choice has no side for `{}`", label.name.text);
            let values = if !label.values.is_empty() { "(…)" } else { "" };
            let help = format!("add one, as in `{}{values}: end`", label.name.text);
            self.report(Diagnostic::new(Code::BadUsage, span, message).help(help));
        }
        self.diagnostics.len() == earlier_errors
    }

    /// Which of the methods of one name a call in Mool means.
    pub(in crate::resolve) fn view_for_call(
        &mut self,
        stand_in: MethodId,
        name: &Name,
        is_switched_on: bool,
    ) -> Option<MethodId> {
        let Some(class) =
            self.program[stand_in].class.filter(|&it| self.program[it].rust().is_some())
        else {
            return Some(stand_in);
        };
        if self.program[class].incomplete {
            return None;
        }
        let Some(views) = self.views.get(&stand_in) else {
            self.error(
                Code::UnavailableMethod,
                name.span,
                format!("no state offers `{}`", name.text),
            );
            return None;
        };
        let is_constructor = |&id: &MethodId| self.program.is_constructor(id);
        let only_chooses = |id: MethodId| matches!(self.program[id].result.base, Base::Enum(it) if self.program[it].is_hidden);
        let mut candidates: Vec<MethodId> = views.clone();
        let mut prefer = |is_wanted: &dyn Fn(&MethodId) -> bool| {
            if candidates.iter().any(is_wanted) {
                candidates.retain(is_wanted);
            }
        };
        prefer(&|id| !is_constructor(id));
        prefer(&|&id| only_chooses(id) == is_switched_on);
        prefer(&|&id| self.program[id].obstacle().is_none());
        if let [first, second, ..] = candidates[..]
            && self.program[first].obstacle().is_none()
        {
            let message =
                format!("Mool code cannot call `{}`, whose types depend on the state", name.text);
            let error = Diagnostic::new(Code::TypeMismatch, name.span, message)
                .related(self.program[first].name.span, "one of its declarations")
                .related(self.program[second].name.span, "offered with other types");
            self.report(error.help("give one of them another name, with an adapter"));
            return None;
        }
        self.callable(candidates[0], name.span)
    }

    /// The constructor of `new C.name(…)`.
    pub(in crate::resolve) fn named_constructor(
        &mut self,
        class: ClassId,
        name: &Name,
    ) -> Option<MethodId> {
        let made = self.program[class].rust().map_or(&[][..], |rust| &rust.constructors);
        let names = made.iter().map(|&(method, _)| (&*self.program[method].name.text, method));
        if let Some((_, method)) = names.clone().find(|(known, _)| **known == *name.text) {
            self.refer(name, Symbol::Method(method));
            return self.callable(method, name.span);
        }
        if !self.program[class].incomplete {
            let message =
                format!("`{}` has no constructor `{}`", self.program[class].name.text, name.text);
            let known = crate::wording::list(names.clone().map(|(known, _)| known), "and");
            let error =
                self.unknown(Code::UnknownName, name, message, names.map(|(known, _)| known));
            self.report(if made.is_empty() {
                error
            } else {
                error.note(format!("it has {known}"))
            });
        }
        None
    }

    /// Reports a call of a Rust function whose types Mool lacks.
    pub(in crate::resolve) fn callable(
        &mut self,
        method: MethodId,
        call: Span,
    ) -> Option<MethodId> {
        let declared = &self.program[method];
        let Some(obstacle) = declared.obstacle() else { return Some(method) };
        let message = format!("Mool code cannot call `{}`: {obstacle}", declared.name.text);
        let help = "add an adapter, which is a `fn` with a body in the block, that takes and gives types that Mool has";
        self.report(
            Diagnostic::new(Code::TypeMismatch, call, message)
                .related(declared.name.span, "declared here")
                .help(help),
        );
        None
    }
}

fn is_same_to_mool(a: &Method, b: &Method) -> bool {
    let params = |method: &Method| method.params.iter().map(|param| param.ty).collect::<Vec<_>>();
    let makes = |method: &Method| method.rust().and_then(|it| it.makes);
    (params(a), a.result, a.throws, a.obstacle(), makes(a))
        == (params(b), b.result, b.throws, b.obstacle(), makes(b))
}
