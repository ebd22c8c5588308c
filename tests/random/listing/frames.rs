//! The tests and jumps around an operation.
//!
//! `$DO` is the operation as a statement, and `$ASK` as a condition. `$THERE` and `$GONE` test `x`
//! for `null` if it may be that, and otherwise test the input `n`. `$SHOW` only looks at `x`, and
//! `$CHANGE` changes it.

pub const FRAMES: &[&str] = &[
    "$DO",
    r#"if ($GONE) println("none"); else { $SHOW $DO $DO }"#,
    "for (int i = 0; i < 2; i++) { if ($GONE) continue; $DO if (n == 2) break; }",
    r#"try { if ($THERE) { $DO if (n == 2) throw "up"; } } catch (string e) { println(e); }"#,
    "try { if (n == 2) return; } finally { if ($THERE) { $DO } }",
    r#"if ($THERE && $ASK) { $SHOW } else println("no");"#,
    "int i = 0; while ($THERE && $ASK && i < 2) i++;",
    // From here on, see `FIRST_FOR_NULL`.
    "if (x != null) { $DO }",
    "if (x == null) return; $DO",
    "if (x != null) { $CHANGE $DO $SHOW $CHANGE }",
    "if (x != null) { for (int i = 0; i < 2; i++) { $DO } }",
    r#"if (x == null || $ASK) println("yes"); else { $DO }"#,
];

/// The frames from this one on differ from earlier ones only in what a test for `null` leaves
/// known, so they are only for a place that may be `null`.
pub const FIRST_FOR_NULL: usize = 7;
