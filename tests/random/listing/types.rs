//! The types, and the operations on a place `x` of each.
//!
//! `$TYPE` is the type, `$NEW` a value of it, and `$LOOK` an `int` that only looks at `x`. The class
//! `$TOOLS` has a method for each way of passing the type.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ownership {
    Copied,
    MayStop,
    MustFinish,
}

pub struct Type {
    pub name: &'static str,
    pub written: &'static str,
    pub ownership: Ownership,
    /// It is a class with the usage of [`PEN`], so `flip` takes it to a second state.
    pub has_states: bool,
    /// What the program must declare for it, beside `$TOOLS`.
    pub declarations: &'static [&'static str],
    /// Replacements in the declarations.
    pub words: &'static [(&'static str, &'static str)],
    /// Declarations that are compiled in their place. The machine cannot run these.
    pub externs: Option<&'static str>,
    /// It can hold the class that holds it, so each such class needs a copy of it.
    pub is_on_cycle: bool,
    pub new: &'static str,
    pub look: &'static str,
    /// Prints `x`, and finishes it.
    pub finish: &'static str,
    pub operations: &'static [Operation],
}

#[derive(Clone, Copy)]
pub enum Operation {
    Statement(&'static str),
    Condition(&'static str),
    /// A statement, and the method that it self-calls, which mentions the field `x`.
    OnField(&'static str, &'static str),
}

use Operation::{Condition, OnField, Statement};

pub const FOR_ANY_TYPE: &[Operation] = &[
    Condition("$LOOK > 1"),
    Statement("$END x = $NEW;"),
    Statement("$END x = null;"),
    Statement("{ $TYPE y = x; x = y; }"),
    Statement("new $TOOLS().take(x);"),
    Statement("new $TOOLS().change(x);"),
];

pub const FOR_LINEAR_TYPES: &[Operation] = &[
    Condition("new $TOOLS().both(x, x) > 2"),
    OnField("println(with#(x));", "int with#(&$TYPE y) { new $TOOLS().both(x, y) + $LOOK; }"),
];

pub const TOOLS: &str = "class $TOOLS {
    void take($TYPE x) { $FINISH }
    void change(&mut $TYPE x) { $CHANGE }
    $MORE_TOOLS
}";

pub const LINEAR_TOOLS: &str =
    "int one(&$TYPE x) { $LOOK; } int both(&$TYPE x, &$TYPE y) { one(x) + one(y); }";

const USAGE: &str = "usage lin{$PEN; Capped} where
    Capped = lin{flip; $FLIPPED + tick; Capped + test; <Capped + Ready> + close; end $STOP}
    Ready = lin{flip; Capped + tick; Ready + test; <Ready + Capped> + close; end $STOP}
    * = lin{&ink + &mut shake + &mut press + &mut fill $OFFERS};";

const PEN: &str = r#"class $PEN {
    $USAGE
    int count;
    $PEN() { count = 1; }
    int ink() { count; }
    bool shake() { count++; count % 3 != 0; }
    void press() throws string { count += 2; if (count % 2 == 0) throw "dry"; }
    void fill(int more) { count += more; }
    void flip() { count += 10; }
    void tick() { count += 100; }
    bool test() { count += 3; count % 2 == 0; }
    void close() { println("closed " ++ count); }
    $MEMBERS
}"#;

const EXTERN_PEN: &str = r#"import "native.rs";
extern class $PEN = "native::Pen" {
    $USAGE
    $PEN(); int ink(); bool shake(); void press() throws string; void fill(int more);
    void flip(); void tick(); bool test(); void close();
}"#;

/// Does what [`PEN`] does.
pub const NATIVE: &str = r#"pub struct Pen(i64);

impl Pen {
    pub fn new() -> Self { Self(1) }
    pub fn ink(&self) -> i64 { self.0 }
    pub fn shake(&mut self) -> bool { self.0 += 1; self.0 % 3 != 0 }
    pub fn press(&mut self) -> Result<(), &'static str> {
        self.0 += 2;
        if self.0 % 2 == 0 { Err("dry") } else { Ok(()) }
    }
    pub fn fill(&mut self, more: i64) { self.0 += more }
    pub fn flip(&mut self) { self.0 += 10 }
    pub fn tick(&mut self) { self.0 += 100 }
    pub fn test(&mut self) -> bool { self.0 += 3; self.0 % 2 == 0 }
    pub fn close(self) { println!("closed {}", self.0) }
}
"#;

/// What a word stands for, unless the type's own `words` say otherwise.
pub const USUAL_WORDS: &[(&str, &str)] = &[
    ("$USAGE", USAGE),
    ("$FLIPPED", "Ready"),
    ("$STOP", "+ end"),
    ("$OFFERS", ""),
    ("$MEMBERS", ""),
    // What must come before `x` is overwritten.
    ("$END", ""),
    ("$CHANGE", "x = $NEW;"),
];

const ON_A_PEN: &[Operation] = &[
    Condition("x.shake()"),
    Statement("try { x.press(); } catch (string error) { println(error); }"),
    Statement("x.fill(x.ink());"),
    Statement("x.tick();"),
    Statement("x.flip();"),
    Condition("x.test()"),
];

const INT: Type = Type {
    name: "an int",
    written: "int",
    ownership: Ownership::Copied,
    has_states: false,
    declarations: &[],
    words: &[("$CHANGE", "x += 5;")],
    externs: None,
    is_on_cycle: false,
    new: "1",
    look: "x",
    finish: "println($LOOK);",
    operations: &[Statement("x += x;")],
};

const MAY_STOP: Type = Type {
    name: "an object that may stop",
    written: "$PEN",
    ownership: Ownership::MayStop,
    has_states: true,
    declarations: &[PEN],
    words: &[("$CHANGE", "x.shake();")],
    new: "new $PEN()",
    look: "x.ink()",
    operations: ON_A_PEN,
    ..INT
};

pub const TYPES: &[Type] = &[
    INT,
    Type {
        name: "a string",
        written: "string",
        words: &[("$CHANGE", r#"x = x ++ "!";"#)],
        new: r#""a""#,
        look: "x.length()",
        finish: "println(x);",
        operations: &[Statement(r#"x = x ++ "-" ++ x;"#), Condition(r#"x < "a-""#)],
        ..INT
    },
    Type {
        name: "a list that is copied",
        written: "List<int>",
        words: &[("$CHANGE", "x.add(7);")],
        new: "[1]",
        look: "x.size()",
        finish: r#"println(x.join(" "));"#,
        operations: &[
            Statement("x.add(x.size());"),
            Statement("for (int each : x) x.add(each);"),
            Statement("for (&mut int each : x) each++;"),
        ],
        ..INT
    },
    Type {
        name: "a shared object",
        written: "Bell",
        declarations: &["class Bell {
            int count; Bell() { count = 1; } int rung() { count; } bool ring() { count++; count < 4; }
        }"],
        words: &[],
        new: "new Bell()",
        look: "x.rung()",
        operations: &[Condition("x.ring()")],
        ..INT
    },
    MAY_STOP,
    Type {
        name: "an object that must finish",
        ownership: Ownership::MustFinish,
        words: &[("$CHANGE", "x.shake();"), ("$STOP", ""), ("$END", "x.close();")],
        finish: "x.close();",
        operations: &[Condition("x.shake()"), Condition("x.test()")],
        ..MAY_STOP
    },
    Type {
        name: "an object that may have become shared",
        words: &[
            ("$CHANGE", "x.shake();"),
            ("$FLIPPED", "*{flip + tick + ink + shake + press + fill}"),
        ],
        operations: &[Condition("x.shake()"), Statement("x.tick();")],
        ..MAY_STOP
    },
    Type {
        name: "an object on a cycle, which is boxed",
        words: &[
            ("$CHANGE", "x.shake();"),
            ("$OFFERS", "+ &mut keep"),
            ("$MEMBERS", "$CASE owner; void keep($CASE held) { owner = held; }"),
        ],
        is_on_cycle: true,
        operations: &[Condition("x.shake()"), Condition("x.test()")],
        ..MAY_STOP
    },
    Type {
        name: "an extern object",
        externs: Some(EXTERN_PEN),
        operations: &[Condition("x.shake()"), Condition("x.test()")],
        ..MAY_STOP
    },
    Type {
        name: "a linear list",
        written: "List<$PEN>",
        has_states: false,
        words: &[("$CHANGE", "x.add(new $PEN());")],
        new: "[new $PEN(), new $PEN()]",
        look: "x.size()",
        finish: "for ($PEN left : x) left.close();",
        operations: &[
            Statement("if (!x.isEmpty()) x.pop().close();"),
            Statement("for (&mut $PEN each : x) each.shake();"),
            Statement(
                "x.reverse(); for (&$PEN a : x) for (&$PEN b : x) println(a.ink() + b.ink() + x.size());",
            ),
            Statement("for (&$PEN a : x) { while (x.size() > 9) {} println(new $TOOLS().one(x)); }"),
            OnField(
                "for (&$PEN a : x) println(a.ink() + sum#());",
                "int sum#() { int sum = 0; for (&$PEN b : x) sum += b.ink(); sum; }",
            ),
        ],
        ..MAY_STOP
    },
    Type {
        name: "a linear enum",
        written: "Slot",
        has_states: false,
        declarations: &[PEN, "enum Slot { Full($PEN), Free }"],
        words: &[],
        new: "Slot.Full(new $PEN())",
        look: "2",
        finish: r#"switch (x) { case Full(left) -> left.close(); case Free -> println("free"); }"#,
        operations: &[Statement(
            "switch (x) { case Full(pen) -> { pen.shake(); x = Slot.Full(pen); } case Free -> x = $NEW; }",
        )],
        ..MAY_STOP
    },
];
