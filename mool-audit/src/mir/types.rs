//! Types, as MIR prints them.

use std::rc::Rc;

use super::text::{after_group, between, list, segments, split, split_once};
use super::{Name, Names};

pub type Ty = Rc<Type>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Also a closure, and a type parameter, which looks like a type at a crate's root.
    Named {
        name: Name,
        arguments: Vec<Ty>,
        has_lifetime: bool,
    },
    Primitive(Rc<str>),
    /// Also a raw pointer.
    Ref {
        target: Ty,
        is_mutable: bool,
    },
    Tuple(Vec<Ty>),
    /// Also a slice.
    Array(Ty, Option<usize>),
    Function(Vec<Ty>, Ty),
    Dyn(Rc<str>),
    /// An `impl Trait`, an associated type, or anything else.
    Other(Rc<str>),
}

const PRIMITIVES: [&str; 18] = [
    "bool", "char", "str", "!", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8",
    "u16", "u32", "u64", "u128", "usize",
];

/// Deeper types are not looked into, which bounds every recursion over one.
const DEEPEST: usize = 64;

impl Type {
    pub fn unknown() -> Ty {
        Rc::new(Type::Other("_".into()))
    }

    pub fn name(&self) -> Option<&Name> {
        match self {
            Type::Named { name, .. } => Some(name),
            _ => None,
        }
    }

    /// The last segment of a type of `std`, and otherwise nothing.
    pub fn std_name(&self) -> &str {
        self.name().filter(|name| name.is_std).map_or("", Name::last)
    }

    pub fn primitive(&self) -> &str {
        match self {
            Type::Primitive(name) => name,
            _ => "",
        }
    }

    /// Its type arguments, elements or target.
    pub fn parts(&self) -> &[Ty] {
        match self {
            Type::Named { arguments: parts, .. } | Type::Tuple(parts) => parts,
            Type::Ref { target: part, .. } | Type::Array(part, _) | Type::Function(_, part) => {
                std::slice::from_ref(part)
            }
            Type::Primitive(_) | Type::Dyn(_) | Type::Other(_) => &[],
        }
    }

    pub fn part(&self, index: usize) -> Ty {
        self.parts().get(index).cloned().unwrap_or_else(Type::unknown)
    }

    pub fn is_ref(&self) -> bool {
        matches!(self, Type::Ref { .. })
    }

    /// The type behind any references, boxes and pins.
    pub fn pointee(self: &Rc<Self>) -> &Ty {
        match self.parts().first() {
            Some(inner) if self.is_ref() || matches!(self.std_name(), "Box" | "Pin") => {
                inner.pointee()
            }
            _ => self,
        }
    }

    pub fn has_more_parts_than(&self, most: usize) -> bool {
        let mut pending = vec![self];
        for _ in 0..most {
            let Some(ty) = pending.pop() else { return false };
            pending.extend(ty.parts().iter().map(Rc::as_ref));
        }
        true
    }

    pub fn mentions(&self, test: &mut impl FnMut(&Name) -> bool) -> bool {
        self.name().is_some_and(&mut *test) || self.parts().iter().any(|part| part.mentions(test))
    }
}

/// What the type parameters of a function stand for in one call.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Generics(pub Rc<[(Ty, Ty)]>);

impl Generics {
    pub fn apply(&self, ty: &Ty) -> Ty {
        if self.0.is_empty() {
            return ty.clone();
        }
        if let Some((_, actual)) = self.0.iter().find(|(parameter, _)| parameter == ty) {
            return actual.clone();
        }
        let all = |types: &[Ty]| types.iter().map(|ty| self.apply(ty)).collect();
        Rc::new(match &**ty {
            Type::Named { name, arguments, has_lifetime } => Type::Named {
                name: name.clone(),
                arguments: all(arguments),
                has_lifetime: *has_lifetime,
            },
            Type::Ref { target, is_mutable } => {
                Type::Ref { target: self.apply(target), is_mutable: *is_mutable }
            }
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Array(element, length) => Type::Array(self.apply(element), *length),
            _ => return ty.clone(),
        })
    }
}

impl<'a> Names<'a> {
    pub fn ty(&mut self, krate: usize, text: &'a str) -> Ty {
        self.nested_type(krate, text, 0)
    }

    fn nested_type(&mut self, krate: usize, text: &'a str, depth: usize) -> Ty {
        if let Some(ty) = self.types.get(&(krate, text)) {
            return ty.clone();
        }
        let read = if depth < DEEPEST { self.read_type(krate, text, depth + 1) } else { None };
        let ty = Rc::new(read.unwrap_or_else(|| Type::Other(text.into())));
        self.types.insert((krate, text), ty.clone());
        ty
    }

    fn read_type(&mut self, krate: usize, text: &'a str, depth: usize) -> Option<Type> {
        let mut inner = |text: &'a str| self.nested_type(krate, text, depth);
        if PRIMITIVES.contains(&text) {
            return Some(Type::Primitive(text.into()));
        }
        if let Some(mut rest) = text.strip_prefix(['&', '*']) {
            if rest.starts_with('\'') {
                rest = rest.split_once(' ')?.1;
            }
            let target = rest.strip_prefix("mut ").or(rest.strip_prefix("const ")).unwrap_or(rest);
            let is_mutable = rest.starts_with("mut ") || text.starts_with('*');
            return Some(Type::Ref { target: inner(target), is_mutable });
        }
        if text.starts_with("dyn ") || text.starts_with("(dyn ") {
            return Some(Type::Dyn(text.into()));
        }
        if let Some(parts) = between(text, "(", ")") {
            return Some(Type::Tuple(list(parts).into_iter().map(inner).collect()));
        }
        if let Some(array) = between(text, "[", "]") {
            let (element, length) = split_once(array, "; ").unwrap_or((array, ""));
            return Some(Type::Array(inner(element), length.parse().ok()));
        }
        if ["fn(", "for<", "unsafe ", "extern "].iter().any(|start| text.starts_with(start)) {
            let signature = split_once(text, " {").filter(|it| !it.0.ends_with("->"));
            let signature = split_once(signature.map_or(text, |it| it.0), "fn")?.1;
            let (parameters, result) = signature.split_at_checked(after_group(signature, 0))?;
            let parameters = list(between(parameters, "(", ")")?);
            let result = inner(result.strip_prefix(" -> ").unwrap_or("()"));
            return Some(Type::Function(parameters.into_iter().map(inner).collect(), result));
        }
        if text.starts_with('{') {
            let name = self.closure_name(krate, text);
            return Some(Type::Named { name, arguments: Vec::new(), has_lifetime: false });
        }
        if text.starts_with("impl ")
            || !text.starts_with(|it: char| it.is_alphabetic() || it == '_')
        {
            return None;
        }
        let last = split(text, "::").pop()?;
        let all = split_once(last, "<").and_then(|it| it.1.strip_suffix('>'));
        let (lifetimes, types): (Vec<&str>, _) =
            list(all.unwrap_or_default()).into_iter().partition(|it| it.starts_with('\''));
        let arguments = types.into_iter().map(inner).collect();
        let name = self.resolve(krate, &segments(text));
        Some(Type::Named { name, arguments, has_lifetime: !lifetimes.is_empty() })
    }

    fn closure_name(&mut self, krate: usize, text: &str) -> Name {
        if let Some(function) = between(text, "{async fn body of ", "()}") {
            let mut path = segments(function);
            let last = format!("{}{{async}}", path.pop().unwrap_or_default());
            path.push(&last);
            return self.resolve(krate, &path);
        }
        // Another crate's closure is printed with its path, and one's own with its span.
        match text.split_once('@').and_then(|it| it.1.strip_suffix('}')) {
            Some(path) if path.ends_with('}') => self.resolve(krate, &segments(path)),
            _ => self.resolve(krate, &[text]),
        }
    }
}
