//! Expressions.

use mool_front::program::{Base, Lending, Literal, Type};
use mool_front::syntax::ast::{Arithmetic, Comparison};
use mool_front::typed::{Ownership, Shape, Value, ValueKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::scope::{Form, VariableId};
use crate::Generator;
use crate::convert::{Behind, Binding, Mode, Operand};

impl Writer<'_> {
    pub(super) fn variable_of(&self, value: &Value) -> Option<VariableId> {
        value.var().map(|var| self.scopes.of(var))
    }

    pub(super) fn converted(&mut self, value: &Value, to: Shape, is_boxed: bool) -> TokenStream {
        let value = self.operand(value);
        self.generator.convert(value, &to, is_boxed)
    }

    pub(super) fn declared(&mut self, value: &Value, ty: Type) -> TokenStream {
        self.converted(value, Shape::of_type(ty), false)
    }

    pub(super) fn operand(&mut self, value: &Value) -> Operand {
        let generator = self.generator;
        let shape = value.shape.clone();
        let at = |span| generator.unit.setting.sources.location(span);
        let tokens = match &value.kind {
            ValueKind::Literal(literal) => return literal_operand(literal, shape),
            ValueKind::This => return self.this.clone(),
            ValueKind::Var { .. } | ValueKind::Known(_) if self.is_borrowed(value) => {
                let borrowed = self.borrowed(value, Lending::Shared);
                return self.copied_if_cheap(borrowed);
            }
            ValueKind::Builtin(call) => return self.builtin(call),
            ValueKind::Collection(elements) => {
                self.collection(shape.as_ref().map_or(Base::Error, |shape| shape.base), elements)
            }
            &ValueKind::Var { var, is_last } => {
                return self.variable(self.scopes.of(var), is_last, shape);
            }
            ValueKind::Field(field) => match self.function.role.receiver().state() {
                Some(state) => return generator.read_field(state, &self.this.tokens, *field),
                None => {
                    self.broken("a field is read without a receiver");
                    return Generator::nothing(shape);
                }
            },
            ValueKind::Known(field) => {
                let field = self.operand(field);
                let (mode, option) = if field.mode == Mode::Owned {
                    (Mode::Owned, field.tokens)
                } else {
                    (Mode::Lent, field.lend())
                };
                return Operand { mode, ..Operand::owned(quote!(mool::known(#option)), shape) };
            }
            &ValueKind::Label(id, side, ref values) => {
                let values = values.iter().zip(&generator.program[id].labels[side].values);
                generator.label(
                    Base::Enum(id),
                    side,
                    values.map(|(value, &ty)| self.declared(value, ty)).collect(),
                )
            }
            ValueKind::Call(invocation) => self.invocation(invocation, false),
            ValueKind::Not(_)
            | ValueKind::IsNull(_)
            | ValueKind::And(_)
            | ValueKind::Or(_)
            | ValueKind::Compare(..) => return self.condition(value, true),
            ValueKind::Negate(operand, span) => {
                let operand = self.operand(operand).tokens;
                let at = at(*span);
                quote!(mool::neg(#operand, #at))
            }
            ValueKind::Arithmetic(op, span, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.operand(operand).tokens);
                let at = at(*span);
                let function = checked_function(*op);
                quote!(mool::#function(#left, #right, #at))
            }
            ValueKind::Concat(parts) => {
                let arguments = self.format_arguments(parts);
                let format = self.generator.library_macro("std", "format");
                quote!(#format!(#arguments))
            }
        };
        Operand::owned(tokens, shape)
    }

    /// A place whose value Rust copies by itself can be taken as it is.
    pub(super) fn copied_if_cheap(&self, place: Operand) -> Operand {
        let is_copied =
            place.shape.as_ref().is_some_and(|shape| shape.is_copied(self.generator.program));
        if is_copied { Operand { mode: Mode::Owned, ..place } } else { place }
    }

    pub(super) fn variable(
        &mut self,
        id: VariableId,
        is_last: bool,
        shape: Option<Shape>,
    ) -> Operand {
        if is_last {
            self.scopes.note_last_use(id);
        }
        let generator = self.generator;
        let variable = &self.scopes[id];
        let needs_no_clone = shape
            .as_ref()
            .is_some_and(|shape| shape.ownership(generator.program) != Ownership::Cloned);
        let mode = match variable.form {
            Form::Lent => Mode::Lent,
            Form::Reference(lending) => {
                return Operand::referred(lending, variable.tokens.clone(), shape);
            }
            Form::Chained => {
                return Operand::behind(
                    Behind::Chain(variable.tokens.clone()),
                    &variable.tokens,
                    shape,
                );
            }
            Form::BorrowedField => Mode::Place,
            _ if is_last || needs_no_clone => Mode::Owned,
            _ => Mode::Place,
        };
        Operand {
            mode,
            is_boxed: variable.form == Form::Boxed,
            ..Operand::owned(variable.tokens.clone(), shape)
        }
    }

    /// The expression that says that `value` is `holds`.
    pub(super) fn condition(&mut self, value: &Value, holds: bool) -> Operand {
        let (binding, tokens) = match &value.kind {
            ValueKind::Not(operand) => return self.condition(operand, !holds),
            ValueKind::IsNull(operand) => (
                Binding::Postfix,
                self.operand(operand).dot(if holds {
                    quote!(is_none())
                } else {
                    quote!(is_some())
                }),
            ),
            ValueKind::And(operands) | ValueKind::Or(operands) => {
                let is_and = matches!(value.kind, ValueKind::And(_)) == holds;
                let (binding, op) =
                    if is_and { (Binding::And, quote!(&&)) } else { (Binding::Or, quote!(||)) };
                let [left, right] = operands
                    .each_ref()
                    .map(|operand| self.condition(operand, holds).binding_as(binding));
                (binding, quote!(#left #op #right))
            }
            ValueKind::Compare(comparison, operands) => {
                // A `String` and a `&str` can be equal, but have no order.
                let is_ordered = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                let [left, right] =
                    operands.each_ref().map(|operand| match self.operand(operand) {
                        text if is_ordered
                            && operand.shape.as_ref().is_some_and(|it| it.base == Base::String) =>
                        {
                            text.as_str()
                        }
                        other => other.binding_as(Binding::Prefix),
                    });
                let [op, opposite] = match comparison {
                    Comparison::Equal => [quote!(==), quote!(!=)],
                    Comparison::NotEqual => [quote!(!=), quote!(==)],
                    Comparison::Less => [quote!(<), quote!(>=)],
                    Comparison::LessOrEqual => [quote!(<=), quote!(>)],
                    Comparison::Greater => [quote!(>), quote!(<=)],
                    Comparison::GreaterOrEqual => [quote!(>=), quote!(<)],
                };
                (
                    Binding::Comparison,
                    if holds { quote!(#left #op #right) } else { quote!(#left #opposite #right) },
                )
            }
            _ if holds => return self.operand(value),
            _ => {
                let operand = self.operand(value).binding_as(Binding::Prefix);
                (Binding::Prefix, quote!(!#operand))
            }
        };
        Operand { binding, ..Operand::owned(tokens, value.shape.clone()) }
    }

    /// A value as something that has `Display`.
    pub(super) fn shown(&mut self, value: &Value) -> TokenStream {
        if let ValueKind::Concat(parts) = &value.kind {
            let arguments = self.format_arguments(parts);
            let format_args = self.generator.library_macro("core", "format_args");
            return quote!(#format_args!(#arguments));
        }
        let operand = self.operand(value);
        match value.shape.as_ref().map(|shape| shape.base) {
            Some(Base::Class(class)) => {
                let show = self.generator.display_function(class);
                let lent = operand.lend();
                quote!(#show(#lent))
            }
            _ if operand.mode == Mode::Place => operand.lend(),
            _ => operand.tokens,
        }
    }

    fn format_arguments(&mut self, parts: &[Value]) -> TokenStream {
        let mut template = String::new();
        let mut arguments = Vec::new();
        for part in parts {
            let is_extern =
                part.shape.as_ref().is_some_and(|shape| matches!(shape.base, Base::Class(_)));
            let name =
                self.variable_of(part).and_then(|variable| self.scopes[variable].name.clone());
            match (&part.kind, name.filter(|name| !mool_usage::names::is_rust_keyword(name))) {
                (ValueKind::Literal(Literal::String(text)), _) => {
                    template += &text.replace('{', "{{").replace('}', "}}")
                }
                (ValueKind::Literal(Literal::Int(number)), _) => template += &number.to_string(),
                (_, Some(name)) if !is_extern => {
                    self.operand(part);
                    template += &format!("{{{name}}}");
                }
                _ => {
                    template += "{}";
                    arguments.push(if is_extern {
                        self.shown(part)
                    } else {
                        self.operand(part).tokens
                    });
                }
            }
        }
        quote!(#template #(, #arguments)*)
    }
}

/// The name in the runtime.
pub(super) fn checked_function(op: Arithmetic) -> TokenStream {
    match op {
        Arithmetic::Add => quote!(add),
        Arithmetic::Subtract => quote!(sub),
        Arithmetic::Multiply => quote!(mul),
        Arithmetic::Divide => quote!(div),
        Arithmetic::Remainder => quote!(rem),
    }
}

fn literal_operand(literal: &Literal, shape: Option<Shape>) -> Operand {
    match literal {
        Literal::Unit | Literal::Null => Generator::nothing(shape),
        Literal::Bool(holds) => Operand::owned(quote!(#holds), shape),
        Literal::String(text) => {
            let text = &**text;
            Operand { mode: Mode::Lent, ..Operand::owned(quote!(#text), shape) }
        }
        &Literal::Int(number) => {
            // Where nothing says that it is an `i64`, Rust takes it for an `i32`.
            let token = if i32::try_from(number).is_ok() {
                proc_macro2::Literal::i64_unsuffixed(number)
            } else {
                proc_macro2::Literal::i64_suffixed(number)
            };
            Operand {
                binding: if number < 0 { Binding::Prefix } else { Binding::Postfix },
                ..Operand::owned(quote!(#token), shape)
            }
        }
    }
}
