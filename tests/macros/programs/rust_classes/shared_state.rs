// A shared state keeps the value behind an `Arc`, and is `Clone` although the value is not.

use std::sync::Mutex;

struct Log<T>(Mutex<Vec<T>>, String);

#[mool::class(Journal = lin{new; Setup} where
    Setup = lin{&mut rename + share; Live}
    Live  = un{add; Live + count; Live}
)]
impl<T> Log<T> {
    pub fn new() -> Self {
        Self(Mutex::default(), String::new())
    }
    pub fn rename(&mut self, name: &str) {
        self.1 = name.to_owned();
    }
    pub fn name(&self) -> &str {
        &self.1
    }
    pub fn share(&mut self) {}
    pub fn add(&self, entry: T) {
        self.0.lock().unwrap().push(entry);
    }
    pub fn count(&self) -> usize {
        self.0.lock().unwrap().len()
    }
}

struct Entry;
type Live = Journal<journal::Live<Entry>>;

fn main() {
    let _: fn(&Live, Entry) = Live::add;
    let _: fn(&Live) -> &str = Live::name;

    let mut setup = Journal::new();
    setup.rename("audit");
    let live: Live = setup.share();
    let alias = live.clone();
    std::thread::spawn(move || alias.add(Entry)).join().unwrap();
    live.add(Entry);
    assert_eq!((live.name(), live.count()), ("audit", 2));
}
