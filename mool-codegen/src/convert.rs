//! Rust expressions for values, and how each is owned, lent, or widened to another shape.

use mool_front::program::{Base, Lending, StateId};
use mool_front::typed::{Shape, View};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::Generator;
use crate::types::Site;

#[derive(Clone)]
pub struct Operand {
    pub tokens: TokenStream,
    pub binding: Binding,
    pub mode: Mode,
    /// Absent for `null`.
    pub shape: Option<Shape>,
    pub is_boxed: bool,
    pub behind: Behind,
}

/// What an operand such as `*x` dereferences, which can often stand in its place.
#[derive(Clone)]
pub enum Behind {
    Nothing,
    Reference(Lending, TokenStream),
    /// A field that is kept in a `Chain`.
    Chain(TokenStream),
}

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Or,
    And,
    Comparison,
    Cast,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It can be moved.
    Owned,
    /// It names a value that has to stay.
    Place,
    /// It is a `&T`, a `&str`, or an `Option` of one.
    Lent,
}

impl Operand {
    pub fn owned(tokens: TokenStream, shape: Option<Shape>) -> Self {
        Self {
            tokens,
            binding: Binding::Postfix,
            mode: Mode::Owned,
            shape,
            is_boxed: false,
            behind: Behind::Nothing,
        }
    }

    /// What `pointer` points to.
    pub fn behind(behind: Behind, pointer: &TokenStream, shape: Option<Shape>) -> Self {
        Self {
            binding: Binding::Prefix,
            mode: Mode::Place,
            behind,
            ..Self::owned(quote!(*#pointer), shape)
        }
    }

    pub fn referred(lending: Lending, reference: TokenStream, shape: Option<Shape>) -> Self {
        Self::behind(Behind::Reference(lending, reference.clone()), &reference, shape)
    }

    /// The expression, in parentheses if it binds more loosely than `binding`.
    pub fn binding_as(&self, binding: Binding) -> TokenStream {
        let tokens = &self.tokens;
        if self.binding < binding { quote!((#tokens)) } else { tokens.clone() }
    }

    pub fn dot(&self, rest: TokenStream) -> TokenStream {
        let receiver = match &self.behind {
            Behind::Reference(_, pointer) | Behind::Chain(pointer) => pointer.clone(),
            Behind::Nothing => self.binding_as(Binding::Postfix),
        };
        quote!(#receiver.#rest)
    }

    fn then(self, tokens: TokenStream) -> Self {
        Self {
            tokens,
            binding: Binding::Postfix,
            mode: Mode::Owned,
            behind: Behind::Nothing,
            ..self
        }
    }

    pub fn unboxed(self) -> Self {
        let boxed = self.binding_as(Binding::Prefix);
        if self.is_boxed {
            Self { tokens: quote!(*#boxed), binding: Binding::Prefix, is_boxed: false, ..self }
        } else {
            self
        }
    }

    /// As a `&T` or a `&str`, or an `Option` of one.
    pub fn lend(&self) -> TokenStream {
        let Some(shape) = self.shape.as_ref().filter(|_| self.mode != Mode::Lent) else {
            return self.tokens.clone();
        };
        match (shape.optional, shape.base.view()) {
            (true, Some(_)) => self.dot(quote!(as_deref())),
            (true, None) => self.dot(quote!(as_ref())),
            (false, _) => self.borrow(Lending::Shared),
        }
    }

    /// A reference to the operand as it is.
    pub fn borrow(&self, lending: Lending) -> TokenStream {
        let value = self.binding_as(Binding::Prefix);
        // Where a `&str` or a slice is wanted, rustc would take that for the type parameter of a call
        // such as `mool::at(…)`, and not coerce the result. So only a variable can stand bare there.
        let is_coerced = self.shape.as_ref().is_some_and(|shape| shape.base.view().is_some());
        let is_call = |tokens: &TokenStream| {
            matches!(tokens.clone().into_iter().last(), Some(TokenTree::Group(_)))
        };
        match (&self.behind, lending) {
            (Behind::Reference(has, reference), _)
                if *has == lending && !(is_coerced && is_call(reference)) =>
            {
                reference.clone()
            }
            (_, Lending::Shared) => quote!(&#value),
            (_, Lending::Mutable) => quote!(&mut #value),
        }
    }

    /// A string as exactly a `&str`.
    pub fn as_str(&self) -> TokenStream {
        if self.mode == Mode::Lent { self.tokens.clone() } else { self.dot(quote!(as_str())) }
    }

    pub fn lend_as(&self, is_optional: bool) -> TokenStream {
        let lent = self.lend();
        if is_optional && self.shape.as_ref().is_some_and(|shape| !shape.optional) {
            quote!(Some(#lent))
        } else {
            lent
        }
    }
}

impl Generator<'_> {
    pub fn own(&self, value: Operand) -> Operand {
        let Some(shape) = value.shape.as_ref().filter(|_| value.mode != Mode::Owned) else {
            return value;
        };
        if value.mode == Mode::Place && shape.is_copied(self.program) {
            return Operand { mode: Mode::Owned, ..value };
        }
        let tokens = match (value.mode, shape.optional, shape.base.view()) {
            (Mode::Lent, false, Some(View::Str)) => value.dot(quote!(to_owned())),
            (Mode::Lent, true, Some(View::Str)) => value.dot(quote!(map(str::to_owned))),
            (Mode::Lent, false, Some(View::Slice)) => value.dot(quote!(to_vec())),
            (Mode::Lent, true, Some(View::Slice)) => value.dot(quote!(map(<[_]>::to_vec))),
            (Mode::Lent, true, None) => value.dot(quote!(cloned())),
            (_, false, None)
                if matches!(shape.base, Base::Class(_)) && self.names.is_hidden("clone") =>
            {
                let clone = self.prelude(Site::Top, "clone", "Clone");
                let lent = value.lend();
                quote!(#clone::clone(#lent))
            }
            _ => value.dot(quote!(clone())),
        };
        value.then(tokens)
    }

    /// `to` holds all that the value may be, or is a declared state of which those are subtypes.
    pub fn convert(&self, value: Operand, to: &Shape, is_boxed: bool) -> TokenStream {
        let value = self.own(value);
        let Some(from) = value.shape.clone() else { return value.tokens };
        let is_same = from.states == to.states && value.is_boxed == is_boxed;
        if from.optional && from.states == to.states && is_boxed && !is_same {
            let boxing = self.boxing(to);
            return value.dot(quote!(map(#boxing)));
        }
        if from.optional && !is_same {
            let object = Operand {
                is_boxed: value.is_boxed,
                ..Operand::owned(quote!(object), Some(from.present()))
            };
            let converted = self.convert(object, &to.present(), is_boxed);
            return value.dot(quote!(map(|object| #converted)));
        }
        let mut tokens = if is_same {
            value.tokens
        } else {
            self.convert_states(self.out_of_box(value).tokens, &from, to)
        };
        if is_boxed && !is_same {
            let boxing = self.boxing(to);
            tokens = quote!(#boxing(#tokens));
        }
        if to.optional && !from.optional { quote!(Some(#tokens)) } else { tokens }
    }

    fn convert_states(&self, object: TokenStream, from: &Shape, to: &Shape) -> TokenStream {
        match *from.states {
            _ if from.states == to.states => object,
            [state] => self.convert_state(object, state, to),
            _ => {
                let union = self.union(&from.states);
                let variants = from.states.iter().map(|&state| self.names.state(state));
                let converted =
                    from.states.iter().map(|&state| self.convert_state(quote!(object), state, to));
                quote!(match #object { #(#union::#variants(object) => #converted,)* })
            }
        }
    }

    pub fn convert_state(&self, object: TokenStream, state: StateId, to: &Shape) -> TokenStream {
        match *to.states {
            [same] if same == state => object,
            [declared]
                if !self.names.is_hidden("from")
                    && self.program[self.program[state].class].usage.is_some() =>
            {
                let class = &self.names.class(self.program[state].class).ty;
                let declared = self.state_struct(declared, Site::Top);
                quote!(#class::<#declared>::from(#object))
            }
            [declared] => {
                let into = self.prelude(Site::Top, "convert", "Into");
                let declared = self.state_type(declared, Site::Top);
                quote!(#into::<#declared>::into(#object))
            }
            _ => {
                let union = self.union(&to.states);
                let variant = self.names.state(state);
                quote!(#union::#variant(#object))
            }
        }
    }
}
