//! Names: dull ones, and ones that Rust reserves, defines, or would confuse with each other.

use crate::dice::Dice;

/// The names of a row collide once their case is converted, or are just related.
const AWKWARD: &[&str] = &[
    "self Self self_ _self crate super Super Crate _ __ _0",
    "type Type match Match fn loop Loop mut ref move impl trait mod use pub let in as for dyn",
    "async await gen Gen box Box yield macro static const struct unsafe union final abstract do",
    "Option option Some some None none Result result Ok ok Err err",
    "String String_ Vec Arc Mutex Clone Copy Send Sync Drop Debug Default From Into Sized Display Fn",
    "clone drop from into default fmt eq to_owned to_string toString as_ref borrow into_ take lock",
    "std Std core Core alloc mool Mool externs Externs i64 I64 str Str u8 usize format vec panic",
    "Choice choice True False Never S T E Shared Inner Fields State state End Start CanClose",
    "getX get_x GetX get_X getx GET_X get__x _getX getX_ get_x_ get_x_2 getX2",
    "HTTPServer HttpServer http_server httpServer Http_Server",
    "New new_ New_ main main_ MAIN This this_ value next error guard inner tmp v e f _1 x1 X1 x_1",
    "List Map Any any BTreeMap finally size add len push iter",
    "ação Ação größe GRÖSSE ß İ ı 名前 Σας σας",
];

/// They are special in a usage, so that no state can have them.
const USAGE_WORDS: &str = "end lin un rec where";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Class,
    Enum,
    Label,
    State,
    Method,
    Function,
    Field,
    Local,
}

pub fn fresh(dice: &mut Dice, kind: Kind, is_taken: impl Fn(&str) -> bool) -> String {
    if dice.uses.awkward_names && dice.chance(75) {
        let rows = AWKWARD.iter().copied().chain((kind != Kind::State).then_some(USAGE_WORDS));
        let crowded = rows.clone().filter(|row| row.split(' ').any(&is_taken));
        let row = if dice.chance(50) { dice.pick(crowded) } else { None }.or(dice.pick(rows));
        let is_free = |name: &&str| !is_taken(name) && (kind, *name) != (Kind::Label, "_");
        if let Some(name) = dice.pick(row.unwrap_or_default().split(' ').filter(is_free)) {
            return name.to_owned();
        }
    }
    let stem = match kind {
        Kind::Class => "C",
        Kind::Enum => "E",
        Kind::Label => "L",
        Kind::State => "S",
        Kind::Method => "m",
        Kind::Function => "g",
        Kind::Field => "f",
        Kind::Local => "x",
    };
    let mut numbered = (0..).map(|number| format!("{stem}{number}"));
    numbered.find(|name| !is_taken(name)).unwrap_or_default()
}
