//! Writes the plain Rust types. Each has a `Record`, which panics at a call that the usage forbids.

use super::{Writer, braces, text_if};
use crate::model::{
    Block, Constructor, ConstructorKind, Mark, Method, Receiver, Route, Spelling, Target,
};

impl Writer<'_> {
    /// The struct, and the real methods. The attribute, if that is the spelling, goes on those.
    pub fn rust_type(&mut self, index: usize, usage: &str) -> String {
        let class = self.class;
        let ty = &class.types[index];
        let [parameters, bounds] = ty.generics.declared(Block::First);
        let lifetime = text_if(ty.generics.has_lifetime, "&'a (), ");
        let parameter = text_if(ty.generics.has_type, "$T, ");
        let fields = format!(
            "#[allow(dead_code)]\nrecord: Record,\nmarker: std::marker::PhantomData<({lifetime}{parameter})>,"
        );
        // It is `Clone`, which a linear state must not be, and lacks `Debug`, which a state must have.
        let mut text = braces(
            &format!("#[derive(Clone)]\npub struct {}{parameters}{bounds}", ty.name),
            &fields,
        );
        let holding = "#[allow(dead_code)]\nfn holding(record: Record) -> Self { Self { record, marker: std::marker::PhantomData } }";
        text += &braces(&self.header(index, Block::First), holding);

        let mut functions = String::from("#[allow(dead_code)]\nfn secret(&self) {}\n");
        for constructor in
            self.constructors_of(index).filter(|it| it.kind != ConstructorKind::Adopts)
        {
            functions += &self.constructor(constructor);
        }
        for method in [Block::First, Block::Renamed, Block::Fixed]
            .into_iter()
            .flat_map(|it| class.methods_in(index, it))
        {
            functions += &self.real_method(method);
        }
        if class.spelling == Spelling::Attribute {
            text += &self.attribute(usage);
        }
        text += &braces(&self.header(index, Block::First), &functions);

        let in_trait = class.methods_in(index, Block::Trait);
        if !in_trait.is_empty() {
            let declare = |&it: &usize| {
                self.signature(&class.methods[it], class.methods[it].receiver) + ";\n"
            };
            let items = format!("type Out;\n{}", String::from_iter(in_trait.iter().map(declare)));
            text += &braces(&format!("pub trait {}: Sized", class.trait_name(index)), &items);
            let methods = String::from_iter(in_trait.iter().map(|&it| self.real_method(it)));
            text +=
                &braces(&self.header(index, Block::Trait), &format!("type Out = i8;\n{methods}"));
        }
        class.in_block(Block::First, &text) + "\n"
    }

    /// `impl<$T: From<u8>> Bare<$T>`
    pub fn header(&self, index: usize, block: Block) -> String {
        if block == Block::Fixed {
            return format!("impl {}", self.class.bare_type(index).replace("'static", "'_"));
        }
        let ty = &self.class.types[index];
        let [parameters, bounds] = ty.generics.declared(block);
        let of_trait = format!("{} for ", self.class.trait_name(index));
        let of_trait = text_if(block == Block::Trait, &of_trait);
        format!("impl{parameters} {of_trait}{}{}{bounds}", ty.name, ty.generics.arguments())
    }

    pub fn signature(&self, method: &Method, receiver: Receiver) -> String {
        let receiver = match receiver {
            Receiver::Ref => "&self",
            Receiver::Mut => "&mut self",
            Receiver::Value => "self",
        };
        let [generics, bounds] = method.argument.map_or(["", ""], |(_, it)| it.generics);
        let parameter = method.argument.map(|(name, it)| format!(", {name}: {}", it.declared));
        let success =
            method.success_type(|it| self.class.declared_type(method, it), |it| it.declared);
        let result = match method.failure {
            Some(failure) => format!(" -> {}", failure.declared.replace("$S", &success)),
            None if success == "()" => String::new(),
            None => format!(" -> {success}"),
        };
        format!(
            "{}{}fn {}{generics}({receiver}, way: u8{}){result}{bounds}",
            text_if(method.block != Block::Trait, method.visibility),
            text_if(method.is_async, "async "),
            method.name,
            parameter.unwrap_or_default(),
        )
    }

    fn real_method(&self, index: usize) -> String {
        let class = self.class;
        let method = &class.methods[index];
        let mut rows = Vec::new();
        for (state, offer) in class.offers().filter(|(_, offer)| offer.method == index) {
            let targets = (0..method.ways()).map(|way| class.after(state, offer, way));
            let name = |target: Target| target.state().map_or("end", |it| &class.states[it].name);
            let row = Vec::from_iter([Target::State(state)].into_iter().chain(targets).map(name));
            rows.push(format!("&{row:?}"));
        }
        let argument = method.argument.map_or("()", |(name, _)| name);
        let mut body = text_if(method.is_async, "Pause(true).await;\n").to_owned();
        body += &format!(
            "let _n = self.record.call({:?}, way, &{argument}, &[{}]);\n",
            method.name,
            rows.join(", ")
        );
        let last = method.ways() - 1;
        if last == 0 {
            body += &self.result(method, 0);
        } else {
            let arms = (0..last).map(|way| format!("{way} => {}, ", self.result(method, way)));
            body += &format!(
                "match way {{ {}_ => {} }}",
                String::from_iter(arms),
                self.result(method, last)
            );
        }
        let receiver =
            if method.route == Route::Narrowed { Receiver::Ref } else { method.receiver };
        let has_mark = class.spelling == Spelling::Attribute || method.mark == Mark::CfgOff;
        let head = text_if(has_mark, method.mark.attribute()).to_owned()
            + &self.signature(method, receiver);
        braces(&head, &body.replace("$x", argument))
    }

    fn result(&self, method: &Method, way: usize) -> String {
        if let Some(failure) = method.failure.filter(|_| method.fails_on(way)) {
            let reason = failure.reason.map_or("", |[_, made]| made);
            let error = if failure.gives_back() { &failure.pair("self", reason) } else { reason };
            return format!("Err({error})");
        }
        let held = |index: usize| format!("{}::holding(self.record)", self.class.types[index].name);
        let success =
            method.side(way, &method.contents(way, held, |_, value| value.made.to_owned()));
        if method.failure.is_some() { format!("Ok({success})") } else { success }
    }

    fn constructor(&self, constructor: &Constructor) -> String {
        let value =
            format!("Self::holding(Record::new({:?}))", self.class.states[constructor.state].name);
        let result = match constructor.kind {
            ConstructorKind::Plain | ConstructorKind::Adopts => value,
            ConstructorKind::Result => {
                format!("if way == 0 {{ Ok({value}) }} else {{ Err(Oops(way)) }}")
            }
            ConstructorKind::Option => format!("if way == 0 {{ Some({value}) }} else {{ None }}"),
        };
        braces(&constructor.signature(), &format!("saw(&({:?}, way));\n{result}", constructor.name))
    }
}

impl<'a> Writer<'a> {
    pub fn constructors_of(&self, index: usize) -> impl Iterator<Item = &'a Constructor> + use<'a> {
        let class = self.class;
        class.constructors.iter().filter(move |it| class.states[it.state].holds == index)
    }
}

impl Constructor {
    /// The result, where `made` is the type that it makes.
    pub fn result(&self, made: &str) -> String {
        match self.kind {
            ConstructorKind::Plain | ConstructorKind::Adopts => made.to_owned(),
            ConstructorKind::Result => format!("Result<{made}, Oops>"),
            ConstructorKind::Option => format!("Option<{made}>"),
        }
    }

    pub fn signature(&self) -> String {
        let parameter =
            if self.kind == ConstructorKind::Adopts { "value: Self" } else { "way: u8" };
        format!(
            "{}fn {}({parameter}) -> {}",
            text_if(self.is_async, "async "),
            self.name,
            self.result("Self")
        )
    }
}

impl Mark {
    pub fn attribute(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Doc => "/// Does something.\n",
            Self::TrackCaller => "#[track_caller]\n",
            Self::MustUse => "#[must_use]\n",
            Self::Deprecated => "#[deprecated]\n",
            Self::CfgOn => "#[cfg(all())]\n",
            Self::CfgOff => "#[cfg(any())]\n",
        }
    }
}
