mool::mool! {
    class Speaker {
        void word(string text) { printStr(text); }
        void line(int number) { println(number); }
        void later(int number) { spawn println(number); }
    }
}

fn main() {
    let speaker = Speaker::new();
    print!("1 ");
    speaker.word("2 ");
    print!("3 ");
    speaker.line(4);
    println!("5");
    speaker.later(6);
    mool::join_all();
    println!("7");
}
