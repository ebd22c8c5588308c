//! Rust names for Mool's. A name that Rust can take as it is has first claim, and then source order.

use std::cell::RefCell;

use mool_class::rust::{tokens, uses};
use mool_front::ordered::OrderedSet;
use mool_front::program::{
    ClassId, ClassKind, EnumId, FieldId, Implementation, MethodId, Program, RustPath, StateId,
};
use mool_front::syntax::ast::Name;
use mool_front::typed::{FunctionId, Role, Typed};
use mool_typestate::Setting;
use mool_typestate::names::{
    Namer, RESERVED_TYPES, StateNames, TypeNames, WantedType, ident, in_snake_case, method_ident,
    plain, snake_case, top_module,
};
use proc_macro2::Ident;

use crate::Unit;

const RESERVED_FIELDS: [&str; 4] = ["guard", "lock", "sealed", "shared"];

pub struct Names {
    pub module: Ident,
    classes: Vec<TypeNames>,
    enums: Vec<TypeNames>,
    pub states: StateNames,
    labels: Vec<Vec<Ident>>,
    fields: Vec<Vec<Ident>>,
    pub methods: Vec<Ident>,
    functions: Vec<Ident>,
    /// For the private types that turn up later.
    pub types: RefCell<Namer>,
    /// The names that a variable must not have.
    pub values: Namer,
    /// The first names of the paths in externs.
    pub path_heads: Namer,
    /// Types that hide the prelude's, and methods that hide a trait's.
    hiding: OrderedSet<String>,
}

impl Names {
    pub fn new(unit: &Unit, typed: &Typed) -> Self {
        let program = unit.program;
        let Setting { sources, origins, .. } = unit.setting;
        let mut path_heads =
            Namer::reserving(extern_paths(program).flat_map(|path| heads(&path.text)));
        let rust_classes = program.classes.iter().filter_map(|class| class.rust());
        path_heads.reserve(rust_classes.flat_map(|rust| rust.class.description.heads.clone()));
        let use_lines = program.uses.iter().flat_map(|&line| tokens(sources, origins, line));
        path_heads.reserve(use_lines.flat_map(uses::imports).map(|import| import.head));
        let mut types = Namer::reserving(
            RESERVED_TYPES.into_iter().chain(unit.rust_modules.iter().map(|module| &*module.name)),
        );
        let mut classes =
            TypeNames::claim_all(&wanted_types(program), &mut types, &path_heads, origins);
        let enums = classes.split_off(program.classes.len());
        let labels: Vec<Vec<Ident>> = program
            .enums
            .iter()
            .map(|of| {
                Namer::default().claim_all(
                    of.labels.iter().map(|label| (&*label.name.text, label.name.text.to_string())),
                )
            })
            .collect();
        let fields = program.classes.iter().map(|class| {
            Namer::reserving(RESERVED_FIELDS)
                .claim_all(class.fields.iter().map(|field| in_snake_case(&field.name.text)))
        });
        let mut values = Namer::reserving(["_lock", "drop", "this"]);
        let (methods, functions) = function_names(program, typed, &classes, &mut values);
        let mut states = StateNames::default();
        for class in program.class_ids() {
            states.add(program.protocol(class), origins);
        }

        let type_idents = classes.iter().chain(&enums).map(|names| &names.ty).chain(states.all());
        let hiding = type_idents.chain(&methods).map(plain).collect();
        let shown = program
            .class_ids()
            .filter(|&class| !matches!(program[class].kind, ClassKind::ExternType(_)));
        let stems = shown
            .map(|class| &classes[class.index()])
            .chain(&enums)
            .chain(&classes)
            .map(|names| names.stem.clone());
        let first = stems.chain(methods.iter().map(plain)).next();
        let module = top_module(&first.unwrap_or_default(), &mut types);
        let types = RefCell::new(types);
        let fields = fields.collect();
        let mut names = Self {
            module,
            classes,
            enums,
            states,
            labels,
            fields,
            methods,
            functions,
            types,
            values,
            path_heads,
            hiding,
        };
        names.mark_declarations(unit, typed);
        names
    }

    /// Lets rustc's notes, and an editor's "go to definition", lead to what the user declared.
    fn mark_declarations(&mut self, unit: &Unit, typed: &Typed) {
        let program = unit.program;
        let mark =
            |ident: &mut Ident, name: &Name| ident.set_span(unit.setting.origins.mark(name.span));
        for (idents, declared) in self.labels.iter_mut().zip(&program.enums) {
            for (ident, label) in idents.iter_mut().zip(&declared.labels) {
                mark(ident, &label.name);
            }
        }
        for (ident, method) in self.methods.iter_mut().zip(&program.methods) {
            mark(ident, &method.name);
        }
        for (ident, function) in self.functions.iter_mut().zip(&typed.functions) {
            if let Some(method) = function.role.method() {
                mark(ident, &program[method].name);
            }
        }
    }

    pub fn class(&self, class: ClassId) -> &TypeNames {
        &self.classes[class.index()]
    }

    pub fn enumeration(&self, id: EnumId) -> &TypeNames {
        &self.enums[id.index()]
    }

    pub fn state(&self, state: StateId) -> &Ident {
        self.states.own(state)
    }

    pub fn label(&self, id: EnumId, side: usize) -> &Ident {
        &self.labels[id.index()][side]
    }

    pub fn field(&self, class: ClassId, field: FieldId) -> &Ident {
        &self.fields[class.index()][field.index()]
    }

    pub fn method(&self, method: MethodId) -> &Ident {
        &self.methods[method.index()]
    }

    pub fn function(&self, function: FunctionId) -> &Ident {
        &self.functions[function.0]
    }

    pub fn types_and_labels(&self) -> impl Iterator<Item = &Ident> {
        let types = self.classes.iter().chain(&self.enums).map(|names| &names.ty);
        types.chain(self.states.all()).chain(self.labels.iter().flatten())
    }

    pub fn is_hidden(&self, name: &str) -> bool {
        self.hiding.contains(name)
    }
}

/// The classes, then the enums.
fn wanted_types(program: &Program) -> Vec<WantedType<'_>> {
    let classes = program.classes.iter().map(|class| {
        let name = &*class.name.text;
        let wanted = match &class.kind {
            ClassKind::Extern(path) if heads(&path.text).any(|it| it == name) => format!("{name}_"),
            ClassKind::Rust(rust) => rust.class.wanted_name(),
            _ => name.to_owned(),
        };
        WantedType { name: &class.name, wanted, module: class.options.module.as_ref() }
    });
    let enums = program.enums.iter().map(|of| {
        let wanted = if of.is_hidden { "RustChoice" } else { &of.name.text };
        WantedType { name: &of.name, wanted: wanted.to_owned(), module: None }
    });
    classes.chain(enums).collect()
}

fn function_names(
    program: &Program,
    typed: &Typed,
    classes: &[TypeNames],
    values: &mut Namer,
) -> (Vec<Ident>, Vec<Ident>) {
    let mut methods = vec![ident("new"); program.methods.len()];
    let mut of_class = Vec::new();
    for class in &program.classes {
        let mut namer = Namer::reserving(["new"]);
        let idents = namer.claim_all(
            class.methods.iter().map(|&method| in_snake_case(&program[method].name.text)),
        );
        for (method, ident) in class.methods.iter().zip(idents) {
            methods[method.index()] = ident;
        }
        of_class.push(namer);
    }
    for method in program.method_ids().filter(|&method| program[method].rust().is_some()) {
        methods[method.index()] = method_ident(&program[method].name.text);
    }
    for function in program.method_ids().filter(|&method| program[method].class.is_none()) {
        methods[function.index()] = values.claim(&snake_case(&program[function].name.text));
    }
    let outside_calls = typed.functions.iter().filter_map(|function| match &function.role {
        Role::Method(state, interface) => Some((*state, interface.method)),
        _ => None,
    });
    let mut in_use: OrderedSet<(StateId, MethodId)> = outside_calls.collect();
    let functions = typed.functions.iter().map(|function| {
        let Some((method, class)) =
            function.role.method().and_then(|method| Some((method, program[method].class?)))
        else {
            return values.claim("start");
        };
        let name = &methods[method.index()];
        match (&function.role, function.role.shared_state()) {
            (Role::Helper(..), None) => values.numbered(
                &format!("{}_{}", snake_case(&classes[class.index()].stem), plain(name)),
                "_",
            ),
            (Role::Helper(..), Some(state)) if !in_use.insert((state, method)) => {
                of_class[class.index()].numbered(&plain(name), "_")
            }
            _ => name.clone(),
        }
    });
    let functions = functions.collect();
    (methods, functions)
}

pub fn extern_paths(program: &Program) -> impl Iterator<Item = &RustPath> {
    let types = program.classes.iter().filter_map(|class| match &class.kind {
        ClassKind::Extern(path) | ClassKind::ExternType(path) => Some(path),
        ClassKind::Mool | ClassKind::Rust(_) => None,
    });
    types.chain(program.methods.iter().filter_map(|method| match &method.implementation {
        Implementation::Extern(path) => path.as_ref(),
        Implementation::Mool(_) | Implementation::Rust(_) => None,
    }))
}

/// The names in a path that are looked up in the scope around it.
pub fn heads(path: &str) -> impl Iterator<Item = &str> {
    let paths = path.split(|letter: char| {
        letter.is_ascii() && !letter.is_ascii_alphanumeric() && !"_:#".contains(letter)
    });
    paths
        .filter_map(|path| path.trim_start_matches("self::").split("::").next())
        .map(|head| head.trim_start_matches("r#"))
}
