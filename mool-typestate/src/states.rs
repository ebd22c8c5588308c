//! The struct of a class, and the struct, guard and conversions of each of its states.
//!
//! ```text
//! pub struct Door<S> { state: S }                               `class_struct`
//! pub mod door {                                                `state_module`
//!     pub struct Open { guard: Guard<Self>, …what it holds }    `state_struct`
//! }
//! impl mool::Linear for door::Open { … }                        `guard_facts`
//! impl Debug for door::Open { … }                               `debug_impl`
//! impl From<Door<door::Ajar>> for Door<door::Open> { … }        `conversion`
//! ```

use mool_usage::automaton::{Protocol, State, StateId};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use crate::docs::doc;
use crate::names::{StateNames, TypeNames, ident, plain};
use crate::setting::{Output, Setting};
use crate::tokens::{is_punct, with_arguments};

/// Writes the types of one class.
#[derive(Clone, Copy)]
pub struct Typestate<'a> {
    pub setting: Setting<'a>,
    pub protocol: Protocol<'a>,
    pub home: Home,
    pub names: &'a TypeNames,
    pub state_names: &'a StateNames,
    /// By the id of each method.
    pub method_names: &'a [Ident],
}

/// Where the methods of a class stand, and its other `impl` blocks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// At the top, where all names are the generator's own, as for a class written in Mool.
    Top,
    /// In a child that repeats the user's scope. Any name may mean anything there, so paths are
    /// spelt out, and variables begin with `__`.
    UsersScope,
}

/// What the struct of a state has besides its name and its fields.
#[derive(Default)]
pub struct StateType {
    pub parameters: Parameters,
    /// The `cfg` under which it exists.
    pub condition: Option<TokenStream>,
}

/// The generic parameters of a type. For `struct Body<'a, W: Write, const N: usize> where W: Send`:
#[derive(Default)]
pub struct Parameters {
    /// `<'a, W: Write, const N: usize>`
    pub declared: TokenStream,
    /// `'a`, `W` and `const N: usize`, for a type alias.
    pub unbounded: Vec<TokenStream>,
    /// `'a`, `W` and `N`
    pub arguments: Vec<TokenStream>,
    /// `where W: Send`
    pub clause: TokenStream,
}

/// A field of a generated struct.
pub struct Field {
    pub docs: Option<TokenStream>,
    pub name: Ident,
    pub ty: TokenStream,
}

impl Field {
    pub fn new(name: &str, ty: TokenStream) -> Self {
        Self { docs: None, name: ident(name), ty }
    }

    /// The one field of a shared state that holds something. `std` is the path of that crate.
    pub fn shared(std: &TokenStream, held: &TokenStream) -> Self {
        Self::new("shared", quote!(#std::sync::Arc<#held>))
    }

    /// That field with a value, as `shared: …`.
    pub fn shared_value(std: &TokenStream, value: &TokenStream) -> TokenStream {
        quote!(shared: #std::sync::Arc::new(#value))
    }

    /// The one field of a state that no object is ever in. `mool` is the path of the runtime.
    pub fn never(mool: &TokenStream) -> Self {
        Self::new("never", quote!(#mool::Never))
    }
}

pub fn declare_fields(fields: &[Field], visibility: &TokenStream) -> TokenStream {
    fields.iter().map(|Field { docs, name, ty }| quote!(#docs #visibility #name: #ty,)).collect()
}

/// The statement by which an object leaves `state` on purpose, if it needs one.
pub fn disarm(state: &State, object: &TokenStream) -> Option<TokenStream> {
    state.must_go_on().then(|| quote!(#object.state.guard.disarm();))
}

impl Typestate<'_> {
    /// `states` are those that have a struct. `attributes` include the doc comments.
    pub fn class_struct(
        &self,
        states: &[StateId],
        attributes: &TokenStream,
        has_must_use: bool,
        visibility: &TokenStream,
    ) -> TokenStream {
        let name = &self.names.ty;
        let is_linear = |&state: &StateId| self.protocol[state].is_linear();
        let advice =
            "go on with the protocol from this state, or give the object up with `mool::abandon`";
        let must_use =
            (states.iter().any(is_linear) && !has_must_use).then(|| quote!(#[must_use = #advice]));
        let mut derives = Vec::new();
        if !states.iter().all(is_linear) {
            derives.push(self.derive("clone", "Clone"));
        }
        derives.push(self.derive("fmt", "Debug"));
        let state = if name == "S" { quote!(State) } else { quote!(S) };
        quote! {
            #attributes #must_use #[derive(#(#derives),*)]
            #visibility struct #name<#state> { state: #state }
        }
    }

    pub fn state_module(&self, attributes: &TokenStream, items: &TokenStream) -> TokenStream {
        let docs = doc(&format!("The states of `{}`.", self.names.ty));
        let module = &self.names.module;
        quote!(#docs #attributes pub mod #module { #items })
    }

    /// The fields of a state that holds `held`, as the module of the states spells them.
    pub fn state_fields(&self, state: StateId, ty: &StateType, held: Vec<Field>) -> Vec<Field> {
        let mut fields = Vec::new();
        if self.protocol[state].must_go_on() {
            let mool = self.setting.runtime_from_child();
            let tag = match self.tag(state, ty) {
                Some(tag) => quote!(super::#tag),
                None => quote!(Self),
            };
            // It is dropped first, so that it speaks before the guard of an object in a field.
            fields.push(Field::new("guard", quote!(#mool::Guard<#tag>)));
        }
        fields.extend(held);
        if fields.is_empty() {
            fields.push(Field::new("sealed", quote!(())));
        }
        fields
    }

    /// The struct of a state and its other names, for the module of the states.
    pub fn state_struct(&self, state: StateId, ty: &StateType, fields: &[Field]) -> TokenStream {
        let StateType { parameters, condition } = ty;
        let Parameters { declared, clause, .. } = parameters;
        let name = self.state_names.own(state);
        let docs = self.state_docs(state);
        // With parameters, a derive would ask them to be `Clone` too. See `clone_impl`.
        let is_derived = !self.protocol[state].is_linear() && parameters.arguments.is_empty();
        let clone = self.derive("clone", "Clone");
        let derive = is_derived.then(|| quote!(#[derive(#clone)]));
        let fields = declare_fields(fields, &quote!(pub(super)));
        let aliases = self.state_names.aliases(state).iter().map(|it| self.alias(it, name, ty));
        quote! {
            #condition #docs #derive pub struct #name #declared #clause { #fields }
            #(#aliases)*
        }
    }

    fn alias(&self, alias: &Ident, state: &Ident, ty: &StateType) -> TokenStream {
        let StateType { parameters, condition } = ty;
        let docs = doc(&format!("Another name of `{state}`."));
        let alias = with_arguments(quote!(#alias), &parameters.unbounded);
        match self.home {
            Home::Top if self.setting.output == Output::Included => {
                quote!(::mool::unlinted! { #docs pub type #alias = #state; })
            }
            Home::Top => quote!(#docs pub type #alias = #state;),
            Home::UsersScope => {
                // A parameter may have the name of the state.
                let target = with_arguments(quote!(self::#state), &parameters.arguments);
                quote!(#condition #docs pub type #alias = #target;)
            }
        }
    }

    /// The path of a state's struct, from the class's home.
    pub fn state_path(&self, state: StateId) -> TokenStream {
        let top = self.path_to_top();
        let module = &self.names.module;
        let name = self.state_names.own(state);
        quote!(#top #module::#name)
    }

    /// The type of an object in `state`, from the class's home.
    pub fn object_type(&self, state: StateId, arguments: &[TokenStream]) -> TokenStream {
        let top = self.path_to_top();
        let class = &self.names.ty;
        let state = with_arguments(self.state_path(state), arguments);
        quote!(#top #class<#state>)
    }

    /// An object in `state`, from a `name: value` for each field that it holds.
    pub fn object(&self, state: StateId, mut fields: Vec<TokenStream>) -> TokenStream {
        if self.protocol[state].must_go_on() {
            let mool = match self.home {
                Home::Top => quote!(mool),
                Home::UsersScope => self.setting.runtime_from_child(),
            };
            fields.push(quote!(guard: #mool::Guard::new()));
        } else if fields.is_empty() {
            fields.push(quote!(sealed: ()));
        }
        let top = self.path_to_top();
        let class = &self.names.ty;
        let state = self.state_path(state);
        quote!(#top #class { state: #state { #(#fields),* } })
    }

    /// A guard names its own state, unless that has parameters: rustc would then check them when the
    /// guard is dropped. Such a guard names a *tag* instead, which this gives as a path from the top.
    fn tag(&self, state: StateId, ty: &StateType) -> Option<TokenStream> {
        let module = &self.names.tag_module;
        let name = self.state_names.own(state);
        (!ty.parameters.arguments.is_empty()).then(|| quote!(#module::#name))
    }

    /// The module of the tags that these states need, if they need any. It stands at the top.
    pub fn tag_module(&self, states: &[(StateId, StateType)]) -> Option<TokenStream> {
        let mut tags = Vec::new();
        for (state, ty) in states {
            if self.protocol[*state].must_go_on() && self.tag(*state, ty).is_some() {
                tags.push(self.state_names.own(*state));
            }
        }
        let module = &self.names.tag_module;
        (!tags.is_empty()).then(|| quote!(mod #module { #(pub(super) enum #tags {})* }))
    }

    /// What the guard of a state says, if it has one. It stands at the top.
    pub fn guard_facts(&self, state: StateId, ty: &StateType) -> Option<TokenStream> {
        if !self.protocol[state].must_go_on() {
            return None;
        }
        let module = &self.names.module;
        let name = self.state_names.own(state);
        let (condition, guarded) = match self.tag(state, ty) {
            Some(tag) => (None, tag),
            None => (ty.condition.as_ref(), quote!(#module::#name)),
        };
        let class = &*self.protocol.name.text;
        let shown = plain(name);
        let offers = self.offers(&mut self.protocol[state].own_transitions());
        let finish =
            self.way_to_finish(state).map(|way| quote!(const FINISH: &'static str = #way;));
        Some(quote! {
            #condition
            impl mool::Linear for #guarded {
                const CLASS: &'static str = #class;
                const STATE: &'static str = #shown;
                const OFFERS: &'static str = #offers;
                #finish
            }
        })
    }

    /// Shows the type at `path` as the text `shown`, which may be an expression. It asks nothing of
    /// the parameters.
    pub fn debug_impl(
        &self,
        path: TokenStream,
        parameters: &Parameters,
        shown: &TokenStream,
    ) -> TokenStream {
        let Parameters { declared, arguments, clause, .. } = parameters;
        let ty = with_arguments(path, arguments);
        let formatter = self.variable("f");
        quote! {
            impl #declared ::core::fmt::Debug for #ty #clause {
                fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #formatter.write_str(#shown)
                }
            }
        }
    }

    /// `Clone` for a shared state that cannot derive it. Its one field is `shared`.
    pub fn clone_impl(&self, state: StateId, parameters: &Parameters) -> Option<TokenStream> {
        let Parameters { declared, arguments, clause, .. } = parameters;
        if self.protocol[state].is_linear() || arguments.is_empty() {
            return None;
        }
        let ty = with_arguments(self.state_path(state), arguments);
        Some(quote! {
            impl #declared ::core::clone::Clone for #ty #clause {
                fn clone(&self) -> Self { Self { shared: ::core::clone::Clone::clone(&self.shared) } }
            }
        })
    }

    /// `From` an object in the state `from`, which is a subtype of `to`. `convert` is given the name
    /// of that object, and writes the new one. It gives nothing for a state that no object is in.
    pub fn conversion(
        &self,
        from: StateId,
        to: StateId,
        parameters: &Parameters,
        convert: &dyn Fn(&TokenStream) -> Option<TokenStream>,
    ) -> TokenStream {
        let Parameters { declared, arguments, clause, .. } = parameters;
        let name = self.variable("object");
        let object = quote!(#name);
        let body = match convert(&object) {
            Some(converted) => {
                let disarm = disarm(&self.protocol[from], &object);
                quote!(#disarm #converted)
            }
            None => quote!(#object.state.never.absurd()),
        };
        let pattern = if mentions(body.clone(), &name) { object } else { quote!(_) };
        let from = self.object_type(from, arguments);
        let to = self.object_type(to, arguments);
        quote! {
            impl #declared ::core::convert::From<#from> for #to #clause {
                #[inline]
                fn from(#pattern: #from) -> Self { #body }
            }
        }
    }

    fn path_to_top(&self) -> Option<TokenStream> {
        (self.home == Home::UsersScope).then(|| quote!(super::))
    }

    /// A constant in the user's scope would take the place of a variable of its name.
    pub(crate) fn variable(&self, name: &str) -> Ident {
        match self.home {
            Home::Top => ident(name),
            Home::UsersScope => ident(&format!("__{name}")),
        }
    }

    /// One of the derives in this module of `core`.
    fn derive(&self, module: &str, name: &str) -> TokenStream {
        let module = ident(module);
        let name = ident(name);
        match self.home {
            Home::Top => quote!(#name),
            Home::UsersScope => quote!(::core::#module::#name),
        }
    }
}

/// Whether a variable is used, as `name.…`, at any depth.
fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    trees.iter().enumerate().any(|(at, tree)| match tree {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(word) => {
            word == name && trees.get(at + 1).is_some_and(|next| is_punct(next, '.'))
        }
        _ => false,
    })
}
