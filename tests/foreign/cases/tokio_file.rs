// tokio's `File` must be synced, in a spawned task, and is still an `AsyncWrite`.

use std::io;
use std::path::Path;
use std::pin::Pin;
use std::task::{Context, Poll};
use tokio::io::{AsyncWrite, AsyncWriteExt};

mool::mool! {
    extern class Output {
        usage lin{create; Open} where
            Open = lin{&mut poll_write + &mut poll_flush + &mut poll_shutdown + sync_all; Synced}
            Synced = lin{into_std; end + end};

        impl tokio::fs::File {
            async fn create(path: impl AsRef<Path>) -> io::Result<Self>;
            async fn metadata(&self) -> io::Result<std::fs::Metadata>;
            async fn sync_all(&self) -> io::Result<()>;
            async fn into_std(self) -> std::fs::File;
        }
        impl AsyncWrite for tokio::fs::File {
            fn poll_write(self: Pin<&mut Self>, cx: &mut Context<'_>, data: &[u8]) -> Poll<io::Result<usize>>;
            fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>>;
            fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>>;
        }
    }
}

async fn save(path: std::path::PathBuf) -> io::Result<std::fs::File> {
    let mut open: Output<output::Open> = Output::create(&path).await?;
    open.write_all(b"one ").await?;
    tokio::io::copy(&mut &b"two"[..], &mut open).await?;
    let synced: Output<output::Synced> = open.sync_all().await?;
    assert_eq!(synced.metadata().await?.len(), 7);
    Ok(synced.into_std().await)
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("out.txt");
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    runtime.block_on(runtime.spawn(save(path.clone())))??;
    assert_eq!(std::fs::read_to_string(path)?, "one two");
    Ok(())
}
