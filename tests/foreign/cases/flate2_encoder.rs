// flate2's `GzEncoder` must be finished, and is still a `Write`.

use std::io::{self, Read, Write};

mool::mool! {
    extern class Gzip {
        usage lin{new; Open} where Open = lin{&mut write + &mut flush + finish; end};

        impl<W: std::io::Write> flate2::write::GzEncoder<W> {
            fn new(sink: W, level: flate2::Compression) -> Self;
            fn get_ref(&self) -> &W;
            fn finish(self) -> std::io::Result<W>;
        }
        impl<W: std::io::Write> std::io::Write for flate2::write::GzEncoder<W> {
            fn write(&mut self, data: &[u8]) -> std::io::Result<usize>;
            fn flush(&mut self) -> std::io::Result<()>;
        }
    }
}

fn fill<W: Write>(mut gzip: Gzip<gzip::Open<W>>) -> io::Result<W> {
    writeln!(gzip, "line {}", 1)?;
    io::copy(&mut &b"line 2\n"[..], &mut gzip)?;
    gzip.finish()
}

fn main() -> io::Result<()> {
    let gzip = Gzip::new(Vec::new(), flate2::Compression::fast());
    assert!(gzip.get_ref().is_empty());
    assert_eq!(size_of_val(&gzip), size_of::<flate2::write::GzEncoder<Vec<u8>>>());
    let packed: Vec<u8> = fill(gzip)?;

    let mut text = String::new();
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text)?;
    assert_eq!(text, "line 1\nline 2\n");
    Ok(())
}
