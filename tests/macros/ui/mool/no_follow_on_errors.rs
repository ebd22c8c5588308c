mool::mool! {
    enum Reply { Yes, No }

    class FileReader {
        usage Open where Open = lin{close; end};
        void close() { missing(); }
    }
}

mod elsewhere {
    use super::file_reader::Open;
    use super::{FileReader, Reply};

    pub fn finish(reader: FileReader<Open>) -> Reply {
        reader.close();
        Reply::Yes
    }
}

fn main() {
    let reader: FileReader<file_reader::Open> = FileReader::new();
    match elsewhere::finish(reader) {
        Reply::Yes | Reply::No => {}
    }

    mool::mool! {
        class Local { int answer() { true; } }
    }
    Local::new().answer();
}
