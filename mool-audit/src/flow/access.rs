//! Reads and writes places, and evaluates the right sides of assignments.

use std::rc::Rc;

use super::numbers::{Number, Range};
use super::path::Path;
use super::value::{Access, Address, Doubt, Kind, Reason, Step, Value};
use super::walk::Walker;
use crate::mir::{Aggregate, Operand, Place, Projection, Rvalue, Ty, Type};

pub enum Target {
    Known(Address),
    /// Somewhere that is not tracked. It has a term if it cannot change.
    Unknown(Number),
}

impl Walker<'_, '_, '_> {
    pub fn target(&mut self, path: &mut Path, place: &Place) -> Target {
        let mut target = Target::Known(Address::of(place.local));
        for projection in &place.projections {
            target = match target {
                Target::Known(address) => self.project(path, address, projection),
                Target::Unknown(number) => Target::Unknown(match projection {
                    _ if number.term.is_none() => number,
                    Projection::Field(index) => self.part_of(number, &Step::Field(*index)),
                    Projection::Variant(label) => {
                        self.part_of(number, &Step::Variant(label.clone()))
                    }
                    Projection::Deref { is_shared: true } => number,
                    _ => Number::UNKNOWN,
                }),
            };
        }
        target
    }

    fn part_of(&mut self, whole: Number, step: &Step) -> Number {
        self.analysis.terms.result(&format!("{step:?}"), &[whole])
    }

    fn project(&mut self, path: &mut Path, address: Address, projection: &Projection) -> Target {
        let value = path.get(&address);
        let index = match projection {
            Projection::Deref { is_shared } => {
                return match &value {
                    Value::Ref(target, _) => Target::Known((**target).clone()),
                    Value::Nothing => Target::Known(address),
                    _ if value.is(&Kind::Box) => Target::Known(address.field(0)),
                    _ if *is_shared => Target::Unknown(self.named(path, &address).number()),
                    _ => Target::Unknown(Number::UNKNOWN),
                };
            }
            Projection::Variant(label) => {
                return Target::Known(address.then(Step::Variant(label.clone())));
            }
            Projection::Field(index) if !matches!(value.kind(), Some(Kind::Bag(_))) => {
                return Target::Known(address.field(*index));
            }
            Projection::Index(local) => self.position(path, path.slot(*local), &value),
            _ => None,
        };
        match index {
            Some(index) => Target::Known(address.field(index)),
            None => {
                self.lend_elements(path, &address);
                Target::Unknown(Number::UNKNOWN)
            }
        }
    }

    /// The element of a list that an index stands for, if that is known.
    pub fn position(&self, path: &Path, index: &Value, list: &Value) -> Option<usize> {
        let index = usize::try_from(path.facts.sharpen(index.number()).exact()?).ok()?;
        (list.is(&Kind::List) && index < list.fields().len()).then_some(index)
    }

    /// The value at an address. If it is unknown, it gets a term, so that later reads agree.
    pub fn named(&mut self, path: &mut Path, address: &Address) -> Value {
        let value = path.get(address);
        let Value::Plain(number) = value else { return value };
        // Writing into a variant of an unknown enum would rule out its other variants.
        let mut whole = Address::of(address.slot);
        for (at, step) in address.steps.iter().enumerate() {
            if matches!(step, Step::Variant(_)) && path.get(&whole).is_unknown() {
                let whole = self.named(path, &whole).number();
                let steps = address.steps[at..].iter();
                return Value::Plain(steps.fold(whole, |whole, step| self.part_of(whole, step)));
            }
            whole.steps.push(step.clone());
        }
        let named = self.analysis.terms.name(number);
        if named != number {
            path.set(address, Value::Plain(named));
        }
        Value::Plain(named)
    }

    pub fn operand(&mut self, path: &mut Path, operand: &Operand) -> Value {
        match operand {
            Operand::Integer(value) => Value::integer(*value),
            Operand::Constant(text)
                if text.starts_with("const ")
                    && text.contains("::Option::<")
                    && text.ends_with(">::None") =>
            {
                Value::option(None)
            }
            Operand::Constant(text) => {
                self.analysis.terms.result(text, &[]).term.map_or(Value::UNKNOWN, Value::Constant)
            }
            Operand::Function(function) if self.generics.0.is_empty() => {
                Value::Function(function.clone())
            }
            Operand::Function(function) => Value::Function(Rc::new(function.with(&self.generics))),
            Operand::Move(place) => self.move_out(path, place),
            Operand::Copy(place) => match self.target(path, place) {
                // rustc copies a `Box` to reach into it.
                Target::Known(address) if place.ty.std_name() == "Box" => {
                    address.lend(Access::Mutable)
                }
                Target::Known(address) if path.get(&address).holds() => path.take(&address),
                Target::Known(address) => within_type(self.named(path, &address), &place.ty),
                Target::Unknown(number) => within_type(Value::Plain(number), &place.ty),
            },
        }
    }

    fn move_out(&mut self, path: &mut Path, place: &Place) -> Value {
        let value = self.take_place(path, place);
        let is_from_variant =
            place.projections.iter().any(|it| matches!(it, Projection::Variant(_)));
        if is_from_variant { value.confirmed() } else { value }
    }

    pub fn take_place(&mut self, path: &mut Path, place: &Place) -> Value {
        if let Some((Projection::Elements(range), outer)) = place.projections.split_last()
            && let Target::Known(array) =
                self.target(path, &Place { projections: outer.to_vec(), ..place.clone() })
            && path.get(&array).is(&Kind::List)
        {
            return Value::list(
                range.clone().map(|index| path.take(&array.field(index))).collect(),
            );
        }
        let value = match self.target(path, place) {
            Target::Known(address) => path.take(&address),
            Target::Unknown(number) => Value::Plain(number),
        };
        if value.is_unknown() { self.filled(&value, &self.actual(&place.ty)) } else { value }
    }

    pub fn write(&mut self, path: &mut Path, place: &Place, value: Value) {
        match self.target(path, place) {
            Target::Known(address) => path.set(&address, value),
            Target::Unknown(_) => self.lose_sight(path, &value, None),
        }
    }

    /// `ty` is the type of the place that gets the value.
    pub fn evaluate(&mut self, path: &mut Path, rvalue: &Rvalue, ty: &Ty) -> Value {
        match rvalue {
            Rvalue::Use(operand) => self.operand(path, operand),
            Rvalue::Ref { place, is_mutable } => match self.target(path, place) {
                Target::Known(address) => {
                    address.lend(if *is_mutable { Access::Mutable } else { Access::Shared })
                }
                Target::Unknown(number) => Value::Plain(number),
            },
            Rvalue::BoxContent(place) => match self.target(path, place) {
                Target::Known(address) => {
                    let boxed = path.get(&address).address().cloned().unwrap_or(address);
                    boxed.field(0).lend(Access::Mutable)
                }
                Target::Unknown(_) => Value::UNKNOWN,
            },
            Rvalue::Discriminant(_) => Value::Plain(self.analysis.terms.guess(Range::ANY)),
            Rvalue::Operation(operation, operands) => {
                let operands: Vec<Value> =
                    operands.iter().map(|it| self.operand(path, it)).collect();
                self.operation(path, operation, &operands, ty)
            }
            Rvalue::Repeat(element) => {
                let element = self.operand(path, element);
                array_of(element, if let Type::Array(_, length) = **ty { length } else { None })
            }
            Rvalue::Aggregate(kind, fields) => {
                let values = fields.iter().map(|field| self.operand(path, field)).collect();
                self.aggregate(path, kind, values, ty)
            }
        }
    }

    fn operation(
        &mut self,
        path: &mut Path,
        operation: &str,
        operands: &[Value],
        ty: &Ty,
    ) -> Value {
        if let ("PtrMetadata", [slice]) = (operation, operands) {
            let slice = slice.address().map_or(slice.clone(), |address| self.named(path, address));
            return Value::Plain(self.length(&slice));
        }
        if let ("as", [number]) = (operation, operands) {
            return Value::Plain(self.cast(path, number.number(), ty));
        }
        let numbers: Vec<Number> = operands.iter().map(Value::number).collect();
        let checked = operation.strip_suffix("WithOverflow");
        let terms = &mut self.analysis.terms;
        if ty.primitive() == "bool" {
            numbers.iter().for_each(|&number| terms.remember(&mut path.facts, number));
        }
        let is_bitwise_not = operation == "Not" && ty.primitive() != "bool";
        let operation = if is_bitwise_not { "BitNot" } else { checked.unwrap_or(operation) };
        let result = Value::Plain(terms.operate(&path.facts, operation, &numbers));
        if checked.is_some() { Value::tuple(vec![result, Value::integer(0)]) } else { result }
    }

    /// A number stays the same only if it surely fits the integer type `to`.
    fn cast(&mut self, path: &Path, number: Number, to: &Ty) -> Number {
        let room = match to.primitive() {
            "i64" | "i128" | "isize" => Range::ANY,
            "u64" | "u128" | "usize" => Range(0, i64::MAX),
            _ => Range(0, i8::MAX.into()),
        };
        let range = path.facts.sharpen(number).range;
        if range.meet(room) == range {
            return number;
        }
        self.analysis.terms.result(&format!("as {}", to.primitive()), &[number])
    }

    fn aggregate(
        &mut self,
        path: &mut Path,
        kind: &Aggregate,
        fields: Vec<Value>,
        ty: &Ty,
    ) -> Value {
        match (kind, ty.name()) {
            (Aggregate::Array, _) => Value::list(fields),
            (Aggregate::Struct, _) if ty.std_name() == "Range" => {
                Value::record(Kind::Range, fields)
            }
            (Aggregate::Struct, Some(name)) => Value::record(Kind::Struct(name.clone()), fields),
            (Aggregate::Variant(label), _) => {
                let variant = Value::record(Kind::Variant(label.clone()), fields);
                Value::record(super::fresh::enum_kind(ty), vec![variant])
            }
            (Aggregate::Closure { segment, variables }, _) => {
                let program = &self.analysis.program;
                let by_path = segment.as_ref().and_then(|it| program.closure_in(self.item, it));
                match by_path.or_else(|| program.closure_of_type(ty.name()?)) {
                    Some(closure) => self.closure(path, closure, fields, variables),
                    None => {
                        self.lose_sight(path, &Value::tuple(fields), None);
                        Value::UNKNOWN
                    }
                }
            }
            (Aggregate::Tuple | Aggregate::Struct, _) => Value::tuple(fields),
        }
    }

    /// rustc prints one capture for each variable, so some are missing if a closure captures several
    /// fields of one. What they took is then not known.
    fn closure(
        &mut self,
        path: &mut Path,
        id: usize,
        mut captures: Vec<Value>,
        variables: &[Rc<str>],
    ) -> Value {
        let body = if captures.is_empty() { None } else { self.analysis.program.body(id).ok() };
        let missing =
            body.as_ref().and_then(|it| it.captures.get(captures.len()..)).unwrap_or_default();
        for ty in missing {
            let ty = self.actual(ty);
            if self.analysis.program.mentions_owner(&ty) {
                let is_captured = |name: &Rc<str>| variables.contains(name);
                let locals = self.body.locals.iter().enumerate();
                for (local, _) in locals.filter(|it| it.1.name.as_ref().is_some_and(is_captured)) {
                    let address = Address::of(local);
                    let doubt = self.doubt(Reason::Lent);
                    let value = path.get(&address);
                    self.expose(path, &value);
                    path.set(&address, value.doubting_all(doubt));
                }
            }
            captures.push(self.fresh(&ty).doubting_optional(Doubt::ASSUMED));
        }
        Value::record(Kind::Closure(id, self.generics.clone()), captures)
    }
}

pub fn array_of(element: Value, length: Option<usize>) -> Value {
    match length {
        Some(length @ ..=32) => Value::list(vec![element; length]),
        _ => Value::record(Kind::Bag(u8::from(length.is_some())), vec![element]),
    }
}

/// Adds what a number's type says of its range.
pub fn within_type(value: Value, ty: &Type) -> Value {
    let range = match ty.primitive() {
        "bool" => Range::BOOL,
        unsigned if unsigned.starts_with('u') => Range(0, i64::MAX),
        _ => return value,
    };
    let number = value.number();
    let Range(low, high) = number.range.meet(range);
    match value {
        Value::Plain(_) if low <= high => {
            Value::Plain(Number { range: Range(low, high), ..number })
        }
        Value::Plain(_) => Value::Plain(Number::within(range)),
        _ => value,
    }
}
