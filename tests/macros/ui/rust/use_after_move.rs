include!("../file.rs");

fn main() {
    let file = File::new(3);
    let _first = file.open();
    let _second = file.open();
}
