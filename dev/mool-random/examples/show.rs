//! Prints the random program of each seed given: `cargo run -p mool-random --example show 7`.

fn main() {
    for seed in std::env::args().skip(1) {
        print!("{}", mool_random::program(seed.parse().expect("a seed is a number")));
    }
}
