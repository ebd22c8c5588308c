// What rustc suggests for Rust would not be Mool.

fn id() -> u32 { 1 }
fn name() -> &'static str { "" }
fn maybe() -> Option<i64> { None }
fn take(_: usize, _: String) {}

mool::mool! {
    extern int id() = "id";
    extern string name() = "name";
    extern int maybe() = "maybe";
    extern void take(int n, string text) = "take";
}

fn main() {}
