include!("../file.rs");

fn main() {
    let _: File<file::Done> = Default::default();
    let _: File<file::Done> = File::new(3).into();
}
