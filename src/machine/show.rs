//! Values, places and calls as traces and violations word them.

use mool_front::program::{MethodId, StateId};

use super::code::{LocalName, Place};
use super::config::{Frame, ObjectId, Value};
use super::step::Turn;

const SHOWN_CHARACTERS: usize = 40;

impl Turn<'_> {
    pub fn show(&self, value: &Value) -> String {
        match value {
            Value::Gone => "gone".to_owned(),
            Value::Null => "null".to_owned(),
            Value::Unit => "unit".to_owned(),
            Value::Int(number) => number.to_string(),
            Value::Bool(truth) => truth.to_string(),
            Value::String(text) => match text.char_indices().nth(SHOWN_CHARACTERS) {
                Some((cut, _)) => format!("{:?}…", &text[..cut]),
                None => format!("{text:?}"),
            },
            Value::Label(value) => {
                let declared = &self.machine.program[value.id];
                let label = &declared.labels[value.label];
                let payload =
                    label.values.first().map(|_| format!("({})", self.show(&value.payload)));
                format!("{}.{}{}", declared.name.text, label.name.text, payload.unwrap_or_default())
            }
            Value::Object(object) => self.show_object(*object),
        }
    }

    /// `File#2[Open]`
    pub fn show_object(&self, object: ObjectId) -> String {
        format!("{}#{}{}", self.class_name(object), object.0, self.state_suffix(object))
    }

    /// `File[Open]`
    pub fn show_type(&self, object: ObjectId) -> String {
        format!("{}{}", self.class_name(object), self.state_suffix(object))
    }

    pub fn show_place(&self, place: Place) -> String {
        format!("{} = {}", self.name(place), self.show(self.held(place)))
    }

    pub fn show_call(&self, frame: Frame, method: MethodId, arguments: &[Value]) -> String {
        let this = frame.shared.or(frame.private).map(|this| self.show_object(this));
        let arguments: Vec<_> = arguments.iter().map(|argument| self.show(argument)).collect();
        let method = &self.machine.program[method].name.text;
        format!("{}.{method}({})", this.unwrap_or_default(), arguments.join(", "))
    }

    /// `change` is an object that has moved on, with the state that it left.
    pub fn show_return(
        &self,
        method: MethodId,
        result: &Value,
        change: Option<(ObjectId, Option<StateId>)>,
    ) -> String {
        let program = self.machine.program;
        let mut text = format!("{} → {}", program[method].name.text, self.show(result));
        if let Some((this, Some(before))) = change
            && let Some(after) = self.heap[this].state
        {
            let (before, after) = (program.state_name(before), program.state_name(after));
            text += &format!("; {}#{}: {before} ⇒ {after}", self.class_name(this), this.0);
        }
        text
    }

    pub fn name(&self, place: Place) -> &str {
        let program = self.machine.program;
        let name = match place {
            Place::Local { name: LocalName(method, local), .. } => {
                program[method].body().map(|body| &body.locals[local as usize].name)
            }
            Place::Field(field) => {
                let this = self.thread.frame.shared.or(self.thread.frame.private);
                this.map(|this| &program[self.heap[this].class].fields[field.index()].name)
            }
        };
        name.map_or("", |name| &name.text)
    }

    fn class_name(&self, object: ObjectId) -> &str {
        &self.machine.program[self.heap[object].class].name.text
    }

    fn state_suffix(&self, object: ObjectId) -> String {
        let program = self.machine.program;
        match self.heap[object].state {
            Some(state) if program[self.heap[object].class].usage.is_some() => {
                format!("[{}]", program.state_name(state))
            }
            _ => String::new(),
        }
    }
}
