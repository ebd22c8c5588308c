// A step may give an `impl Trait` that cannot borrow the object.

struct Raw<T>(T);

#[mool::class(Reader = lin{new; Open} where
    Open = lin{measure; Open + rows; Open + shown; Open + close; end}
)]
impl<T> Raw<T> {
    pub fn new(value: T) -> Self {
        Self(value)
    }
    pub fn measure(&mut self) -> impl AsyncFnOnce(&str) -> usize + use<T> {
        async |text: &str| text.len()
    }
    pub fn rows(&mut self) -> impl Iterator<Item = u8> + 'static {
        0..3
    }
    pub fn shown<U: ToString>(&self, value: &U) -> Option<impl ToString + 'static> {
        Some(value.to_string())
    }
    pub fn close(self) -> T {
        self.0
    }
}

mool::mool! {
    extern class Text {
        usage lin{new; Open} where Open = lin{sizes; Open + end};
        impl String {
            fn new() -> Self;
            fn sizes(&mut self) -> impl Iterator<Item = usize> + 'static {
                0..=self.len()
            }
        }
    }
}

fn main() {
    let (reader, _measure) = Reader::new(7).measure();
    let (reader, rows) = reader.rows();
    let (reader, shown) = reader.shown(&1);
    assert_eq!(reader.close(), 7);
    assert_eq!(rows.count(), 3);
    assert_eq!(shown.unwrap().to_string(), "1");
    assert_eq!(Text::new().sizes().1.count(), 1);
}
