//! The work of `mool!` and `include_mool!`.

use std::path::Path;

use mool_class::rust::rewrite::respanned;
use mool_codegen::{Expansion, IMPORT_ATTRIBUTES, Unit, generate};
use mool_front::check::Checked;
use mool_front::diagnostic::{Code, has_errors};
use mool_front::load::{self, Disk, Loaded, Loader};
use mool_front::no_std;
use mool_front::program::RustModule;
use mool_front::source::Sources;
use mool_front::syntax::ast;
use mool_typestate::{Origins, Output, Setting};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::compiled::{Compiled, Library, Outcome, Refusal, intended_names};
use crate::definitions::Definitions;
use crate::message::Places;
use crate::portable::Portable;
use crate::{expand, input, output, runtime_and_rest};

pub fn program(input: proc_macro::TokenStream, library: Library) -> proc_macro::TokenStream {
    let (runtime, program) = runtime_and_rest(input);
    let (source, anchors) = input::program(program);
    let compile = move || {
        let mut disk = crate_folder();
        let mut loader = Loader::new(&mut disk);
        loader.add_macro_input(source);
        check_and_generate(loader.finish(), library)
    };
    expand(compile, &anchors, &runtime)
}

pub fn file(input: proc_macro::TokenStream, library: Library) -> proc_macro::TokenStream {
    let (runtime, path) = runtime_and_rest(input);
    match input::path(path) {
        Ok((path, anchors)) => expand(move || compile_file(&path, library), &anchors, &runtime),
        Err(span) => {
            let message = "expected a path from the crate's folder, as in \
                           `include_mool!(\"src/file.mool\")`";
            output::lone_error(message, span)
        }
    }
}

fn crate_folder() -> Disk {
    Disk::at(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default())
}

fn compile_file(path: &str, library: Library) -> Compiled {
    let mut disk = crate_folder();
    let mut loader = Loader::new(&mut disk);
    let Err(error) = loader.add_file(Path::new(path)) else {
        return check_and_generate(loader.finish(), library);
    };
    let text = format!(
        "[{}] cannot read `{path}`: {}\nnote: the path starts from the folder that holds Cargo.toml",
        Code::BadImport.name(),
        load::reason(&error)
    );
    let nothing = Outcome::Refused(Refusal::default());
    Compiled::new(&[], &Places::new(&Sources::default(), &[]), nothing).and_error(text)
}

fn check_and_generate(loaded: Loaded, library: Library) -> Compiled {
    let Checked { mut loaded, program, analysis } = Checked::new(loaded);
    if library == Library::Core && !has_errors(&loaded.diagnostics) {
        loaded.diagnostics.extend(no_std::errors(&program));
    }
    let Loaded { sources, rust_modules, diagnostics, .. } = &loaded;
    let places = Places::new(sources, &loaded.imports);
    let refused = || Compiled::new(diagnostics, &places, Outcome::Refused(refusal(&loaded)));
    let compiled = if has_errors(diagnostics) {
        refused()
    } else {
        let origins = &Origins::new(sources);
        let depth = usize::from(!rust_modules.is_empty());
        let is_for_editor = crate::editor::is_host();
        let setting = Setting { sources, origins, output: Output::Macro, depth, is_for_editor };
        let unit = Unit { program: &program, analysis: &analysis, rust_modules, setting };
        match generate(&unit) {
            Ok(expansion) => {
                let rust = Portable::new(definitions(expansion, &unit, library), origins, &places);
                Compiled::new(diagnostics, &places, Outcome::Whole(rust))
            }
            Err(bug) => refused().and_error(bug.to_string()),
        }
    };
    let files = loaded.paths.iter().map(|(_, path)| path.display().to_string()).collect();
    Compiled { files, ..compiled }
}

fn refusal(loaded: &Loaded) -> Refusal {
    let items = loaded.files.iter().flat_map(|file| &file.items);
    let modules = loaded.rust_modules.iter().map(|module| module.name.clone());
    Refusal::new(items.flat_map(names_of).chain(modules).collect(), &loaded.sources)
}

fn names_of(item: &ast::Item) -> Vec<String> {
    match item {
        ast::Item::Class(class) => intended_names(&class.name, class.options.module.as_ref()),
        ast::Item::Enum(ast::Enum { name, .. })
        | ast::Item::ExternType(ast::ExternType { name, .. }) => intended_names(name, None),
        ast::Item::Broken(names, _) => {
            names.iter().flat_map(|name| intended_names(name, None)).collect()
        }
        ast::Item::Import(_) | ast::Item::Use(_) | ast::Item::ExternFunction(_) => Vec::new(),
    }
}

fn definitions(expansion: Expansion, unit: &Unit, library: Library) -> TokenStream {
    let Expansion { module, mut items, bindings, exports, lints_of_attributes, .. } = expansion;
    // The code that meets an extern declaration with what it names is placed at that declaration.
    let setting = &unit.setting;
    let bindings = bindings
        .into_iter()
        .map(|(place, code)| setting.at_line(place, respanned(code, setting.origins.mark(place))));
    items.push(quote! {
        #[allow(warnings)]
        mod externs {
            use super::super::*;
            #(#bindings)*
        }
    });
    let definitions = Definitions {
        module: &module,
        items: &items,
        exports: &exports,
        lints: &lints_of_attributes,
    };
    if unit.rust_modules.is_empty() {
        return definitions.in_place(library);
    }

    // `super` passes over a function's items, so Rust files go in a module that externs can see.
    // A glob exports them, so that two expansions in one module may import the same file.
    // rust-analyzer puts that module's folder before even an absolute path, so it has none.
    let files = format_ident!("{module}_files");
    let imports = unit.rust_modules.iter().map(import);
    let allow = definitions.allow();
    let top = definitions.module(&quote!(pub(super)), library);
    let exports = definitions.exports_from(&quote!(#files::#module));
    quote! {
        #[path = ""]
        mod #files {
            #allow use super::*;
            #(#imports)*
            #top
        }
        #allow #[allow(ambiguous_glob_reexports)]
        pub use #files::*;
        #exports
    }
}

fn import(module: &RustModule) -> TokenStream {
    let name = format_ident!("{}", module.name);
    let path = &module.absolute_path;
    let attributes: TokenStream = IMPORT_ATTRIBUTES.parse().expect("these are Rust tokens");
    quote!(#attributes #[path = #path] pub mod #name;)
}
