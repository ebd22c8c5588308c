// A call that consumes the object cannot give a borrow of it, even where elision could pick another parameter.

struct Names(Vec<String>);

#[mool::class(Roll = lin{new; Open} where Open = lin{find; Open + end})]
impl Names {
    pub fn new() -> Self {
        Self(vec!["Ana".to_owned()])
    }
    pub fn find(&self, prefix: &str) -> Option<&String> {
        self.0.iter().find(|name| name.starts_with(prefix))
    }
}

fn main() {
    assert!(Names::new().find("A").is_some());
}
