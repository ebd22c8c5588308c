//! Values, places and calls as traces and violations word them.

use mool_front::program::{BuiltinUse, MethodId, StateId};

use super::code::{BuiltinReceiver, Place};
use super::config::Frame;
use super::step::Turn;
use super::value::{ObjectId, Value};

const SHOWN_CHARACTERS: usize = 40;
/// No further part of a label or a collection is shown once the text is this long.
const SHOWN_BYTES: usize = 60;

impl Turn<'_> {
    pub fn show(&self, value: &Value) -> String {
        let mut text = String::new();
        self.write_value(&mut text, value);
        text
    }

    fn write_value(&self, text: &mut String, value: &Value) {
        let write = |text: &mut String, value: &Value| self.write_value(text, value);
        match value {
            Value::Gone => *text += "gone",
            Value::Lent => *text += "lent",
            Value::Viewed(_, viewed) => write(text, viewed),
            Value::Null => *text += "null",
            Value::Unit => *text += "unit",
            Value::Int(number) => *text += &number.to_string(),
            Value::Bool(truth) => *text += &truth.to_string(),
            Value::String(string) => match string.char_indices().nth(SHOWN_CHARACTERS) {
                Some((cut, _)) => *text += &format!("{:?}…", &string[..cut]),
                None => *text += &format!("{string:?}"),
            },
            Value::Label(value) => {
                let declared = &self.machine.program[value.id];
                let label = &declared.labels[value.label];
                *text += &format!("{}.{}", declared.name.text, label.name.text);
                if !value.values.is_empty() {
                    write_parts(text, ['(', ')'], &value.values, write);
                }
            }
            Value::List(_, elements) => write_parts(text, ['[', ']'], elements.iter(), write),
            Value::Map(entries) => {
                write_parts(text, ['{', '}'], entries.iter(), |text, (key, value)| {
                    write(text, &key.to_value());
                    *text += ": ";
                    write(text, value);
                })
            }
            Value::Object(object) => *text += &self.show_object(*object),
        }
    }

    /// The type of a linear value, with an object's state.
    pub fn show_linear_type(&self, value: &Value) -> String {
        let program = self.machine.program;
        match value {
            Value::Object(object) => self.show_type(*object),
            Value::List(id, _) => program[*id].name.clone(),
            Value::Label(labelled) => program[labelled.id].name.text.to_string(),
            _ => self.show(value),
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

    pub fn show_builtin(
        &self,
        used: &BuiltinUse,
        receiver: BuiltinReceiver,
        arguments: &[Value],
    ) -> String {
        let receiver = match receiver {
            BuiltinReceiver::Place(place) => format!("{}.", self.name(place)),
            BuiltinReceiver::Temporary => format!("{}.", self.show(self.thread.top())),
            BuiltinReceiver::Absent => String::new(),
        };
        let arguments: Vec<_> = arguments.iter().map(|argument| self.show(argument)).collect();
        format!("{receiver}{}({})", used.name, arguments.join(", "))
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
            let before = program.state_name(before);
            let after = program.state_name(after);
            text += &format!("; {}#{}: {before} ⇒ {after}", self.class_name(this), this.0);
        }
        text
    }

    pub fn name(&self, place: Place) -> &str {
        let program = self.machine.program;
        let name = match place {
            Place::Local { .. } => self.declaration(place).map(|local| &local.name),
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

fn write_parts<T>(
    text: &mut String,
    [open, close]: [char; 2],
    parts: impl IntoIterator<Item = T>,
    write: impl Fn(&mut String, T),
) {
    text.push(open);
    for (position, part) in parts.into_iter().enumerate() {
        if position > 0 {
            *text += ", ";
        }
        if text.len() > SHOWN_BYTES {
            text.push('…');
            break;
        }
        write(text, part);
    }
    text.push(close);
}
