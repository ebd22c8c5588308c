// Each step doubles the chain of `!`, to 1,024.
macro_rules! negated {
    ([$step:tt $($steps:tt)*] $($not:tt)*) => { negated! { [$($steps)*] $($not)* $($not)* } };
    ([] $($not:tt)*) => { mool::mool! { class Deep { bool answer() { $($not)* true; } } } };
}

negated! { [1 2 3 4 5 6 7 8 9 10] ! }

fn main() {}
