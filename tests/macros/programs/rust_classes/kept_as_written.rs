// Generics, `where`, `impl Trait`, lifetimes, `const` and attributes come through.

use std::panic::Location;
use std::str::FromStr;

struct Row<const N: usize>([u8; N]);

#[mool::class(Table = lin{new; Open} where
    Open = lin{&mut cell + &mut old_clear + &mut fast + &mut missing + longer; Open + copies; Open + close; end}
)]
impl<const N: usize> Row<N> {
    pub const fn new(cells: [u8; N]) -> Self {
        Self(cells)
    }
    pub const fn width(&self) -> usize {
        N
    }
    /// The first cell, as any type that can be parsed.
    pub fn first<T>(&self) -> Option<T>
    where
        T: FromStr,
    {
        self.0[0].to_string().parse().ok()
    }
    pub fn bytes_as<T>(&self) -> usize {
        N * size_of::<T>()
    }
    pub fn matching(&self, test: impl Fn(&u8) -> bool) -> impl Iterator<Item = &u8> {
        self.0.iter().filter(move |cell| test(cell))
    }
    pub fn same(&self, other: &Self) -> bool {
        self.0 == other.0
    }
    #[track_caller]
    pub fn line(&self) -> u32 {
        Location::caller().line()
    }
    #[must_use]
    pub fn cell<'a>(&'a mut self, at: usize) -> &'a mut u8 {
        &mut self.0[at]
    }
    #[deprecated = "use `cell`"]
    pub fn old_clear(&mut self) {
        self.0[0] = 0;
    }
    #[cfg(all())]
    pub fn fast(&mut self) -> bool {
        true
    }
    #[cfg(any())]
    pub fn fast(&mut self) -> NoSuchType {}
    #[cfg(any())]
    pub fn missing(&mut self) -> NoSuchType {}
    pub fn longer<'t>(&mut self, a: &'t str, b: &'t str) -> &'t str {
        if a.len() > b.len() { a } else { b }
    }
    pub fn copies(&self) -> impl Iterator<Item = u8> + use<N> {
        self.0.into_iter()
    }
    pub fn close(self) {}
}

const fn pair() -> Table<table::Open<2>> {
    Table::new([7, 8])
}

const fn width(table: &Table<table::Open<2>>) -> usize {
    table.width()
}

#[expect(deprecated, unused_must_use)]
fn draws_two_warnings(table: &mut Table<table::Open<2>>) {
    table.old_clear();
    table.cell(0);
}

fn main() {
    let mut table = pair();
    assert_eq!((width(&table), table.first::<f32>(), table.bytes_as::<u32>()), (2, Some(7.0), 8));
    assert_eq!(table.matching(|cell| cell % 2 == 0).collect::<Vec<_>>(), [&8]);
    assert!(table.same(&Row([7, 8])) && table.fast());
    assert_eq!(table.line(), line!());
    draws_two_warnings(&mut table);
    *table.cell(1) = 9;
    let (table, word) = table.longer("a", "bb");
    let (table, copies) = table.copies();
    table.close();
    assert_eq!((word, copies.collect::<Vec<_>>()), ("bb", vec![0, 9]));
}
