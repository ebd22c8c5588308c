//! Writes each walk twice, for the class and for the bare type, and a `main` that compares them.

use super::class::ADAPTER_EVENT;
use super::results::{bare_pattern, value_name};
use super::spell::wait_for;
use super::{Writer, braces, mool, text_if};
use crate::model::{
    Constructor, ConstructorKind, Method, Offer, OfferKind, Receiver, Route, Target,
};
use crate::walks::{Ending, Step, Walk};

/// Every result is bound by `let … else`, whether or not it has another way.
const LINTS: &str = "#[allow(irrefutable_let_patterns, unused_mut, deprecated)]\n";

/// The statements of one walk.
#[derive(Default)]
struct Twins {
    on_class: String,
    on_bare: String,
}

impl Writer<'_> {
    pub fn callers(&mut self, walks: &[Walk]) -> String {
        let mut functions = String::new();
        let mut main = String::new();
        for (number, walk) in walks.iter().enumerate() {
            let mut twins = Twins::default();
            self.construct(&self.class.constructors[walk.constructor], &mut twins);
            for &(state, step) in &walk.steps {
                self.step(state, step, &mut twins);
            }
            let report =
                walk.ending.and_then(|(state, ending)| self.end(state, ending, &mut twins));
            functions += &braces(&format!("fn on_class_{number}()"), &twins.on_class);
            functions += &braces(&format!("fn on_bare_{number}()"), &twins.on_bare);
            main += &format!(
                "compare(on_class_{number}, on_bare_{number}, &{:?});\n",
                report.as_slice()
            );
            if mool::can_take(self.class, walk) {
                main += &format!(
                    "compare_mool(|| Caller::new().walk{number}().unwrap(), on_bare_{number});\n"
                );
            }
        }
        let items = format!("use super::*;\n\n{functions}{}", braces("pub fn main()", &main));
        braces(&format!("#[cfg(not(wrong))]\n{LINTS}pub mod walks"), &items)
    }

    fn construct(&mut self, constructor: &Constructor, twins: &mut Twins) {
        self.note_constructor(constructor);
        let class = self.class;
        let state = &class.states[constructor.state];
        let bare = class.types[state.holds].name;
        let adopted = format!("{bare}::holding(Record::new({:?}))", state.name);
        let statements = |owner: &str, made: String| {
            let result = constructor.result(&made);
            let call = |argument: &str| {
                wait_for(constructor.is_async, format!("{owner}::{}({argument})", constructor.name))
            };
            let bind = |pattern: &str, argument: &str| bind(pattern, &result, &call(argument));
            match constructor.kind {
                ConstructorKind::Plain => bind("o", "0"),
                ConstructorKind::Adopts => bind("o", &adopted),
                ConstructorKind::Result => bind("Err(Oops(1))", "1") + &bind("Ok(o)", "0"),
                ConstructorKind::Option => bind("None", "1") + &bind("Some(o)", "0"),
            }
        };
        twins.on_class += &statements(class.name, class.object_type(constructor.state));
        twins.on_bare += &statements(bare, class.bare_type(state.holds));
    }

    fn step(&mut self, state: usize, step: Step, twins: &mut Twins) {
        let class = self.class;
        match step {
            Step::Call { offer, way } => self.call(state, offer, way, twins),
            Step::Convert(supertype) => {
                self.note("goes on as a supertype");
                twins.on_class += &format!("let o: {} = o.into();\n", class.object_type(supertype));
            }
            Step::ThroughAny => {
                self.note("goes through `Any`");
                // A later Rust type has the parameters of the first, or none.
                let first =
                    class.held_types().first().map(|&it| class.types[it].generics.concrete());
                let any = format!("{}::Any{}", class.module, first.unwrap_or_default());
                let variant = format!("{}::Any::{}(o)", class.module, class.states[state].name);
                twins.on_class += &bind(&variant, &any, "o.into()");
            }
            Step::Alias => {
                self.note("goes on with an alias");
                twins.on_class += "let o = { let first = o; first.clone() };\n";
            }
        }
    }

    fn call(&mut self, state: usize, offer: &Offer, way: usize, twins: &mut Twins) {
        self.note_call(state, offer, way);
        let method = &self.class.methods[offer.method];
        let call = method.finished_call(way);
        let seen = seen(method, way);
        let make_mutable = text_if(method.receiver == Receiver::Mut, "let mut o = o;\n");

        twins.on_class += text_if(offer.kind == OfferKind::Stays, make_mutable);
        twins.on_class += &bind(&self.class_pattern(offer, way), &self.class_result(offer), &call);
        twins.on_class += &seen;

        twins.on_bare += make_mutable;
        twins.on_bare += &adapter_event(method);
        twins.on_bare += &bind(&bare_pattern(method, way), &self.bare_result(method), &call);
        if self.class.after(state, offer, way) == Target::End && method.receiver != Receiver::Value
        {
            twins.on_bare += "drop(o);\n";
        }
        twins.on_bare += &seen;
    }

    /// Gives what the guard must report.
    fn end(&mut self, state: usize, ending: Ending, twins: &mut Twins) -> Option<String> {
        let class = self.class;
        let state = &class.states[state];
        let (statement, is_guarded) = match ending {
            Ending::Drop => ("drop(o);\n".to_owned(), true),
            Ending::Abandon => ("mool::abandon(o);\n".to_owned(), false),
            Ending::Cancel { offer, has_started: false } => {
                (format!("drop({});\n", class.methods[offer.method].call(0)), true)
            }
            Ending::Cancel { offer, has_started: true } => {
                twins.on_bare += &adapter_event(&class.methods[offer.method]);
                (format!("start_and_cancel({});\n", class.methods[offer.method].call(0)), false)
            }
        };
        self.note_ending(state, ending);
        // The last event shows that the value was dropped at once.
        twins.on_class += &format!("{statement}saw(&\"gone\");\n");
        twins.on_bare += "drop(o);\nsaw(&\"gone\");\n";
        (is_guarded && state.must_finish()).then(|| format!("{}[{}]", class.name, state.name))
    }
}

fn bind(pattern: &str, ty: &str, value: &str) -> String {
    format!("let {pattern}: {ty} = {value} else {{ astray() }};\n")
}

fn adapter_event(method: &Method) -> String {
    if method.route == Route::Adapter { format!("{ADAPTER_EVENT}\n") } else { String::new() }
}

/// Notes each value that a call has given.
fn seen(method: &Method, way: usize) -> String {
    match method.failure {
        Some(failure) if method.fails_on(way) => {
            text_if(failure.reason.is_some(), "saw(&reason.to_string());\n").to_owned()
        }
        _ => (0..method.sides[way].values.len())
            .map(|place| format!("saw(&{});\n", value_name(place)))
            .collect(),
    }
}
