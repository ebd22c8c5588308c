// A state is `Send` only if its type is.

struct Holder<T>(T);

#[mool::class(Parcel = lin{new; Full} where Full = lin{open; end})]
impl<T> Holder<T> {
    pub fn new(value: T) -> Self {
        Self(value)
    }
    pub fn open(self) -> T {
        self.0
    }
}

fn post<T: Send>(parcel: T) -> T {
    parcel
}

fn main() {
    let parcel = Parcel::new(std::rc::Rc::new(1));
    assert_eq!(*post(parcel).open(), 1);
}
