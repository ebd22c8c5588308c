//! Load, check and generate, away from rustc's thread.

use std::path::Path;

use mool_codegen::{Origins, Output, Unit, generate};
use mool_files::Disk;
use mool_front::check::Checked;
use mool_front::diagnostic::{Code, Diagnostic, has_errors};
use mool_front::load::{self, Loaded, Loader};
use mool_front::no_std;
use mool_front::source::SourceFile;
use mool_front::syntax::{self, ast};
use mool_front::typed::InternalError;

use crate::definitions::definitions;
use crate::message::{Message, Places};
use crate::portable::Portable;

pub enum Root {
    Program(SourceFile),
    Attribute { source: SourceFile, item_start: usize },
    File(String),
}

/// What the package of the macro may use of Rust's own libraries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Library {
    /// `mool-lang`.
    Std,
    /// `mool-core`.
    Core,
}

pub struct Compiled {
    pub warnings: Vec<Message>,
    /// The absolute path of each file that was read.
    pub files: Vec<String>,
    pub outcome: Result<Portable, Refusal>,
}

pub struct Refusal {
    pub errors: Vec<Message>,
    /// The Rust names that the program would probably have defined.
    pub names: Vec<String>,
}

pub fn compile(root: Root, library: Library) -> Compiled {
    match load(root) {
        Ok(loaded) => check_and_generate(loaded, library),
        Err(text) => {
            let refusal =
                Refusal { errors: vec![Message { text, tokens: 0..1 }], names: Vec::new() };
            Compiled { warnings: Vec::new(), files: Vec::new(), outcome: Err(refusal) }
        }
    }
}

fn load(root: Root) -> Result<Loaded, String> {
    let mut disk = Disk::at(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut loader = Loader::new(&mut disk);
    match root {
        Root::Program(source) => _ = loader.add_parsed(source, syntax::parse_macro),
        Root::Attribute { source, item_start } => {
            loader.add_parsed(source, |file, input, diagnostics| {
                syntax::parse_attribute(file, input, item_start, diagnostics)
            });
        }
        Root::File(path) => {
            loader.add_file(Path::new(&path)).map_err(|error| {
                let (code, reason) = (Code::BadImport.name(), load::reason(&error));
                format!(
                    "[{code}] cannot read `{path}`: {reason}\n\
                     note: the path starts from the folder that holds Cargo.toml"
                )
            })?;
        }
    }
    Ok(loader.finish(mool_rust::read))
}

fn check_and_generate(loaded: Loaded, library: Library) -> Compiled {
    let Checked { mut loaded, program, analysis } = Checked::new(loaded);
    if library == Library::Core && !has_errors(&loaded.diagnostics) {
        loaded.diagnostics.extend(no_std::errors(&program));
    }
    let places = Places::new(&loaded);
    let (errors, warnings): (Vec<_>, Vec<_>) =
        loaded.diagnostics.iter().partition(|each| each.is_error());
    let messages = |list: Vec<&Diagnostic>| list.iter().map(|each| places.message(each)).collect();
    let outcome = if errors.is_empty() {
        let rust_modules = &loaded.rust_modules;
        let unit = Unit {
            program: &program,
            analysis: &analysis,
            sources: &loaded.sources,
            origins: &Origins::new(&loaded.sources),
            rust_modules,
            output: Output::Macro,
            depth: usize::from(!rust_modules.is_empty()),
        };
        rust(&unit, library, &places).map_err(|bug| Refusal {
            errors: vec![Message { text: bug.to_string(), tokens: 0..1 }],
            names: intended_names(&loaded),
        })
    } else {
        Err(Refusal { errors: messages(errors), names: intended_names(&loaded) })
    };
    let files = loaded.paths.iter().map(|(_, path)| path.display().to_string()).collect();
    Compiled { warnings: messages(warnings), files, outcome }
}

fn rust(unit: &Unit, library: Library, places: &Places) -> Result<Portable, InternalError> {
    let tokens = definitions(&generate(unit)?, unit, library);
    Ok(Portable::new(tokens, unit.origins, places))
}

fn intended_names(loaded: &Loaded) -> Vec<String> {
    let items = loaded.files.iter().flat_map(|file| &file.items);
    let mut names: Vec<String> = items
        .flat_map(names_of)
        .chain(loaded.rust_modules.iter().map(|module| module.name.clone()))
        .collect();
    names.sort();
    names.dedup();
    names
}

fn names_of(item: &ast::Item) -> Vec<String> {
    let type_and_module = |name: &ast::Name| mool_codegen::usual_names(&name.text);
    match item {
        ast::Item::Class(ast::Class {
            name,
            options: ast::Options { module: Some(module), .. },
            ..
        }) => [name, module]
            .into_iter()
            .filter_map(|name| type_and_module(name).into_iter().next())
            .collect(),
        ast::Item::Class(ast::Class { name, .. })
        | ast::Item::Enum(ast::Enum { name, .. })
        | ast::Item::ExternType(ast::ExternType { name, .. }) => type_and_module(name),
        ast::Item::Broken(names, _) => names.iter().flat_map(type_and_module).collect(),
        ast::Item::Import(_) | ast::Item::Use(_) | ast::Item::ExternFunction(_) => Vec::new(),
    }
}
