//! The groups of combinations, and their Mool text.

use super::frames::{FIRST_FOR_NULL, FRAMES};
use super::places::{CALL_LOCAL, Declared, PLACES, Place, Takes};
use super::types::{
    FOR_ANY_TYPE, FOR_LINEAR_TYPES, LINEAR_TOOLS, Operation, Ownership, TOOLS, TYPES, Type,
    USUAL_WORDS,
};

/// Each method runs with the inputs from 0 up to this: for `null`, and for each state.
const INPUTS: usize = 3;

/// Whether a place may be `null`, and whether it may be in either of two states.
const HOLDINGS: [(bool, bool); 4] = [(false, false), (false, true), (true, false), (true, true)];

#[derive(Clone)]
pub struct Group {
    /// Its class is `Case` with this number.
    pub number: usize,
    pub ty: &'static Type,
    place: &'static Place,
    may_be_null: bool,
    has_two_states: bool,
    operation: Operation,
    /// Positions in [`FRAMES`].
    pub frames: Vec<usize>,
}

/// Those of one type stand together.
pub fn all() -> Vec<Group> {
    let mut groups = Vec::new();
    for ty in TYPES {
        let mut operations = [FOR_ANY_TYPE, ty.operations].concat();
        if ty.ownership != Ownership::Copied {
            operations.extend(FOR_LINEAR_TYPES);
        }
        for place in PLACES {
            for (may_be_null, has_two_states) in HOLDINGS {
                for &operation in &operations {
                    let number = groups.len();
                    let frames = frames_for(operation, may_be_null);
                    let group =
                        Group { number, ty, place, may_be_null, has_two_states, operation, frames };
                    if group.can_be_written() {
                        groups.push(group);
                    }
                }
            }
        }
    }
    groups
}

fn frames_for(operation: Operation, may_be_null: bool) -> Vec<usize> {
    let count = if may_be_null { FRAMES.len() } else { FIRST_FOR_NULL };
    let is_condition = matches!(operation, Operation::Condition(_));
    (0..count).filter(|&frame| is_condition || !FRAMES[frame].contains("$ASK")).collect()
}

impl Group {
    fn can_be_written(&self) -> bool {
        let Self { ty, place, .. } = self;
        let has_the_type = match place.takes {
            Takes::Any => true,
            Takes::Linear => ty.ownership != Ownership::Copied,
            Takes::Copied => ty.ownership == Ownership::Copied,
            Takes::Object => ty.has_states,
        };
        let is_linear_field = place.offer.is_some_and(|offer| offer != CALL_LOCAL);
        has_the_type
            && (!self.may_be_null || place.declared != Declared::Exactly)
            && (!self.has_two_states || ty.has_states && place.declared == Declared::Freely)
            && (!matches!(self.operation, Operation::OnField(..)) || place.is_field)
            && (!ty.is_on_cycle || is_linear_field)
    }

    /// The rows of the tables that it is made of.
    pub fn parts(&self) -> Vec<String> {
        let (Operation::Statement(operation)
        | Operation::Condition(operation)
        | Operation::OnField(operation, _)) = self.operation;
        let mut parts = vec![
            format!("`{operation}` on {}", self.ty.name),
            format!("{} in {}", self.ty.name, self.place.name),
        ];
        parts.extend(self.frames.iter().map(|&frame| FRAMES[frame].to_owned()));
        parts
    }

    /// What the type needs. All the groups of a type can share that, unless it is on a cycle.
    pub fn declarations(&self, with_externs: bool) -> String {
        let declarations = match self.ty.externs {
            Some(externs) if with_externs => externs.to_owned(),
            _ => self.ty.declarations.join("\n"),
        };
        self.spelt_out(&format!("{declarations}\n{TOOLS}\n"))
    }

    /// Its class. The lines of its methods come first, one for each frame.
    pub fn class(&self) -> String {
        let methods: Vec<String> = self.frames.iter().map(|&frame| self.method(frame)).collect();
        let methods = methods.join("\n");
        let class =
            format!("class $CASE {{ {} {methods}\n{} }}\n", self.usage(), self.place.members);
        self.spelt_out(&class)
    }

    fn usage(&self) -> String {
        let Some(offer) = self.place.offer else { return String::new() };
        let offers: Vec<String> = self.frames.iter().map(|&it| numbered(offer, it)).collect();
        let offers = offers.join(" + ");
        if offer == CALL_LOCAL {
            return format!("usage *{{{offers}}};");
        }
        let stop = if self.ty.is_on_cycle { "+ end" } else { "" };
        let done = if offer.contains("Done") { "Done = lin{finish; end}" } else { "" };
        format!(
            "usage lin{{$CASE; Start}} where Start = lin{{{offers} + finish; end {stop}}} {done};"
        )
    }

    fn method(&self, frame: usize) -> String {
        let body = FRAMES[frame];
        let (body, helper) = match self.operation {
            Operation::Statement(statement) => (body.replace("$DO", statement), ""),
            Operation::OnField(statement, helper) => (body.replace("$DO", statement), helper),
            Operation::Condition(condition) => {
                let statement = "if ($ASK) println(1); else println(0);";
                (body.replace("$DO", statement).replace("$ASK", condition), "")
            }
        };
        numbered(&format!("{} {helper}", self.place.method.replace("$BODY", &body)), frame)
    }

    /// A method of `Main` that calls the method of one frame, on a new object.
    pub fn caller(&self) -> String {
        let [before, arguments, after] = self.place.caller;
        let mut calls = String::new();
        for (position, frame) in self.frames.iter().enumerate() {
            if position + 1 < self.frames.len() {
                calls += &format!("if (frame == {frame}) c.m{frame}({arguments}); else ");
            } else {
                calls += &format!("c.m{frame}({arguments});");
            }
        }
        self.spelt_out(&format!(
            r#"void run{}(int frame, int n) {{ {before} {calls} {after} }}"#,
            self.number
        ))
    }

    /// The statement of `main` that runs the [caller](Self::caller).
    pub fn start(&self) -> String {
        let Self { number, frames, .. } = self;
        format!(
            r#"for (int frame : {frames:?}) for (int n = 0; n < {INPUTS}; n++) {{
                println("Case{number}.m" ++ frame ++ "(" ++ n ++ ")"); run{number}(frame, n); }}"#
        )
    }

    fn spelt_out(&self, template: &str) -> String {
        let Self { ty, number, .. } = self;
        let suffix = if ty.is_on_cycle { number.to_string() } else { String::new() };
        let case = format!("Case{number}");
        let pen = format!("Pen{suffix}");
        let tools = format!("Tools{suffix}");
        let fill = match (self.may_be_null, self.has_two_states) {
            (false, false) => "x = $NEW;",
            (false, true) => "x = $NEW; if (n > 1) x.flip();",
            (true, false) => "if (n > 0) x = $NEW;",
            (true, true) => "if (n > 0) { x = $NEW; if (n > 1) x.flip(); }",
        };
        let finish = format!("if (x != null) {{ {} }}", ty.finish);
        let own_words = [
            ("$MORE_TOOLS", if ty.ownership == Ownership::Copied { "" } else { LINEAR_TOOLS }),
            ("$FILL", fill),
            ("$FINISH", &finish),
            ("$SHOW", "println($LOOK);"),
            ("$THERE", if self.may_be_null { "x != null" } else { "n > 0" }),
            ("$GONE", if self.may_be_null { "x == null" } else { "n == 0" }),
            ("$MAYBE", if self.may_be_null { "?" } else { "" }),
            ("$LOOK", ty.look),
            ("$NEW", ty.new),
            ("$TYPE", ty.written),
            ("$TOOLS", &tools),
            ("$PEN", &pen),
            ("$CASE", &case),
        ];
        expanded(template, &[ty.words, USUAL_WORDS, &own_words].concat())
    }
}

fn numbered(template: &str, frame: usize) -> String {
    template.replace('#', &frame.to_string())
}

/// Replaces each `$WORD` by its first meaning among `words`, which may have such words too.
fn expanded(template: &str, words: &[(&str, &str)]) -> String {
    let mut text = String::new();
    let mut rest = template;
    while let Some(at) = rest.find('$') {
        text += &rest[..at];
        let found = words.iter().find(|(word, _)| rest[at..].starts_with(word));
        let (word, meaning) = found.unwrap_or_else(|| panic!("unknown word: {}", &rest[at..]));
        text += &expanded(meaning, words);
        rest = &rest[at + word.len()..];
    }
    text + rest
}
