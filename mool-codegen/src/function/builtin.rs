//! Lists, maps and strings: their literals and their methods.

use mool_front::program::{Base, Builtin, Lending, Type};
use mool_front::typed::{Access, BuiltinCall, Shape, Value, ValueKind, View};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::borrow::inside_option;
use crate::convert::{Binding, Mode, Operand};
use crate::types::Site;

impl Writer<'_> {
    pub(super) fn collection(&mut self, base: Base, elements: &[Value]) -> TokenStream {
        let generator = self.generator;
        let element = generator.program.element(base).unwrap_or(Type::plain(Base::Unit));
        if elements.is_empty() {
            let ty = generator.declared_type(Type::plain(base), Site::Top);
            return quote!(<#ty>::new());
        }
        let elements = elements.iter().map(|value| self.declared(value, element));
        let vec = generator.library_macro("std", "vec");
        quote!(#vec![#(#elements),*])
    }

    pub(super) fn builtin(&mut self, call: &BuiltinCall) -> Operand {
        let generator = self.generator;
        let shape = Some(Shape::of_type(call.used.result));
        let Some(receiver) = &call.receiver else {
            let at = generator.unit.setting.sources.location(call.span);
            let tokens = if call.used.builtin == Builtin::Args {
                quote!(mool::args())
            } else {
                quote!(mool::read_line(#at))
            };
            return Operand::owned(tokens, shape);
        };
        let lending =
            if call.used.builtin.changes_receiver() { Lending::Mutable } else { Lending::Shared };
        let Some(cell) = self.locked_cell(receiver) else {
            let receiver = self.lent_operand(receiver, lending);
            return self.builtin_on(&receiver, call);
        };
        let (closure, _) = self.nested(|this| {
            let variable = this.scopes.declare_extra("items");
            let name = this.scopes[variable].tokens.clone();
            let stored = &receiver.as_stored().shape;
            let mut items =
                Operand::referred(Lending::Mutable, name.clone(), receiver.shape.clone());
            if stored.as_ref().is_some_and(|shape| shape.optional) {
                let option = inside_option(&items, lending);
                items = Operand::referred(
                    lending,
                    quote!(mool::known(#option)),
                    receiver.shape.clone(),
                );
            }
            let result = generator.own(this.builtin_on(&items, call)).tokens;
            quote!(|#name| #result)
        });
        Operand::owned(quote!(#cell.with(#closure)), shape)
    }

    /// The place of a collection in a shared field that other calls can change.
    fn locked_cell(&self, receiver: &Value) -> Option<TokenStream> {
        let (ValueKind::Field(field), Some(state)) =
            (&receiver.as_stored().kind, self.function.role.shared_state())
        else {
            return None;
        };
        let stored = self.generator.stored(state, *field);
        let is_locked = stored.access != Access::Plain && stored.shape.base.collection().is_some();
        is_locked.then(|| self.generator.field_place(state, &self.this.tokens, *field))
    }

    fn builtin_on(&mut self, receiver: &Operand, call: &BuiltinCall) -> Operand {
        let builtin = call.used.builtin;
        let shape = Some(Shape::of_type(call.used.result));
        let args: Vec<Operand> = call.args.iter().map(|arg| self.operand(arg)).collect();
        let generator = self.generator;
        let at = self.generator.unit.setting.sources.location(call.span);
        let lent = receiver.lend();
        let changed = receiver.borrow(Lending::Mutable);
        let stored = |position: usize| {
            generator.convert(
                args[position].clone(),
                &Shape::of_type(call.used.params[position]),
                false,
            )
        };
        let value = |position: usize| &args[position].tokens;
        let borrowed = |position: usize| args[position].lend();
        let takes_text = call.used.params.first().is_some_and(|param| param.base == Base::String);
        let function = |name: TokenStream, parts: &[&TokenStream]| quote!(mool::#name(#(#parts),*));
        let method =
            |name: TokenStream, parts: &[&TokenStream]| receiver.dot(quote!(#name(#(#parts),*)));
        let at = &quote!(#at);
        let tokens = match builtin {
            Builtin::Size => {
                let length = method(quote!(len), &[]);
                return Operand {
                    binding: Binding::Cast,
                    ..Operand::owned(quote!(#length as i64), shape)
                };
            }
            Builtin::Get => {
                return self.referred(function(quote!(at), &[&lent, value(0), at]), shape);
            }
            Builtin::Lookup | Builtin::GetOr => {
                return self.looked_up(
                    method(quote!(get), &[&borrowed(0)]),
                    args.get(1),
                    call.used.result,
                );
            }
            Builtin::Substring | Builtin::Trim => {
                let part = match &args[..] {
                    [from, to] => {
                        function(quote!(substring), &[&lent, &from.tokens, &to.tokens, at])
                    }
                    _ => method(quote!(trim), &[]),
                };
                return Operand { mode: Mode::Lent, ..Operand::owned(part, shape) };
            }
            Builtin::IsEmpty => method(quote!(is_empty), &[]),
            Builtin::Clear => method(quote!(clear), &[]),
            Builtin::Add => method(quote!(push), &[&stored(0)]),
            Builtin::Insert => function(quote!(insert), &[&changed, value(0), &stored(1), at]),
            Builtin::RemoveAt => function(quote!(remove), &[&changed, value(0), at]),
            Builtin::Pop => function(quote!(pop), &[&changed, at]),
            Builtin::Reverse => method(quote!(reverse), &[]),
            Builtin::Set => function(quote!(set), &[&changed, value(0), &stored(1), at]),
            Builtin::Contains if takes_text => function(quote!(has), &[&lent, &borrowed(0)]),
            Builtin::Contains | Builtin::ContainsText => method(quote!(contains), &[&borrowed(0)]),
            // Equal ints or strings cannot be told apart.
            Builtin::Sort => method(quote!(sort_unstable), &[]),
            Builtin::Join => {
                function(quote!(join), &[&self.shown_elements(receiver), &borrowed(0)])
            }
            Builtin::ContainsKey => method(quote!(contains_key), &[&borrowed(0)]),
            Builtin::Put if takes_text && args[0].mode != Mode::Owned => {
                function(quote!(put), &[&changed, &borrowed(0), &stored(1)])
            }
            Builtin::Put => method(quote!(insert), &[&stored(0), &stored(1)]),
            Builtin::RemoveKey => method(quote!(remove), &[&borrowed(0)]),
            Builtin::Keys => function(quote!(keys), &[&lent]),
            Builtin::Values => function(quote!(values), &[&lent]),
            Builtin::Length => function(quote!(length), &[&lent]),
            Builtin::StartsWith => method(quote!(starts_with), &[&borrowed(0)]),
            Builtin::EndsWith => method(quote!(ends_with), &[&borrowed(0)]),
            Builtin::IndexOf => function(quote!(index_of), &[&lent, &borrowed(0)]),
            Builtin::ToLowerCase => method(quote!(to_lowercase), &[]),
            Builtin::ToUpperCase => method(quote!(to_uppercase), &[]),
            Builtin::Replace => function(quote!(replace), &[&lent, &borrowed(0), &borrowed(1), at]),
            Builtin::Split => function(quote!(split), &[&lent, &borrowed(0), at]),
            Builtin::Words => function(quote!(words), &[&lent]),
            Builtin::Lines => function(quote!(lines), &[&lent]),
            Builtin::Chars => function(quote!(chars), &[&lent]),
            Builtin::ToInt => receiver.dot(quote!(parse::<i64>().ok())),
            Builtin::Args | Builtin::ReadLine => {
                self.broken("a function is given a receiver");
                quote!()
            }
        };
        Operand::owned(tokens, shape)
    }

    fn referred(&self, reference: TokenStream, shape: Option<Shape>) -> Operand {
        self.copied_if_cheap(Operand::referred(Lending::Shared, reference, shape))
    }

    /// From `found`, which is an `Option` of a reference to a map's value.
    fn looked_up(&self, found: TokenStream, default: Option<&Operand>, result: Type) -> Operand {
        let generator = self.generator;
        let shape = Shape::of_type(result);
        if shape.is_copied(generator.program) {
            let default = default.map(|default| default.tokens.clone()).into_iter();
            return Operand::owned(quote!(#found.copied() #(.unwrap_or(#default))*), Some(shape));
        }
        let view = result.base.view().map(|view| match view {
            View::Str => (generator.prelude(Site::Top, "string", "String"), quote!(as_str)),
            View::Slice => (generator.prelude(Site::Top, "vec", "Vec"), quote!(as_slice)),
        });
        let view = view.map(|(ty, function)| quote!(.map(#ty::#function)));
        let default = default.map(Operand::lend).into_iter();
        Operand {
            mode: Mode::Lent,
            ..Operand::owned(quote!(#found #view #(.unwrap_or(#default))*), Some(shape))
        }
    }

    /// The elements of a list, as things that have `Display`.
    fn shown_elements(&self, list: &Operand) -> TokenStream {
        match list
            .shape
            .as_ref()
            .and_then(|shape| self.generator.program.element(shape.base))
            .map(|it| it.base)
        {
            Some(Base::Class(class)) => {
                let show = self.generator.display_function(class);
                list.dot(quote!(iter().map(#show)))
            }
            _ => list.lend(),
        }
    }
}
