//! Reads places, such as `((*_1).0: T)`.

use super::body::Reader;
use super::text::{after_group, between};
use super::{Local, Place, Projection, Type, Variable};

impl<'a> Reader<'_, 'a> {
    pub(super) fn local(&self, text: &str) -> Option<Local> {
        text.strip_prefix('_')?.parse().ok().filter(|&local| local < self.locals.len())
    }

    pub(super) fn place(&mut self, text: &'a str) -> Option<Place> {
        let depth = text.bytes().take_while(|byte| b"(*".contains(byte)).count();
        if depth > 256 {
            return None;
        }
        self.leading_place(text).filter(|(_, rest)| rest.is_empty()).map(|(place, _)| place)
    }

    fn leading_place(&mut self, text: &'a str) -> Option<(Place, &'a str)> {
        let (mut place, mut rest);
        if text.starts_with('(') {
            let group;
            (group, rest) = text.split_at_checked(after_group(text, 0))?;
            place = self.projected(between(group, "(", ")")?)?;
        } else {
            let end = text.find(|it: char| it != '_' && !it.is_ascii_digit()).unwrap_or(text.len());
            let local = self.local(&text[..end])?;
            place = Place { local, projections: Vec::new(), ty: self.locals[local].ty.clone() };
            rest = &text[end..];
        }
        while let Some(indexed) = rest.strip_prefix('[') {
            let index;
            (index, rest) = indexed.split_once(']')?;
            place.projections.push(self.index(index)?);
            if !index.contains([':', '.']) {
                place.ty = place.ty.part(0);
            }
        }
        Some((place, rest))
    }

    fn index(&self, text: &str) -> Option<Projection> {
        Some(if text.contains(['-', ':']) {
            Projection::FromEnd
        } else if let Some((position, _)) = text.split_once(" of ") {
            Projection::Field(position.parse().ok()?)
        } else if let Some((from, to)) = text.split_once("..") {
            Projection::Elements(from.parse().ok()?..to.parse().ok()?)
        } else {
            Projection::Index(self.local(text)?)
        })
    }

    fn projected(&mut self, text: &'a str) -> Option<Place> {
        if let Some(pointer) = text.strip_prefix('*') {
            let mut place = self.place(pointer)?;
            let is_shared = matches!(*place.ty, Type::Ref { is_mutable: false, .. });
            place.projections.push(Projection::Deref { is_shared });
            place.ty = place.ty.part(0);
            return Some(place);
        }
        let (mut place, rest) = self.leading_place(text)?;
        if let Some(label) = rest.strip_prefix(" as ") {
            // What is not a variant is a cast between two spellings of one type.
            if !label.contains([' ', ':', '<']) {
                place.projections.push(Projection::Variant(label.into()));
            }
            return Some(place);
        }
        let (field, ty) = rest.strip_prefix('.')?.split_once(": ")?;
        let field = field.parse().ok()?;
        let ty = self.names.ty(self.krate, ty);
        if let Some(Projection::Variant(label)) = place.projections.last()
            && label.starts_with("variant#")
        {
            // An `async` body keeps in such fields the locals that live across an `.await`.
            let local = *self.saved.entry((label.clone(), field)).or_insert_with(|| {
                self.locals.push(Variable { ty: ty.clone(), span: None, name: None });
                self.locals.len() - 1
            });
            return Some(Place { local, projections: Vec::new(), ty });
        }
        let is_of_variant = matches!(place.projections.last(), Some(Projection::Variant(_)));
        // A closure's type has braces in its name.
        if let Some(name) = place.ty.name().filter(|it| !it.is_std && !it.path.contains('{'))
            && !is_of_variant
            && place.ty.parts().is_empty()
        {
            self.structs.fields.push((name.clone(), field, ty.clone()));
        }
        place.projections.push(Projection::Field(field));
        Some(Place { ty, ..place })
    }
}
