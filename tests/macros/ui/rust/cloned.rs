include!("../file.rs");

fn main() {
    let file = File::new(3);
    let _copy = file.clone();
}
