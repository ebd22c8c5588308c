// `#[async_trait]` rewrites the signatures of a trait's block, so the class's block needs it too.

#[async_trait::async_trait]
trait Sink {
    async fn put(&mut self, byte: u8);
}

#[async_trait::async_trait]
impl Sink for Vec<u8> {
    async fn put(&mut self, byte: u8) {
        self.push(byte);
    }
}

mool::mool! {
    extern class Batch {
        usage lin{new; lin{&mut put + into_boxed_slice; end}};
        impl Vec<u8> {
            fn new() -> Self;
            fn into_boxed_slice(self) -> Box<[u8]>;
        }
        #[async_trait::async_trait]
        impl Sink for Vec<u8> {
            async fn put(&mut self, byte: u8);
        }
    }
}

fn main() -> std::io::Result<()> {
    let mut batch = Batch::new();
    let sink: &mut dyn Sink = &mut batch;
    tokio::runtime::Builder::new_current_thread().build()?.block_on(sink.put(7));
    assert_eq!(*batch.into_boxed_slice(), [7]);
    Ok(())
}
