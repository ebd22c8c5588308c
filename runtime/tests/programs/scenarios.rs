// Compiled by `standalone.rs` after the embedded runtime. The first argument picks the scenario.

use outer::mool;
use std::hint::black_box;

fn main() {
    mool::run_main(scenario, std::env::args().nth(2).unwrap() == "buffered", 1024);
}

fn scenario() {
    match std::env::args().nth(1).unwrap().as_str() {
        "deep" => {
            mool::println(descend(100_000));
            mool::spawn(|| mool::println(descend(100_000)));
        }
        "threads" => (0..20_000).for_each(|n| mool::spawn(move || mool::println(n))),
        "fault" => fail_in_thread(|| mool::println(mool::div(1, 0, "a.mool:7"))),
        "panic" => fail_in_thread(|| panic!("broken {}", black_box(1))),
        "prompt" => {
            mool::print("name? ");
            std::io::stdin().read_line(&mut String::new()).unwrap();
        }
        "echo" => {
            mool::println(mool::join(&mool::args()[2..], "|"));
            while let Some(line) = mool::read_line("a.mool:2") {
                mool::println(format_args!("{line:?}"));
            }
        }
        "endless" => loop {
            mool::println("y");
        },
        "endless-extern" => loop {
            println!("y");
        },
        other => panic!("no scenario {other}"),
    }
}

fn descend(depth: i64) -> i64 {
    let frame = black_box([1u8; 512]);
    if depth == 0 { 0 } else { descend(depth - 1) + i64::from(frame[0]) }
}

fn fail_in_thread(fail: fn()) {
    mool::print("before");
    mool::spawn(fail);
    loop {
        std::thread::park();
    }
}
