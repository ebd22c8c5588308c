//! The work of `#[mool::class]`, away from rustc's thread.

use mool_class::attribute::{self, Checked, Expansion};
use mool_typestate::{Origins, Output, Setting};
use mool_usage::diagnostic::has_errors;
use mool_usage::no_std;
use mool_usage::source::{SourceFile, Sources};

use crate::compiled::{Compiled, Library, Outcome, Refusal, intended_names};
use crate::definitions::Definitions;
use crate::editor;
use crate::message::Places;
use crate::portable::Portable;

pub fn compile(source: SourceFile, item_start: usize, library: Library) -> Compiled {
    let sources = Sources::from(source);
    let origins = &Origins::new(&sources);
    let Checked { mut class, name, module, mut diagnostics } =
        attribute::check(&sources, origins, item_start);
    if library == Library::Core
        && let Some(checked) = &class
        && let needs = no_std::shared_states(checked.protocol())
        && !needs.is_empty()
    {
        diagnostics.extend(needs.into_iter().map(|(_, error)| error));
        class = None;
    }

    let places = Places::new(&sources, &[]);
    let is_for_editor = editor::is_host();
    let setting =
        Setting { sources: &sources, origins, output: Output::Macro, depth: 0, is_for_editor };
    let Some(Expansion { module, items, exports }) =
        class.and_then(|it| attribute::write(&it, setting))
    else {
        let names = name.map_or_else(Vec::new, |name| intended_names(&name, module.as_ref()));
        let outcome = Outcome::Refused(Refusal::new(names, &sources));
        let compiled = Compiled::new(&diagnostics, &places, outcome);
        if has_errors(&diagnostics) {
            return compiled;
        }
        return compiled
            .and_error("internal error: a class that was checked cannot be written".into());
    };
    let class = exports.names[0].to_string();
    let definitions =
        Definitions { module: &module, items: &items, exports: &[exports], lints: &[] };
    let rust = Portable::new(definitions.in_place(library), origins, &places);
    let outcome = if has_errors(&diagnostics) {
        Outcome::Partial { rust, class }
    } else {
        Outcome::Whole(rust)
    };
    Compiled::new(&diagnostics, &places, outcome)
}
