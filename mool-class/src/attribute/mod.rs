//! `#[mool::class(…)]`, from its tokens to its items.

mod argument;
#[cfg(test)]
mod tests;

use argument::Argument;
use mool_typestate::names::{Namer, RESERVED_TYPES, TypeNames, WantedType, top_module};
use mool_typestate::{Exports, Origins, Setting};
use mool_usage::automaton::{OfferKind, Subtyping};
use mool_usage::diagnostic::{self, Code, Diagnostic};
use mool_usage::names::Name;
use mool_usage::source::{FileId, Sources};
use proc_macro2::{Ident, TokenStream};

use crate::class::{Class, Health};
use crate::describe::Reader;
use crate::write::{Surroundings, Writer, scope_of_links};

/// The attribute's input is the only file of its sources: the argument, and then the item.
pub const INPUT: FileId = FileId(0);

pub struct Checked {
    /// Absent if the argument cannot be read.
    pub class: Option<Class>,
    /// The name that the class was meant to have, if one can be told.
    pub name: Option<Name>,
    /// From the option `module = name`.
    pub module: Option<Name>,
    /// [Arranged](diagnostic::arrange).
    pub diagnostics: Vec<Diagnostic>,
}

/// The item begins at the token `item_start` of the input.
pub fn check(sources: &Sources, origins: &Origins, item_start: usize) -> Checked {
    let mut diagnostics = Vec::new();
    let input = sources[INPUT].tokens().unwrap_or_default();
    let argument = Argument::read(input, item_start, &mut diagnostics);
    let mut reader = Reader { sources, origins, diagnostics: &mut diagnostics };
    let mut class = argument.declaration().map(|it| Class::check(&it, &mut reader));
    if let Some(class) = class.as_mut().filter(|class| class.health != Health::Broken) {
        match class.find_subtypes(&[], &mut Subtyping::default()) {
            Ok(()) if class.health == Health::Partial => {}
            Ok(()) => diagnostics.extend(class.warnings_on_states(false)),
            Err(error) => diagnostics.push(*error),
        }
    }
    diagnostics.extend(class.as_ref().and_then(named_like_its_type));
    diagnostic::arrange(&mut diagnostics);
    Checked { class, name: argument.name, module: argument.options.module, diagnostics }
}

/// The warning for `#[mool::class(Door = …)] impl Door`, whose callers would use the type unawares.
fn named_like_its_type(class: &Class) -> Option<Diagnostic> {
    let name = &class.name.text;
    let given = Some(class.wanted_name()).filter(|given| **given != **name)?;
    let message = format!("`{name}` is taken by the `impl`, so the class is named `{given}`");
    let warning = Diagnostic::new(Code::Escapes, class.name.span, message)
        .note(format!("a caller that writes `{name}` gets no protocol"))
        .help("give the class or the type another name");
    Some(warning)
}

/// The Rust for a class that stands alone.
pub struct Expansion {
    /// The name of the private module of `items`.
    pub module: Ident,
    pub items: Vec<TokenStream>,
    /// The class, and then the module of its states.
    pub exports: Exports,
}

/// The items of a class, unless it is broken.
pub fn write(class: &Class, setting: Setting) -> Option<Expansion> {
    if class.health == Health::Broken {
        return None;
    }
    let wanted = WantedType {
        name: &class.name,
        wanted: class.wanted_name(),
        module: class.options.module.as_ref(),
    };
    let heads = Namer::reserving(class.description.heads.iter().map(String::as_str));
    let mut types = Namer::reserving(RESERVED_TYPES);
    let names = TypeNames::claim_all(&[wanted], &mut types, &heads, setting.origins).pop()?;
    let mut items = vec![scope_of_links()];
    items.extend(Writer::new(class, setting, &names, Surroundings::default())?.items());
    Some(Expansion {
        module: top_module(&names.stem, &mut types),
        items,
        exports: setting.exports(class.visibility, vec![names.ty, names.module]),
    })
}

/// What the item needs for its consuming offers to compile: each `use<…> +`, with the number of the
/// token that it is to follow. `rust::opaque` says why.
pub fn missing_captures(sources: &Sources, item_start: usize) -> Vec<(u32, String)> {
    let origins = &Origins::new(sources);
    let mut unheard = Vec::new();
    let argument =
        Argument::read(sources[INPUT].tokens().unwrap_or_default(), item_start, &mut unheard);
    let Some(declaration) = argument.declaration() else { return Vec::new() };
    let mut reader = Reader { sources, origins, diagnostics: &mut unheard };
    let Some(blocks) = reader.blocks(&declaration) else { return Vec::new() };
    let class = Class::check(&declaration, &mut reader);
    let mut missing = Vec::new();
    for described in &class.description.functions {
        let (method, _) = class.methods[&described.name.text];
        let linear = class.states.iter().filter(|state| state.is_linear());
        let mut offers = linear.filter_map(|state| state.transition(method));
        if offers.any(|offer| offer.kind == OfferKind::Step) {
            let (block, position) = described.position;
            let block = &blocks.blocks[block];
            for (word, list) in block.functions[position].missing_captures(block) {
                missing.extend(
                    origins.find(word.span()).map(|it| (it.place().start, list.to_string())),
                );
            }
        }
    }
    missing
}
