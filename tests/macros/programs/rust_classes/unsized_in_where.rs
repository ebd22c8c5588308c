// `?Sized` means the same in a `where` clause as beside its parameter.

mool::mool! {
    extern class Boxed {
        usage lin{from; Open} where Open = lin{&size + end};
        impl<T> Box<T> where T: ?Sized {
            fn from(value: Self) -> Self;
        }
        impl<T: ?Sized> Box<T> {
            fn size(&self) -> usize { size_of_val::<T>(self) }
        }
    }
}

fn main() {
    assert_eq!(Boxed::from(Box::<str>::from("four")).size(), 4);
}
