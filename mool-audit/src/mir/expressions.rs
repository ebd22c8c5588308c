//! Reads operands, the right sides of assignments, and the names of functions.

use std::rc::Rc;

use super::body::Reader;
use super::text::{between, call, list, segments, split, split_once};
use super::{Aggregate, Function, Name, Operand, Place, Rvalue, Ty, Type};

impl<'a> Reader<'_, 'a> {
    pub(super) fn operands(&mut self, text: &'a str) -> Option<Vec<Operand>> {
        list(text).into_iter().map(|operand| self.operand(operand)).collect()
    }

    pub(super) fn operand(&mut self, text: &'a str) -> Option<Operand> {
        if let Some(place) = text.strip_prefix("move ") {
            return self.place(place).map(Operand::Move);
        }
        if let Some(place) = text.strip_prefix("copy ").or(text.strip_prefix("deref_copy ")) {
            return self.place(place).map(Operand::Copy);
        }
        if let Some(constant) = text.strip_prefix("const ") {
            // A reference to a constant is taken for that constant, so that equal ones are known.
            let name = constant.rsplit("::").next();
            let value = self.promoted.iter().find(|it| Some(it.0) == name).map_or(text, |it| it.1);
            let named =
                value.strip_prefix("const ").and_then(|it| self.names.literal(self.krate, it));
            let number = named.unwrap_or(value).strip_prefix("const ").and_then(integer);
            return Some(number.map_or(Operand::Constant(value.into()), Operand::Integer));
        }
        // Only the comment under the line gives the signature of a function that is a value.
        let ending = format!(" {{{text}}}");
        let signature = self.comments.iter().find_map(|comment| {
            let ty = comment.strip_prefix("// + const_: Const { ty: ")?.rsplit_once(", val: ")?.0;
            ty.strip_suffix(&ending)
        });
        let ty = signature.map(|signature| self.names.ty(self.krate, signature));
        let (parameters, result) = match ty.as_deref() {
            Some(Type::Function(parameters, result)) => (parameters.clone(), result.clone()),
            _ => (Vec::new(), Type::unknown()),
        };
        self.function(text, parameters, result)
    }

    pub(super) fn function(
        &mut self,
        text: &'a str,
        parameters: Vec<Ty>,
        result: Ty,
    ) -> Option<Operand> {
        let parts = split(text, "::");
        let last = parts.iter().rposition(|part| !part.starts_with('<'))?;
        let name = parts[last];
        if !name.chars().all(|it| it.is_alphanumeric() || "_#{}".contains(it)) {
            return None;
        }
        let mut path = segments(text);
        let qualified = between(parts[0], "<", ">").filter(|_| last == 1);
        let (owner, of_trait) = match qualified {
            Some(inside) => split_once(inside, " as ")
                .map_or((Some(inside), None), |(owner, of)| (Some(owner), Some(of))),
            None => (inherent_owner(text, &parts[..last]), None),
        };
        if let Some(of_trait) = of_trait {
            path = segments(of_trait);
            path.push(name);
        }
        Some(Operand::Function(Rc::new(Function {
            path: match owner {
                Some(_) => self.names.as_printed(self.krate, &path),
                None => self.names.resolve(self.krate, &path),
            },
            name: name.into(),
            owner: owner.map(|owner| self.names.ty(self.krate, owner)),
            is_of_trait: of_trait.is_some(),
            parameters,
            result,
        })))
    }

    /// `ty` is the type of the place that it is assigned to.
    pub(super) fn rvalue(&mut self, text: &'a str, ty: &Ty) -> Option<Rvalue> {
        let text = text.strip_prefix("no_retag ").unwrap_or(text);
        if text.starts_with("&/*tls*/") {
            return Some(Rvalue::Use(Operand::Constant(text.into())));
        }
        if let Some(borrowed) = text.strip_prefix('&') {
            let borrowed = borrowed.replacen("(fake) ", "", 1);
            let (kind, place) = borrowed.split_at(borrowed.find(['_', '('])?);
            let is_mutable = kind.contains("mut");
            let place = self.place(&text[text.len() - place.len()..])?;
            return Some(Rvalue::Ref { place, is_mutable });
        }
        if let Some((operand, how)) = split_once(text, " as ") {
            if how.ends_with("(IntToInt)") {
                return Some(Rvalue::Operation("as".into(), vec![self.operand(operand)?]));
            }
            return Some(cast(self.operand(operand)?));
        }
        let starts = ["move ", "copy ", "deref_copy ", "const "];
        if starts.iter().any(|it| text.starts_with(it)) || matches!(**ty, Type::Function(..)) {
            return self.operand(text).map(Rvalue::Use);
        }
        if let Some(elements) = between(text, "[", "]") {
            return match split_once(elements, "; ") {
                Some((element, _)) => self.operand(element).map(Rvalue::Repeat),
                None => Some(Rvalue::Aggregate(Aggregate::Array, self.operands(elements)?)),
            };
        }
        if let Some(fields) = between(text, "(", ")") {
            return Some(Rvalue::Aggregate(Aggregate::Tuple, self.operands(fields)?));
        }
        if let Some(place) = between(text, "discriminant(", ")") {
            return self.place(place).map(Rvalue::Discriminant);
        }
        if let Some(name) = ty.name().filter(|_| !text.starts_with("Cmp(")) {
            return self.aggregate(text, name);
        }
        let (operation, operands) = call(text)?;
        Some(Rvalue::Operation(operation.into(), self.operands(operands)?))
    }

    fn aggregate(&mut self, text: &'a str, ty: &Name) -> Option<Rvalue> {
        let type_name = ty.last();
        let path = text;
        let mut variables = Vec::new();
        let mut operands = Vec::new();
        let path = if let Some((path, fields)) = split_once(text, " { ") {
            for field in list(fields.strip_suffix('}')?) {
                let (name, operand) = field.split_once(": ")?;
                variables.push(name.into());
                operands.push(self.operand(operand)?);
            }
            path
        } else if let Some((path, fields)) = call(text) {
            operands = self.operands(fields)?;
            path
        } else {
            path
        };
        let kind = if path.starts_with('{') {
            let mut comments = self.comments.iter();
            let id = comments.find_map(|comment| between(comment, "// + def_id: ", ")"));
            let segment = id.and_then(|id| id.rsplit("::").next()).map(Rc::from);
            Aggregate::Closure { segment, variables }
        } else {
            match segments(path)[..] {
                [.., parent, last] if parent == type_name => Aggregate::Variant(last.into()),
                [.., last] if last == type_name => {
                    self.structs.field_names.push((ty.clone(), variables));
                    Aggregate::Struct
                }
                _ => Aggregate::Variant((*segments(path).last()?).into()),
            }
        };
        Some(Rvalue::Aggregate(kind, operands))
    }
}

/// The type in `Type::<A>::name` or `module::<impl Type>::name`, given the parts before the name.
fn inherent_owner<'a>(text: &'a str, parts: &[&'a str]) -> Option<&'a str> {
    let named = parts.iter().rfind(|part| !part.starts_with('<'));
    if named.is_some_and(|part| part.starts_with(char::is_uppercase)) {
        let length: usize = parts.iter().map(|part| part.len() + "::".len()).sum();
        return text.get(..length - "::".len());
    }
    between(parts.last()?, "<impl ", ">")
}

fn integer(text: &str) -> Option<i64> {
    match text {
        "true" => Some(1),
        "false" => Some(0),
        _ if let Some(letter) = between(text, "'", "'") => {
            letter.parse::<char>().ok().map(|letter| u32::from(letter).into())
        }
        _ => text.split_once('_')?.0.parse().ok(),
    }
}

/// rustc reaches into a `Box` by a cast of its private pointer, two fields down.
fn cast(operand: Operand) -> Rvalue {
    match operand {
        Operand::Copy(mut place)
            if place.ty.std_name() == "NonNull" && place.projections.len() >= 2 =>
        {
            place.projections.truncate(place.projections.len() - 2);
            Rvalue::BoxContent(Place { ty: Type::unknown(), ..place })
        }
        operand => Rvalue::Use(operand),
    }
}
