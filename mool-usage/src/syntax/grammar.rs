// auto-generated: "lalrpop 0.23.2"
// sha3: 0610239382ebd9daa5ea39093eafdf9a53ee73b080a1af9660df130c8b21f687
// features: 
use std::convert::Infallible;
use super::actions::{Actions, Definition, Unboxed, unboxed};
use super::ast::*;
use super::clause::Tree;
use super::token::{Kind, Token};
use crate::names::Name;
#[allow(unused_extern_crates)]
extern crate lalrpop_util as __lalrpop_util;
#[allow(unused_imports)]
use self::__lalrpop_util::state_machine as __state_machine;
#[allow(unused_extern_crates)]
extern crate alloc;

#[rustfmt::skip]
#[allow(explicit_outlives_requirements, non_snake_case, non_camel_case_types, unused_mut, unused_variables, unused_imports, unused_parens, clippy::needless_lifetimes, clippy::type_complexity, clippy::needless_return, clippy::too_many_arguments, clippy::match_single_binding, clippy::clone_on_copy, clippy::unit_arg)]
mod __parse__Clause {

use std::convert::Infallible;
use super::super::actions::{Actions, Definition, Unboxed, unboxed};
use super::super::ast::*;
use super::super::clause::Tree;
use super::super::token::{Kind, Token};
use crate::names::Name;
#[allow(unused_extern_crates)]
extern crate lalrpop_util as __lalrpop_util;
#[allow(unused_imports)]
use self::__lalrpop_util::state_machine as __state_machine;
#[allow(unused_extern_crates)]
extern crate alloc;
use super::__ToTriple;
#[allow(dead_code)]
pub(crate) enum __Symbol<>
 {
Variant0(Token),
Variant1(Option<Token>),
Variant2(Box<Branch>),
Variant3(alloc::vec::Vec<Box<Branch>>),
Variant4(Box<Name>),
Variant5(alloc::vec::Vec<Box<Name>>),
Variant6(Box<Side>),
Variant7(alloc::vec::Vec<Box<Side>>),
Variant8(Box<Usage>),
Variant9(Option<Box<Usage>>),
Variant10(alloc::vec::Vec<Box<Definition>>),
Variant11(Option<alloc::vec::Vec<Box<Definition>>>),
Variant12(Box<UsageClause>),
Variant13(Box<Definition>),
Variant14(Box<Next>),
Variant15(Vec<Unboxed<Box<Branch>>>),
Variant16(Option<Vec<Unboxed<Box<Branch>>>>),
Variant17(Vec<Unboxed<Box<Name>>>),
Variant18(Vec<Unboxed<Box<Side>>>),
}
const __ACTION: &[i8] = &[
// State 0
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 1
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,46,48,0,0,
// State 2
50,52,49,53,51,54,0,7,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 3
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,59,0,46,48,0,0,
// State 4
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 5
0,0,0,0,0,0,0,0,0,0,0,62,61,0,0,0,0,0,0,0,0,0,0,
// State 6
50,52,64,53,51,54,0,0,65,0,0,0,0,0,0,0,0,0,18,56,55,0,0,
// State 7
50,52,64,53,51,54,0,0,65,0,0,0,0,0,0,0,0,0,18,56,55,0,0,
// State 8
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 9
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 10
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,59,0,46,48,0,0,
// State 11
0,0,0,0,0,0,0,0,-58,0,0,0,0,0,0,0,22,0,0,0,0,0,0,
// State 12
0,0,0,0,0,0,0,0,65,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 13
3,43,41,0,42,44,0,0,0,23,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 14
0,0,0,0,0,0,0,0,-54,0,0,0,0,0,0,0,24,0,0,0,0,0,0,
// State 15
0,0,0,0,0,0,0,0,0,0,0,62,61,0,0,0,0,0,0,0,0,0,0,
// State 16
0,0,0,0,0,0,0,0,65,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 17
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,26,0,
// State 18
0,0,0,0,0,0,0,0,65,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 19
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 20
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 21
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 22
29,87,85,53,86,88,0,0,0,0,0,0,0,0,0,0,0,40,0,90,89,0,0,
// State 23
50,52,64,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,18,56,55,0,0,
// State 24
3,43,41,0,42,44,0,0,0,23,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 25
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 26
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 27
0,0,0,0,0,0,0,0,0,0,-60,0,0,32,0,0,0,0,0,0,0,0,0,
// State 28
50,52,49,53,51,54,0,7,0,0,0,0,-45,0,0,0,0,0,0,56,55,0,-45,
// State 29
50,52,64,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,18,56,55,0,0,
// State 30
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 31
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 32
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 33
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 34
3,43,41,0,42,44,0,0,0,0,0,0,0,0,0,0,0,40,0,46,45,0,0,
// State 35
50,52,49,53,51,54,0,0,0,0,0,0,0,0,0,0,0,0,0,56,55,0,0,
// State 36
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 37
0,0,0,-77,0,0,-77,0,-77,0,-77,0,0,-77,0,0,-77,-77,0,-77,-77,0,0,
// State 38
0,0,0,4,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 39
0,0,0,0,0,0,0,5,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 40
0,0,0,-74,0,0,-74,0,-74,0,-74,0,0,-74,0,0,-74,-74,0,-74,-74,0,0,
// State 41
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,-24,-24,0,0,
// State 42
0,0,0,0,0,0,0,8,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 43
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,-25,-25,0,0,
// State 44
0,0,0,-65,0,0,-65,0,-65,0,-65,0,0,-65,9,0,-65,-65,0,-65,-65,0,0,
// State 45
0,0,0,-64,0,0,-64,0,-64,0,-64,0,0,-64,-64,-64,-64,-64,0,-64,-64,0,0,
// State 46
0,0,0,0,0,0,0,0,0,0,0,0,0,0,10,0,0,0,0,0,0,0,0,
// State 47
0,0,0,0,0,0,0,0,0,0,0,0,0,0,-65,-65,0,0,0,0,0,0,0,
// State 48
0,0,0,0,0,0,0,0,-47,0,0,-47,-47,0,0,0,-47,0,0,0,0,0,-47,
// State 49
0,0,0,0,0,0,0,0,-45,0,0,-45,-45,0,0,0,-45,0,0,0,0,0,-45,
// State 50
0,0,0,0,0,0,0,0,-49,0,0,-49,-49,0,0,0,-49,0,0,0,0,0,-49,
// State 51
0,0,0,0,0,0,0,0,-46,0,0,-46,-46,0,0,0,-46,0,0,0,0,0,-46,
// State 52
0,0,0,0,0,0,0,0,-48,0,0,-48,-48,0,0,0,-48,0,0,0,0,0,-48,
// State 53
0,0,0,0,0,0,0,0,-50,0,0,-50,-50,0,0,0,-50,0,0,0,0,0,-50,
// State 54
0,0,0,0,0,0,0,0,-44,0,0,-44,-44,0,0,0,-44,0,0,0,0,0,-44,
// State 55
0,0,0,0,0,0,0,0,-43,0,0,-43,-43,0,0,0,-43,0,0,0,0,0,-43,
// State 56
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,-38,0,-38,-38,0,0,
// State 57
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,20,0,0,0,0,0,0,0,
// State 58
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,21,0,0,0,0,0,0,0,
// State 59
0,0,0,0,0,0,0,0,-40,0,0,0,0,0,0,0,-40,0,0,0,0,0,0,
// State 60
-67,-67,-67,0,-67,-67,0,0,0,-67,0,0,0,0,0,0,0,-67,0,-67,-67,0,0,
// State 61
-66,-66,-66,0,-66,-66,0,0,0,-66,0,0,0,0,0,0,0,-66,0,-66,-66,0,0,
// State 62
0,0,0,-69,0,0,-69,0,-69,0,-69,0,0,-69,0,0,-69,-69,0,-69,-69,0,0,
// State 63
0,0,0,0,0,0,0,0,-30,0,0,-47,-47,0,0,0,-30,0,0,0,0,0,0,
// State 64
0,0,0,-33,0,0,-33,0,-33,0,-33,0,0,-33,0,0,-33,-33,0,-33,-33,0,0,
// State 65
0,0,0,-71,0,0,-71,0,-71,0,-71,0,0,-71,0,0,-71,-71,0,-71,-71,0,0,
// State 66
0,0,0,-76,0,0,-76,0,-76,0,-76,0,0,-76,0,0,-76,-76,0,-76,-76,0,0,
// State 67
0,0,0,-75,0,0,-75,0,-75,0,-75,0,0,-75,0,0,-75,-75,0,-75,-75,0,0,
// State 68
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,-39,0,-39,-39,0,0,
// State 69
0,0,0,0,0,0,0,0,-59,0,0,0,0,0,0,0,27,0,0,0,0,0,0,
// State 70
0,0,0,-73,0,0,-73,0,-73,0,-73,0,0,-73,0,0,-73,-73,0,-73,-73,0,0,
// State 71
0,0,0,-72,0,0,-72,0,-72,0,-72,0,0,-72,0,0,-72,-72,0,-72,-72,0,0,
// State 72
0,0,0,-51,0,0,-51,0,-51,0,-51,0,0,-51,0,0,-51,-51,0,-51,-51,0,0,
// State 73
0,0,0,0,0,0,0,0,-55,0,0,0,0,0,0,0,30,0,0,0,0,0,0,
// State 74
0,0,0,-68,0,0,-68,0,-68,0,-68,0,0,-68,0,0,-68,-68,0,-68,-68,0,0,
// State 75
0,0,0,0,0,0,0,0,-29,0,0,0,0,0,0,0,-29,0,0,0,0,0,0,
// State 76
0,0,0,-70,0,0,-70,0,-70,0,-70,0,0,-70,0,0,-70,-70,0,-70,-70,0,0,
// State 77
0,0,0,0,0,0,0,0,0,0,0,0,0,-80,0,0,0,-80,0,-80,-80,0,0,
// State 78
0,0,0,0,0,0,0,0,0,0,0,0,0,94,0,0,0,-35,0,-35,-35,0,0,
// State 79
0,0,0,0,0,0,0,0,0,0,0,0,0,95,0,0,0,-37,0,-37,-37,0,0,
// State 80
0,0,0,0,0,0,0,0,-11,0,0,0,0,0,0,0,-11,0,0,0,0,0,0,
// State 81
0,0,0,0,0,0,0,0,0,0,0,0,31,0,0,0,0,0,0,0,0,0,97,
// State 82
0,0,0,0,0,0,0,0,0,0,98,0,0,0,0,0,0,0,0,0,0,0,0,
// State 83
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,33,0,0,0,0,0,0,
// State 84
0,0,0,0,0,0,0,0,0,0,0,0,-47,0,0,0,-74,0,0,0,0,0,-47,
// State 85
0,0,0,0,0,0,0,0,0,0,0,0,-49,0,0,0,0,0,0,-24,-24,0,-49,
// State 86
0,0,0,0,0,0,0,8,0,0,0,0,-46,0,0,0,0,0,0,0,0,0,-46,
// State 87
0,0,0,0,0,0,0,0,0,0,0,0,-50,0,0,0,0,0,0,-25,-25,0,-50,
// State 88
0,0,0,0,0,0,0,0,0,0,0,0,-44,0,9,0,-65,0,0,0,0,0,-44,
// State 89
0,0,0,0,0,0,0,0,0,0,0,0,-43,0,0,0,-64,0,0,0,0,0,-43,
// State 90
0,0,0,0,0,0,0,0,-6,0,0,0,0,0,0,0,-6,0,0,0,0,0,0,
// State 91
0,0,0,0,0,0,34,0,-27,0,0,0,0,0,0,0,-27,0,0,0,0,0,0,
// State 92
0,0,0,0,0,0,0,0,-28,0,0,0,0,0,0,0,-28,0,0,0,0,0,0,
// State 93
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,-34,0,-34,-34,0,0,
// State 94
0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,-36,0,-36,-36,0,0,
// State 95
0,0,0,0,0,0,0,0,-12,0,0,0,0,0,0,0,-12,0,0,0,0,0,0,
// State 96
0,0,0,0,0,0,0,0,0,0,0,0,35,0,0,0,0,0,0,0,0,0,0,
// State 97
0,0,0,-53,0,0,-53,0,-53,0,-53,0,0,-53,0,0,-53,-53,0,-53,-53,0,0,
// State 98
0,0,0,0,0,0,0,0,0,0,-61,0,0,36,0,0,0,0,0,0,0,0,0,
// State 99
0,0,0,0,0,0,0,0,-7,0,0,0,0,0,0,0,-7,0,0,0,0,0,0,
// State 100
0,0,0,0,0,0,0,0,0,0,-63,0,0,-63,0,0,0,0,0,0,0,0,0,
// State 101
0,0,0,0,0,0,0,0,0,0,-16,0,0,-16,0,0,0,0,0,0,0,0,0,
// State 102
0,0,0,0,0,0,0,0,0,0,107,0,0,0,0,0,0,0,0,0,0,0,0,
// State 103
0,0,0,0,0,0,0,0,-26,0,0,0,0,0,0,0,-26,0,0,0,0,0,0,
// State 104
0,0,0,0,0,0,0,0,0,0,-62,0,0,-62,0,0,0,0,0,0,0,0,0,
// State 105
0,0,0,0,0,0,0,0,0,0,-17,0,0,-17,0,0,0,0,0,0,0,0,0,
// State 106
0,0,0,-52,0,0,-52,0,-52,0,-52,0,0,-52,0,0,-52,-52,0,-52,-52,0,0,
];
fn __action(state: i8, integer: usize) -> i8 {
__ACTION[(state as usize) * 23 + integer]
}
const __EOF_ACTION: &[i8] = &[
// State 0
0,
// State 1
0,
// State 2
0,
// State 3
0,
// State 4
0,
// State 5
0,
// State 6
0,
// State 7
0,
// State 8
0,
// State 9
0,
// State 10
-31,
// State 11
0,
// State 12
0,
// State 13
0,
// State 14
0,
// State 15
0,
// State 16
0,
// State 17
0,
// State 18
0,
// State 19
0,
// State 20
0,
// State 21
0,
// State 22
0,
// State 23
0,
// State 24
0,
// State 25
0,
// State 26
0,
// State 27
0,
// State 28
0,
// State 29
0,
// State 30
0,
// State 31
0,
// State 32
0,
// State 33
0,
// State 34
0,
// State 35
0,
// State 36
-81,
// State 37
-77,
// State 38
-32,
// State 39
0,
// State 40
-74,
// State 41
0,
// State 42
0,
// State 43
0,
// State 44
-65,
// State 45
-64,
// State 46
0,
// State 47
0,
// State 48
0,
// State 49
0,
// State 50
0,
// State 51
0,
// State 52
0,
// State 53
0,
// State 54
0,
// State 55
0,
// State 56
-38,
// State 57
0,
// State 58
0,
// State 59
0,
// State 60
0,
// State 61
0,
// State 62
-69,
// State 63
0,
// State 64
-33,
// State 65
-71,
// State 66
-76,
// State 67
-75,
// State 68
-39,
// State 69
0,
// State 70
-73,
// State 71
-72,
// State 72
-51,
// State 73
0,
// State 74
-68,
// State 75
0,
// State 76
-70,
// State 77
-80,
// State 78
-35,
// State 79
-37,
// State 80
0,
// State 81
0,
// State 82
0,
// State 83
0,
// State 84
0,
// State 85
0,
// State 86
0,
// State 87
0,
// State 88
0,
// State 89
0,
// State 90
0,
// State 91
0,
// State 92
0,
// State 93
-34,
// State 94
-36,
// State 95
0,
// State 96
0,
// State 97
-53,
// State 98
0,
// State 99
0,
// State 100
0,
// State 101
0,
// State 102
0,
// State 103
0,
// State 104
0,
// State 105
0,
// State 106
-52,
];
fn __goto(state: i8, nt: usize) -> i8 {
match nt {
3 => 73,
6 => 69,
9 => 98,
14 => 1,
15 => match state {
23 => 90,
29 => 99,
_ => 14,
},
16 => 36,
17 => match state {
7 => 65,
12 => 70,
16 => 74,
18 => 76,
_ => 62,
},
18 => match state {
10 => 68,
_ => 56,
},
19 => 10,
20 => match state {
21 => 80,
26 => 95,
_ => 11,
},
22 => match state {
2 | 28 => 5,
4 | 21 | 26 => 59,
17 => 75,
22 | 31 | 35 => 81,
25 => 92,
_ => 15,
},
23 => match state {
24 => 91,
_ => 71,
},
24 => match state {
7 => 18,
_ => 16,
},
26 => 12,
27 => 82,
28 => match state {
31 => 101,
35 => 105,
_ => 27,
},
29 => match state {
1 => 46,
3 | 10 => 57,
_ => 37,
},
30 => match state {
15 => 24,
_ => 13,
},
31 => match state {
0 => 38,
8 => 66,
9 => 67,
19..=20 => 77,
22 => 83,
30 => 100,
32 => 102,
33 => 103,
34 => 104,
_ => 72,
},
33 => match state {
20 => 79,
_ => 78,
},
_ => 0,
}
}
#[allow(clippy::needless_raw_string_hashes)]
const __TERMINAL: &[&str] = &[
r###""lin""###,
r###""un""###,
r###""end""###,
r###""where""###,
r###""rec""###,
r###""μ""###,
r###""throws""###,
r###""{""###,
r###""}""###,
r###""<""###,
r###"">""###,
r###"";""###,
r###"":""###,
r###"",""###,
r###"".""###,
r###""=""###,
r###""+""###,
r###""*""###,
r###""&""###,
r###"NAME"###,
r###"MU_NAME"###,
r###"MUT"###,
r###"VALUES"###,
];
fn __expected_tokens(__state: i8) -> alloc::vec::Vec<alloc::string::String> {
__TERMINAL.iter().enumerate().filter_map(|(index, terminal)| {
let next_state = __action(__state, index);
if next_state == 0 {
None
} else {
Some(alloc::string::ToString::to_string(terminal))
}
}).collect()
}
fn __expected_tokens_from_states<
    'a,
    '__1,
>(
__states: &[i8],
_: core::marker::PhantomData<(&'a ())>,
) -> alloc::vec::Vec<alloc::string::String>
where
    'a: '__1,
{
__TERMINAL.iter().enumerate().filter_map(|(index, terminal)| {
if __accepts(None, __states, Some(index), core::marker::PhantomData::<(&())>) {
Some(alloc::string::ToString::to_string(terminal))
} else {
None
}
}).collect()
}
struct __StateMachine<'a, '__1>
where 'a: '__1
{
b: &'__1 Tree<'a>,
__phantom: core::marker::PhantomData<(&'a ())>,
}
impl<'a, '__1> __state_machine::ParserDefinition for __StateMachine<'a, '__1>
where 'a: '__1
{
type Location = usize;
type Error = Infallible;
type Token = Token;
type TokenIndex = usize;
type Symbol = __Symbol<>;
type Success = Box<UsageClause>;
type StateIndex = i8;
type Action = i8;
type ReduceIndex = i8;
type NonterminalIndex = usize;

#[inline]
fn start_location(&self) -> Self::Location {
  Default::default()
}

#[inline]
fn start_state(&self) -> Self::StateIndex {
  0
}

#[inline]
fn token_to_index(&self, token: &Self::Token) -> Option<usize> {
__token_to_integer(token, core::marker::PhantomData::<(&())>)
}

#[inline]
fn action(&self, state: i8, integer: usize) -> i8 {
__action(state, integer)
}

#[inline]
fn error_action(&self, state: i8) -> i8 {
__action(state, 23 - 1)
}

#[inline]
fn eof_action(&self, state: i8) -> i8 {
__EOF_ACTION[state as usize]
}

#[inline]
fn goto(&self, state: i8, nt: usize) -> i8 {
__goto(state, nt)
}

fn token_to_symbol(&self, token_index: usize, token: Self::Token) -> Self::Symbol {
__token_to_symbol(token_index, token, core::marker::PhantomData::<(&())>)
}

fn expected_tokens(&self, state: i8) -> alloc::vec::Vec<alloc::string::String> {
__expected_tokens(state)
}

fn expected_tokens_from_states(&self, states: &[i8]) -> alloc::vec::Vec<alloc::string::String> {
__expected_tokens_from_states(states, core::marker::PhantomData::<(&())>)
}

#[inline]
fn uses_error_recovery(&self) -> bool {
false
}

#[inline]
fn error_recovery_symbol(
&self,
recovery: __state_machine::ErrorRecovery<Self>,
) -> Self::Symbol {
panic!("error recovery not enabled for this grammar")
}

fn reduce(
&mut self,
action: i8,
start_location: Option<&Self::Location>,
states: &mut alloc::vec::Vec<i8>,
symbols: &mut alloc::vec::Vec<__state_machine::SymbolTriple<Self>>,
) -> Option<__state_machine::ParseResult<Self>> {
__reduce(
self.b,
action,
start_location,
states,
symbols,
core::marker::PhantomData::<(&())>,
)
}

fn simulate_reduce(&self, action: i8) -> __state_machine::SimulatedReduce<Self> {
__simulate_reduce(action, core::marker::PhantomData::<(&())>)
}
}
fn __token_to_integer<
    'a,
>(
__token: &Token,
_: core::marker::PhantomData<(&'a ())>,
) -> Option<usize>
{
#[warn(unused_variables)]
match __token {
Token { kind: Kind::Lin, .. } if true => Some(0),
Token { kind: Kind::Un, .. } if true => Some(1),
Token { kind: Kind::End, .. } if true => Some(2),
Token { kind: Kind::Where, .. } if true => Some(3),
Token { kind: Kind::Rec, .. } if true => Some(4),
Token { kind: Kind::Mu, .. } if true => Some(5),
Token { kind: Kind::Throws, .. } if true => Some(6),
Token { kind: Kind::Symbol('{'), .. } if true => Some(7),
Token { kind: Kind::Symbol('}'), .. } if true => Some(8),
Token { kind: Kind::Symbol('<'), .. } if true => Some(9),
Token { kind: Kind::Symbol('>'), .. } if true => Some(10),
Token { kind: Kind::Symbol(';'), .. } if true => Some(11),
Token { kind: Kind::Symbol(':'), .. } if true => Some(12),
Token { kind: Kind::Symbol(','), .. } if true => Some(13),
Token { kind: Kind::Symbol('.'), .. } if true => Some(14),
Token { kind: Kind::Symbol('='), .. } if true => Some(15),
Token { kind: Kind::Symbol('+'), .. } if true => Some(16),
Token { kind: Kind::Symbol('*'), .. } if true => Some(17),
Token { kind: Kind::Symbol('&'), .. } if true => Some(18),
Token { kind: Kind::Name, .. } if true => Some(19),
Token { kind: Kind::MuName, .. } if true => Some(20),
Token { kind: Kind::Mut, .. } if true => Some(21),
Token { kind: Kind::Values, .. } if true => Some(22),
_ => None,
}
}
fn __token_to_symbol<
    'a,
>(
__token_index: usize,
__token: Token,
_: core::marker::PhantomData<(&'a ())>,
) -> __Symbol<>
{
#[allow(clippy::manual_range_patterns)]match __token_index {
0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18 | 19 | 20 | 21 | 22 => __Symbol::Variant0(__token),
_ => unreachable!(),
}
}
fn __simulate_reduce<
    'a,
    '__1,
>(
__reduce_index: i8,
_: core::marker::PhantomData<(&'a ())>,
) -> __state_machine::SimulatedReduce<__StateMachine<'a, '__1>>
where
    'a: '__1,
{
match __reduce_index {
0 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 0,
}
}
1 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 0,
}
}
2 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 1,
}
}
3 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 2,
}
}
4 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 2,
}
}
5 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 3,
}
}
6 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 3,
}
}
7 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 4,
}
}
8 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 5,
}
}
9 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 5,
}
}
10 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 6,
}
}
11 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 6,
}
}
12 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 7,
}
}
13 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 8,
}
}
14 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 8,
}
}
15 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 9,
}
}
16 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 9,
}
}
17 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 10,
}
}
18 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 11,
}
}
19 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 11,
}
}
20 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 12,
}
}
21 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 13,
}
}
22 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 13,
}
}
23 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 14,
}
}
24 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 14,
}
}
25 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 15,
}
}
26 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 15,
}
}
27 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 15,
}
}
28 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 15,
}
}
29 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 15,
}
}
30 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 16,
}
}
31 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 16,
}
}
32 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 17,
}
}
33 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 18,
}
}
34 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 18,
}
}
35 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 18,
}
}
36 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 18,
}
}
37 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 19,
}
}
38 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 19,
}
}
39 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 20,
}
}
40 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 21,
}
}
41 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 21,
}
}
42 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
43 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
44 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
45 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
46 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
47 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
48 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
49 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 22,
}
}
50 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 23,
}
}
51 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 23,
}
}
52 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 23,
}
}
53 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 24,
}
}
54 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 24,
}
}
55 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 25,
}
}
56 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 25,
}
}
57 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 26,
}
}
58 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 26,
}
}
59 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 27,
}
}
60 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 27,
}
}
61 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 28,
}
}
62 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 28,
}
}
63 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 29,
}
}
64 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 29,
}
}
65 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 30,
}
}
66 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 30,
}
}
67 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 31,
}
}
68 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 31,
}
}
69 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 31,
}
}
70 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 31,
}
}
71 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 31,
}
}
72 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 31,
}
}
73 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 31,
}
}
74 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 31,
}
}
75 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 31,
}
}
76 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 31,
}
}
77 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 32,
}
}
78 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 32,
}
}
79 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 33,
}
}
80 => __state_machine::SimulatedReduce::Accept,
_ => panic!("invalid reduction index {__reduce_index}")
}
}
pub struct ClauseParser {
_priv: (),
}

impl Default for ClauseParser { fn default() -> Self { Self::new() } }
impl ClauseParser {
pub fn new() -> ClauseParser {
ClauseParser {
_priv: (),
}
}

#[allow(dead_code)]
pub fn parse<
    'a,
    __TOKEN: __ToTriple<'a, >,
    __TOKENS: IntoIterator<Item=__TOKEN>,
>(
&self,
b: &Tree<'a>,
__tokens0: __TOKENS,
) -> Result<Box<UsageClause>, __lalrpop_util::ParseError<usize, Token, Infallible>>
{
let __tokens = __tokens0.into_iter();
let mut __tokens = __tokens.map(|t| __ToTriple::to_triple(t));
__state_machine::Parser::drive(
__StateMachine {
b,
__phantom: core::marker::PhantomData::<(&())>,
},
__tokens,
)
}
}
fn __accepts<
    'a,
    '__1,
>(
__error_state: Option<i8>,
__states: &[i8],
__opt_integer: Option<usize>,
_: core::marker::PhantomData<(&'a ())>,
) -> bool
where
    'a: '__1,
{
let mut __states = __states.to_vec();
__states.extend(__error_state);
loop {
let mut __states_len = __states.len();
let __top = __states[__states_len - 1];
let __action = match __opt_integer {
None => __EOF_ACTION[__top as usize],
Some(__integer) => __action(__top, __integer),
};
if __action == 0 { return false; }
if __action > 0 { return true; }
let (__to_pop, __nt) = match __simulate_reduce(-(__action + 1), core::marker::PhantomData::<(&())>) {
__state_machine::SimulatedReduce::Reduce {
states_to_pop, nonterminal_produced
} => (states_to_pop, nonterminal_produced),
__state_machine::SimulatedReduce::Accept => return true,
};
__states_len -= __to_pop;
__states.truncate(__states_len);
let __top = __states[__states_len - 1];
let __next_state = __goto(__top, __nt);
__states.push(__next_state);
}
}
fn __reduce<
    'a,
>(
b: &Tree<'a>,
__action: i8,
__lookahead_start: Option<&usize>,
__states: &mut alloc::vec::Vec<i8>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> Option<Result<Box<UsageClause>,__lalrpop_util::ParseError<usize, Token, Infallible>>>
{
let (__pop_states, __nonterminal) = match __action {
0 => {
__reduce0(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
1 => {
__reduce1(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
2 => {
__reduce2(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
3 => {
__reduce3(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
4 => {
__reduce4(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
5 => {
__reduce5(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
6 => {
__reduce6(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
7 => {
__reduce7(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
8 => {
__reduce8(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
9 => {
__reduce9(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
10 => {
__reduce10(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
11 => {
__reduce11(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
12 => {
__reduce12(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
13 => {
__reduce13(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
14 => {
__reduce14(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
15 => {
__reduce15(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
16 => {
__reduce16(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
17 => {
__reduce17(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
18 => {
__reduce18(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
19 => {
__reduce19(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
20 => {
__reduce20(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
21 => {
__reduce21(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
22 => {
__reduce22(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
23 => {
__reduce23(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
24 => {
__reduce24(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
25 => {
__reduce25(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
26 => {
__reduce26(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
27 => {
__reduce27(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
28 => {
__reduce28(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
29 => {
__reduce29(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
30 => {
__reduce30(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
31 => {
__reduce31(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
32 => {
__reduce32(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
33 => {
__reduce33(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
34 => {
__reduce34(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
35 => {
__reduce35(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
36 => {
__reduce36(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
37 => {
__reduce37(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
38 => {
__reduce38(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
39 => {
__reduce39(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
40 => {
__reduce40(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
41 => {
__reduce41(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
42 => {
__reduce42(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
43 => {
__reduce43(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
44 => {
__reduce44(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
45 => {
__reduce45(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
46 => {
__reduce46(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
47 => {
__reduce47(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
48 => {
__reduce48(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
49 => {
__reduce49(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
50 => {
__reduce50(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
51 => {
__reduce51(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
52 => {
__reduce52(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
53 => {
__reduce53(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
54 => {
__reduce54(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
55 => {
__reduce55(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
56 => {
__reduce56(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
57 => {
__reduce57(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
58 => {
__reduce58(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
59 => {
__reduce59(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
60 => {
__reduce60(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
61 => {
__reduce61(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
62 => {
__reduce62(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
63 => {
__reduce63(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
64 => {
__reduce64(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
65 => {
__reduce65(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
66 => {
__reduce66(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
67 => {
__reduce67(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
68 => {
__reduce68(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
69 => {
__reduce69(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
70 => {
__reduce70(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
71 => {
__reduce71(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
72 => {
__reduce72(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
73 => {
__reduce73(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
74 => {
__reduce74(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
75 => {
__reduce75(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
76 => {
__reduce76(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
77 => {
__reduce77(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
78 => {
__reduce78(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
79 => {
__reduce79(b, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
}
80 => {
// __Clause = Clause => ActionFn(0);
let __sym0 = __pop_Variant12(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action0::<>(b, __sym0);
return Some(Ok(__nt));
}
_ => panic!("invalid action code {__action}")
};
let __states_len = __states.len();
__states.truncate(__states_len - __pop_states);
let __state = *__states.last().unwrap();
let __next_state = __goto(__state, __nonterminal);
__states.push(__next_state);
None
}
#[inline(never)]
fn __symbol_type_mismatch() -> ! {
panic!("symbol type mismatch")
}
fn __pop_Variant2<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<Branch>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant2(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant13<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<Definition>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant13(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant4<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<Name>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant4(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant14<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<Next>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant14(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant6<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<Side>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant6(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant8<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<Usage>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant8(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant12<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Box<UsageClause>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant12(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant9<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Option<Box<Usage>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant9(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant1<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Option<Token>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant1(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant16<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Option<Vec<Unboxed<Box<Branch>>>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant16(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant11<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Option<alloc::vec::Vec<Box<Definition>>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant11(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant0<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Token, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant0(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant15<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Vec<Unboxed<Box<Branch>>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant15(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant17<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Vec<Unboxed<Box<Name>>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant17(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant18<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, Vec<Unboxed<Box<Side>>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant18(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant3<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, alloc::vec::Vec<Box<Branch>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant3(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant10<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, alloc::vec::Vec<Box<Definition>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant10(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant5<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, alloc::vec::Vec<Box<Name>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant5(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant7<
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>
) -> (usize, alloc::vec::Vec<Box<Side>>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant7(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __reduce0<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ","? = "," => ActionFn(48);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action48::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant1(__nt), __end));
(1, 0)
}
fn __reduce1<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ","? =  => ActionFn(49);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action49::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant1(__nt), __end));
(0, 0)
}
fn __reduce2<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <Branch>) = "+", Branch => ActionFn(57);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action57::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant2(__nt), __end));
(2, 1)
}
fn __reduce3<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <Branch>)* =  => ActionFn(55);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action55::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(0, 2)
}
fn __reduce4<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <Branch>)* = ("+" <Branch>)+ => ActionFn(56);
let __sym0 = __pop_Variant3(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action56::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(1, 2)
}
fn __reduce5<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <Branch>)+ = "+", Branch => ActionFn(74);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action74::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(2, 3)
}
fn __reduce6<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <Branch>)+ = ("+" <Branch>)+, "+", Branch => ActionFn(75);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant3(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action75::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(3, 3)
}
fn __reduce7<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <ListedName>) = "+", ListedName => ActionFn(60);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant4(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action60::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant4(__nt), __end));
(2, 4)
}
fn __reduce8<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <ListedName>)* =  => ActionFn(58);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action58::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(0, 5)
}
fn __reduce9<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <ListedName>)* = ("+" <ListedName>)+ => ActionFn(59);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action59::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 5)
}
fn __reduce10<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <ListedName>)+ = "+", ListedName => ActionFn(78);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant4(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action78::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(2, 6)
}
fn __reduce11<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("+" <ListedName>)+ = ("+" <ListedName>)+, "+", ListedName => ActionFn(79);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant4(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action79::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 6)
}
fn __reduce12<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("," <Side>) = ",", Side => ActionFn(63);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant6(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action63::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant6(__nt), __end));
(2, 7)
}
fn __reduce13<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("," <Side>)* =  => ActionFn(61);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action61::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant7(__nt), __end));
(0, 8)
}
fn __reduce14<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("," <Side>)* = ("," <Side>)+ => ActionFn(62);
let __sym0 = __pop_Variant7(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action62::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant7(__nt), __end));
(1, 8)
}
fn __reduce15<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("," <Side>)+ = ",", Side => ActionFn(82);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant6(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action82::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant7(__nt), __end));
(2, 9)
}
fn __reduce16<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("," <Side>)+ = ("," <Side>)+, ",", Side => ActionFn(83);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant6(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant7(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action83::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant7(__nt), __end));
(3, 9)
}
fn __reduce17<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("throws" <Usage>) = "throws", Usage => ActionFn(43);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant8(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action43::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(2, 10)
}
fn __reduce18<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("throws" <Usage>)? = "throws", Usage => ActionFn(86);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant8(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action86::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant9(__nt), __end));
(2, 11)
}
fn __reduce19<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("throws" <Usage>)? =  => ActionFn(42);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action42::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant9(__nt), __end));
(0, 11)
}
fn __reduce20<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("where" <Definition+>) = "where", Definition+ => ActionFn(52);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant10(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action52::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant10(__nt), __end));
(2, 12)
}
fn __reduce21<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("where" <Definition+>)? = "where", Definition+ => ActionFn(89);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant10(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action89::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant11(__nt), __end));
(2, 13)
}
fn __reduce22<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ("where" <Definition+>)? =  => ActionFn(51);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action51::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant11(__nt), __end));
(0, 13)
}
fn __reduce23<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Binder = "rec" => ActionFn(14);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action14::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 14)
}
fn __reduce24<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Binder = "μ" => ActionFn(15);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action15::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 14)
}
fn __reduce25<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Branch = Name, Then, Next, "throws", Usage => ActionFn(87);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant8(__symbols);
let __sym3 = __pop_Variant0(__symbols);
let __sym2 = __pop_Variant14(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = super::__action87::<>(b, __sym0, __sym1, __sym2, __sym3, __sym4);
__symbols.push((__start, __Symbol::Variant2(__nt), __end));
(5, 15)
}
fn __reduce26<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Branch = Name, Then, Next => ActionFn(88);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant14(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action88::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant2(__nt), __end));
(3, 15)
}
fn __reduce27<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Branch = "&", MUT, Name => ActionFn(92);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action92::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant2(__nt), __end));
(3, 15)
}
fn __reduce28<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Branch = "&", Name => ActionFn(93);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action93::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant2(__nt), __end));
(2, 15)
}
fn __reduce29<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Branch = "end" => ActionFn(20);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action20::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant2(__nt), __end));
(1, 15)
}
fn __reduce30<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Clause = Usage, "where", Definition+ => ActionFn(90);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant10(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant8(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action90::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant12(__nt), __end));
(3, 16)
}
fn __reduce31<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Clause = Usage => ActionFn(91);
let __sym0 = __pop_Variant8(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action91::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant12(__nt), __end));
(1, 16)
}
fn __reduce32<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Close = "}" => ActionFn(3);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action3::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 17)
}
fn __reduce33<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Definition = StateName, "=", WholeUsage, "," => ActionFn(70);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant0(__symbols);
let __sym2 = __pop_Variant8(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action70::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant13(__nt), __end));
(4, 18)
}
fn __reduce34<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Definition = StateName, "=", WholeUsage => ActionFn(71);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant8(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action71::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant13(__nt), __end));
(3, 18)
}
fn __reduce35<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Definition = "*", "=", WholeUsage, "," => ActionFn(72);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant0(__symbols);
let __sym2 = __pop_Variant8(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action72::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant13(__nt), __end));
(4, 18)
}
fn __reduce36<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Definition = "*", "=", WholeUsage => ActionFn(73);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant8(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action73::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant13(__nt), __end));
(3, 18)
}
fn __reduce37<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Definition+ = Definition => ActionFn(53);
let __sym0 = __pop_Variant13(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action53::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant10(__nt), __end));
(1, 19)
}
fn __reduce38<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Definition+ = Definition+, Definition => ActionFn(54);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant13(__symbols);
let __sym0 = __pop_Variant10(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action54::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant10(__nt), __end));
(2, 19)
}
fn __reduce39<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// ListedName = Name => ActionFn(35);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action35::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant4(__nt), __end));
(1, 20)
}
fn __reduce40<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// MUT? = MUT => ActionFn(39);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action39::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant1(__nt), __end));
(1, 21)
}
fn __reduce41<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// MUT? =  => ActionFn(40);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action40::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant1(__nt), __end));
(0, 21)
}
fn __reduce42<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = NAME => ActionFn(25);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action25::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce43<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = MU_NAME => ActionFn(26);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action26::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce44<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = "lin" => ActionFn(27);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action27::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce45<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = "un" => ActionFn(28);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action28::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce46<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = "end" => ActionFn(29);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action29::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce47<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = "where" => ActionFn(30);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action30::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce48<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = "rec" => ActionFn(31);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action31::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce49<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Name = "μ" => ActionFn(32);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action32::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 22)
}
fn __reduce50<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Next = Usage => ActionFn(21);
let __sym0 = __pop_Variant8(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action21::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant14(__nt), __end));
(1, 23)
}
fn __reduce51<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Next = "<", Usage, "+", Usage, ">" => ActionFn(22);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant0(__symbols);
let __sym3 = __pop_Variant8(__symbols);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant8(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = super::__action22::<>(b, __sym0, __sym1, __sym2, __sym3, __sym4);
__symbols.push((__start, __Symbol::Variant14(__nt), __end));
(5, 23)
}
fn __reduce52<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Next = "<", Separated<Side, ",">, ">" => ActionFn(23);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant18(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action23::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant14(__nt), __end));
(3, 23)
}
fn __reduce53<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<Branch, "+"> = Branch => ActionFn(76);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action76::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant15(__nt), __end));
(1, 24)
}
fn __reduce54<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<Branch, "+"> = Branch, ("+" <Branch>)+ => ActionFn(77);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant3(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action77::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant15(__nt), __end));
(2, 24)
}
fn __reduce55<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<Branch, "+">? = Separated<Branch, "+"> => ActionFn(45);
let __sym0 = __pop_Variant15(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action45::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant16(__nt), __end));
(1, 25)
}
fn __reduce56<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<Branch, "+">? =  => ActionFn(46);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action46::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant16(__nt), __end));
(0, 25)
}
fn __reduce57<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<ListedName, "+"> = ListedName => ActionFn(80);
let __sym0 = __pop_Variant4(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action80::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant17(__nt), __end));
(1, 26)
}
fn __reduce58<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<ListedName, "+"> = ListedName, ("+" <ListedName>)+ => ActionFn(81);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant4(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action81::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant17(__nt), __end));
(2, 26)
}
fn __reduce59<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<Side, ","> = Side => ActionFn(84);
let __sym0 = __pop_Variant6(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action84::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant18(__nt), __end));
(1, 27)
}
fn __reduce60<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Separated<Side, ","> = Side, ("," <Side>)+ => ActionFn(85);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant7(__symbols);
let __sym0 = __pop_Variant6(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action85::<>(b, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant18(__nt), __end));
(2, 27)
}
fn __reduce61<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Side = Name, VALUES, ":", Usage => ActionFn(98);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant8(__symbols);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action98::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant6(__nt), __end));
(4, 28)
}
fn __reduce62<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Side = Name, ":", Usage => ActionFn(99);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant8(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action99::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant6(__nt), __end));
(3, 28)
}
fn __reduce63<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// StateName = NAME => ActionFn(33);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action33::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 29)
}
fn __reduce64<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// StateName = MU_NAME => ActionFn(34);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action34::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 29)
}
fn __reduce65<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Then = ";" => ActionFn(16);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action16::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 30)
}
fn __reduce66<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Then = ":" => ActionFn(17);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action17::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 30)
}
fn __reduce67<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "lin", "{", Separated<Branch, "+">, Close => ActionFn(94);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant0(__symbols);
let __sym2 = __pop_Variant15(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action94::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(4, 31)
}
fn __reduce68<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "lin", "{", Close => ActionFn(95);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action95::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(3, 31)
}
fn __reduce69<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "un", "{", Separated<Branch, "+">, Close => ActionFn(96);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant0(__symbols);
let __sym2 = __pop_Variant15(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action96::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(4, 31)
}
fn __reduce70<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "un", "{", Close => ActionFn(97);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action97::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(3, 31)
}
fn __reduce71<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "lin", Name, Then, Next => ActionFn(8);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant14(__symbols);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action8::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(4, 31)
}
fn __reduce72<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "*", "{", Separated<ListedName, "+">, Close => ActionFn(9);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant0(__symbols);
let __sym2 = __pop_Variant17(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action9::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(4, 31)
}
fn __reduce73<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = "end" => ActionFn(10);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action10::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(1, 31)
}
fn __reduce74<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = Binder, StateName, ".", Usage => ActionFn(11);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant8(__symbols);
let __sym2 = __pop_Variant0(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = super::__action11::<>(b, __sym0, __sym1, __sym2, __sym3);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(4, 31)
}
fn __reduce75<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = MU_NAME, ".", Usage => ActionFn(12);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant8(__symbols);
let __sym1 = __pop_Variant0(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action12::<>(b, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(3, 31)
}
fn __reduce76<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// Usage = StateName => ActionFn(13);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action13::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(1, 31)
}
fn __reduce77<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// VALUES? = VALUES => ActionFn(36);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action36::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant1(__nt), __end));
(1, 32)
}
fn __reduce78<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// VALUES? =  => ActionFn(37);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action37::<>(b, &__start, &__end);
__symbols.push((__start, __Symbol::Variant1(__nt), __end));
(0, 32)
}
fn __reduce79<
    'a,
>(
b: &Tree<'a>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<>,usize)>,
_: core::marker::PhantomData<(&'a ())>,
) -> (usize, usize)
{
// WholeUsage = Usage => ActionFn(2);
let __sym0 = __pop_Variant8(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action2::<>(b, __sym0);
__symbols.push((__start, __Symbol::Variant8(__nt), __end));
(1, 33)
}
}
#[allow(unused_imports)]
pub use self::__parse__Clause::ClauseParser;

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action0<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<UsageClause>, usize),
) -> Box<UsageClause>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action1<
    'a,
>(
b: &Tree<'a>,
(_, start, _): (usize, Box<Usage>, usize),
(_, definitions, _): (usize, Option<alloc::vec::Vec<Box<Definition>>>, usize),
) -> Box<UsageClause>
{
b.usage_clause(b.whole, start, unboxed(None, definitions.unwrap_or_default()))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action2<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Usage>, usize),
) -> Box<Usage>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action3<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action4<
    'a,
>(
b: &Tree<'a>,
(_, name, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, usage, _): (usize, Box<Usage>, usize),
(_, _, _): (usize, Option<Token>, usize),
) -> Box<Definition>
{
Box::new(Definition::State(b.name(name), *usage))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action5<
    'a,
>(
b: &Tree<'a>,
(_, star, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, usage, _): (usize, Box<Usage>, usize),
(_, _, _): (usize, Option<Token>, usize),
) -> Box<Definition>
{
Box::new(Definition::Everywhere(b.span(star), *usage))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action6<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, branches, _): (usize, Option<Vec<Unboxed<Box<Branch>>>>, usize),
(_, r, _): (usize, Token, usize),
) -> Box<Usage>
{
b.state(true, l, branches, r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action7<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, branches, _): (usize, Option<Vec<Unboxed<Box<Branch>>>>, usize),
(_, r, _): (usize, Token, usize),
) -> Box<Usage>
{
b.state(false, l, branches, r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action8<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, method, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, next, _): (usize, Box<Next>, usize),
) -> Box<Usage>
{
b.short_state(l, method, next)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action9<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, methods, _): (usize, Vec<Unboxed<Box<Name>>>, usize),
(_, r, _): (usize, Token, usize),
) -> Box<Usage>
{
b.usage(b.between(l, r), UsageKind::Star(methods))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action10<
    'a,
>(
b: &Tree<'a>,
(_, t, _): (usize, Token, usize),
) -> Box<Usage>
{
b.usage(b.span(t), UsageKind::End)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action11<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, name, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, body, _): (usize, Box<Usage>, usize),
) -> Box<Usage>
{
b.recursive(l, b.name(name), body)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action12<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, body, _): (usize, Box<Usage>, usize),
) -> Box<Usage>
{
b.recursive(l, b.name_after_mu(l), body)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action13<
    'a,
>(
b: &Tree<'a>,
(_, t, _): (usize, Token, usize),
) -> Box<Usage>
{
b.usage(b.span(t), UsageKind::Named(b.name(t)))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action14<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action15<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action16<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action17<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action18<
    'a,
>(
b: &Tree<'a>,
(_, method, _): (usize, Token, usize),
(_, _, _): (usize, Token, usize),
(_, next, _): (usize, Box<Next>, usize),
(_, failed, _): (usize, Option<Box<Usage>>, usize),
) -> Box<Branch>
{
b.branch(method, next, failed)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action19<
    'a,
>(
b: &Tree<'a>,
(_, _, _): (usize, Token, usize),
(_, mutable, _): (usize, Option<Token>, usize),
(_, method, _): (usize, Token, usize),
) -> Box<Branch>
{
Box::new(Branch::Borrow { method: b.name(method), is_mutable: mutable.is_some() })
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action20<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Box<Branch>
{
Box::new(Branch::Stop(b.span(__0)))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action21<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Usage>, usize),
) -> Box<Next>
{
Box::new(Next::State(*__0))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action22<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, yes, _): (usize, Box<Usage>, usize),
(_, _, _): (usize, Token, usize),
(_, no, _): (usize, Box<Usage>, usize),
(_, r, _): (usize, Token, usize),
) -> Box<Next>
{
Box::new(Next::Choice(Box::new([*yes, *no]), b.between(l, r)))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action23<
    'a,
>(
b: &Tree<'a>,
(_, l, _): (usize, Token, usize),
(_, sides, _): (usize, Vec<Unboxed<Box<Side>>>, usize),
(_, r, _): (usize, Token, usize),
) -> Box<Next>
{
Box::new(Next::Labelled(sides, b.between(l, r)))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action24<
    'a,
>(
b: &Tree<'a>,
(_, label, _): (usize, Token, usize),
(_, values, _): (usize, Option<Token>, usize),
(_, _, _): (usize, Token, usize),
(_, usage, _): (usize, Box<Usage>, usize),
) -> Box<Side>
{
b.side(label, values, usage)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action25<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action26<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action27<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action28<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action29<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action30<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action31<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action32<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action33<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action34<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Token
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action35<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Box<Name>
{
Box::new(b.name(__0))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action36<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Option<Token>
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action37<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<Token>
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action38<
    'a,
>(
b: &Tree<'a>,
(_, first, _): (usize, Box<Side>, usize),
(_, rest, _): (usize, alloc::vec::Vec<Box<Side>>, usize),
) -> Vec<Unboxed<Box<Side>>>
{
unboxed(Some(first), rest)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action39<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Option<Token>
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action40<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<Token>
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action41<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Usage>, usize),
) -> Option<Box<Usage>>
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action42<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<Box<Usage>>
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action43<
    'a,
>(
b: &Tree<'a>,
(_, _, _): (usize, Token, usize),
(_, __0, _): (usize, Box<Usage>, usize),
) -> Box<Usage>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action44<
    'a,
>(
b: &Tree<'a>,
(_, first, _): (usize, Box<Name>, usize),
(_, rest, _): (usize, alloc::vec::Vec<Box<Name>>, usize),
) -> Vec<Unboxed<Box<Name>>>
{
unboxed(Some(first), rest)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action45<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Vec<Unboxed<Box<Branch>>>, usize),
) -> Option<Vec<Unboxed<Box<Branch>>>>
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action46<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<Vec<Unboxed<Box<Branch>>>>
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action47<
    'a,
>(
b: &Tree<'a>,
(_, first, _): (usize, Box<Branch>, usize),
(_, rest, _): (usize, alloc::vec::Vec<Box<Branch>>, usize),
) -> Vec<Unboxed<Box<Branch>>>
{
unboxed(Some(first), rest)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action48<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Token, usize),
) -> Option<Token>
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action49<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<Token>
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action50<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, alloc::vec::Vec<Box<Definition>>, usize),
) -> Option<alloc::vec::Vec<Box<Definition>>>
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action51<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<alloc::vec::Vec<Box<Definition>>>
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action52<
    'a,
>(
b: &Tree<'a>,
(_, _, _): (usize, Token, usize),
(_, __0, _): (usize, alloc::vec::Vec<Box<Definition>>, usize),
) -> alloc::vec::Vec<Box<Definition>>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action53<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Definition>, usize),
) -> alloc::vec::Vec<Box<Definition>>
{
alloc::vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action54<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Definition>>, usize),
(_, e, _): (usize, Box<Definition>, usize),
) -> alloc::vec::Vec<Box<Definition>>
{
{ let mut v = v; v.push(e); v }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action55<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> alloc::vec::Vec<Box<Branch>>
{
alloc::vec![]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action56<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Branch>>, usize),
) -> alloc::vec::Vec<Box<Branch>>
{
v
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action57<
    'a,
>(
b: &Tree<'a>,
(_, _, _): (usize, Token, usize),
(_, __0, _): (usize, Box<Branch>, usize),
) -> Box<Branch>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action58<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> alloc::vec::Vec<Box<Name>>
{
alloc::vec![]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action59<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Name>>, usize),
) -> alloc::vec::Vec<Box<Name>>
{
v
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action60<
    'a,
>(
b: &Tree<'a>,
(_, _, _): (usize, Token, usize),
(_, __0, _): (usize, Box<Name>, usize),
) -> Box<Name>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action61<
    'a,
>(
b: &Tree<'a>,
__lookbehind: &usize,
__lookahead: &usize,
) -> alloc::vec::Vec<Box<Side>>
{
alloc::vec![]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action62<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Side>>, usize),
) -> alloc::vec::Vec<Box<Side>>
{
v
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action63<
    'a,
>(
b: &Tree<'a>,
(_, _, _): (usize, Token, usize),
(_, __0, _): (usize, Box<Side>, usize),
) -> Box<Side>
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action64<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Side>, usize),
) -> alloc::vec::Vec<Box<Side>>
{
alloc::vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action65<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Side>>, usize),
(_, e, _): (usize, Box<Side>, usize),
) -> alloc::vec::Vec<Box<Side>>
{
{ let mut v = v; v.push(e); v }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action66<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Name>, usize),
) -> alloc::vec::Vec<Box<Name>>
{
alloc::vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action67<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Name>>, usize),
(_, e, _): (usize, Box<Name>, usize),
) -> alloc::vec::Vec<Box<Name>>
{
{ let mut v = v; v.push(e); v }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action68<
    'a,
>(
b: &Tree<'a>,
(_, __0, _): (usize, Box<Branch>, usize),
) -> alloc::vec::Vec<Box<Branch>>
{
alloc::vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action69<
    'a,
>(
b: &Tree<'a>,
(_, v, _): (usize, alloc::vec::Vec<Box<Branch>>, usize),
(_, e, _): (usize, Box<Branch>, usize),
) -> alloc::vec::Vec<Box<Branch>>
{
{ let mut v = v; v.push(e); v }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action70<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Usage>, usize),
__3: (usize, Token, usize),
) -> Box<Definition>
{
let __start0 = __3.0.clone();
let __end0 = __3.2.clone();
let __temp0 = __action48(
b,
__3,
);
let __temp0 = (__start0, __temp0, __end0);
__action4(
b,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action71<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Usage>, usize),
) -> Box<Definition>
{
let __start0 = __2.2.clone();
let __end0 = __2.2.clone();
let __temp0 = __action49(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action4(
b,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action72<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Usage>, usize),
__3: (usize, Token, usize),
) -> Box<Definition>
{
let __start0 = __3.0.clone();
let __end0 = __3.2.clone();
let __temp0 = __action48(
b,
__3,
);
let __temp0 = (__start0, __temp0, __end0);
__action5(
b,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action73<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Usage>, usize),
) -> Box<Definition>
{
let __start0 = __2.2.clone();
let __end0 = __2.2.clone();
let __temp0 = __action49(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action5(
b,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action74<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Box<Branch>, usize),
) -> alloc::vec::Vec<Box<Branch>>
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action57(
b,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action68(
b,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action75<
    'a,
>(
b: &Tree<'a>,
__0: (usize, alloc::vec::Vec<Box<Branch>>, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Branch>, usize),
) -> alloc::vec::Vec<Box<Branch>>
{
let __start0 = __1.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action57(
b,
__1,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action69(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action76<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Branch>, usize),
) -> Vec<Unboxed<Box<Branch>>>
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action55(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action47(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action77<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Branch>, usize),
__1: (usize, alloc::vec::Vec<Box<Branch>>, usize),
) -> Vec<Unboxed<Box<Branch>>>
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action56(
b,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action47(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action78<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Box<Name>, usize),
) -> alloc::vec::Vec<Box<Name>>
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action60(
b,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action66(
b,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action79<
    'a,
>(
b: &Tree<'a>,
__0: (usize, alloc::vec::Vec<Box<Name>>, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Name>, usize),
) -> alloc::vec::Vec<Box<Name>>
{
let __start0 = __1.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action60(
b,
__1,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action67(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action80<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Name>, usize),
) -> Vec<Unboxed<Box<Name>>>
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action58(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action44(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action81<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Name>, usize),
__1: (usize, alloc::vec::Vec<Box<Name>>, usize),
) -> Vec<Unboxed<Box<Name>>>
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action59(
b,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action44(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action82<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Box<Side>, usize),
) -> alloc::vec::Vec<Box<Side>>
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action63(
b,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action64(
b,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action83<
    'a,
>(
b: &Tree<'a>,
__0: (usize, alloc::vec::Vec<Box<Side>>, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Side>, usize),
) -> alloc::vec::Vec<Box<Side>>
{
let __start0 = __1.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action63(
b,
__1,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action65(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action84<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Side>, usize),
) -> Vec<Unboxed<Box<Side>>>
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action61(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action38(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action85<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Side>, usize),
__1: (usize, alloc::vec::Vec<Box<Side>>, usize),
) -> Vec<Unboxed<Box<Side>>>
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action62(
b,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action38(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action86<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Box<Usage>, usize),
) -> Option<Box<Usage>>
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action43(
b,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action41(
b,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action87<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Next>, usize),
__3: (usize, Token, usize),
__4: (usize, Box<Usage>, usize),
) -> Box<Branch>
{
let __start0 = __3.0.clone();
let __end0 = __4.2.clone();
let __temp0 = __action86(
b,
__3,
__4,
);
let __temp0 = (__start0, __temp0, __end0);
__action18(
b,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action88<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Next>, usize),
) -> Box<Branch>
{
let __start0 = __2.2.clone();
let __end0 = __2.2.clone();
let __temp0 = __action42(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action18(
b,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action89<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, alloc::vec::Vec<Box<Definition>>, usize),
) -> Option<alloc::vec::Vec<Box<Definition>>>
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action52(
b,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action50(
b,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action90<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Usage>, usize),
__1: (usize, Token, usize),
__2: (usize, alloc::vec::Vec<Box<Definition>>, usize),
) -> Box<UsageClause>
{
let __start0 = __1.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action89(
b,
__1,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action1(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action91<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Box<Usage>, usize),
) -> Box<UsageClause>
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action51(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action1(
b,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action92<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Token, usize),
) -> Box<Branch>
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action39(
b,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action19(
b,
__0,
__temp0,
__2,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action93<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
) -> Box<Branch>
{
let __start0 = __0.2.clone();
let __end0 = __1.0.clone();
let __temp0 = __action40(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action19(
b,
__0,
__temp0,
__1,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action94<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Vec<Unboxed<Box<Branch>>>, usize),
__3: (usize, Token, usize),
) -> Box<Usage>
{
let __start0 = __2.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action45(
b,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action6(
b,
__0,
__1,
__temp0,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action95<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Token, usize),
) -> Box<Usage>
{
let __start0 = __1.2.clone();
let __end0 = __2.0.clone();
let __temp0 = __action46(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action6(
b,
__0,
__1,
__temp0,
__2,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action96<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Vec<Unboxed<Box<Branch>>>, usize),
__3: (usize, Token, usize),
) -> Box<Usage>
{
let __start0 = __2.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action45(
b,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action7(
b,
__0,
__1,
__temp0,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action97<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Token, usize),
) -> Box<Usage>
{
let __start0 = __1.2.clone();
let __end0 = __2.0.clone();
let __temp0 = __action46(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action7(
b,
__0,
__1,
__temp0,
__2,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action98<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Token, usize),
__3: (usize, Box<Usage>, usize),
) -> Box<Side>
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action36(
b,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action24(
b,
__0,
__temp0,
__2,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action99<
    'a,
>(
b: &Tree<'a>,
__0: (usize, Token, usize),
__1: (usize, Token, usize),
__2: (usize, Box<Usage>, usize),
) -> Box<Side>
{
let __start0 = __0.2.clone();
let __end0 = __1.0.clone();
let __temp0 = __action37(
b,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action24(
b,
__0,
__temp0,
__1,
__2,
)
}

#[allow(clippy::type_complexity, dead_code)]
pub trait __ToTriple<'a, >
{
fn to_triple(self) -> Result<(usize,Token,usize), __lalrpop_util::ParseError<usize, Token, Infallible>>;
}

impl<'a, > __ToTriple<'a, > for (usize, Token, usize)
{
fn to_triple(self) -> Result<(usize,Token,usize), __lalrpop_util::ParseError<usize, Token, Infallible>> {
Ok(self)
}
}
impl<'a, > __ToTriple<'a, > for Result<(usize, Token, usize), Infallible>
{
fn to_triple(self) -> Result<(usize,Token,usize), __lalrpop_util::ParseError<usize, Token, Infallible>> {
self.map_err(|error| __lalrpop_util::ParseError::User { error })
}
}
