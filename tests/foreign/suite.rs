//! Usages on the types of other crates. Each case is a whole program, which asserts as it runs.
#![deny(warnings)]

macro_rules! cases {
    ($($name:ident),*) => {$(
        mod $name {
            include!(concat!("cases/", stringify!($name), ".rs"));

            #[test]
            fn runs() {
                main().unwrap();
            }
        }
    )*};
}

cases!(async_trait_sink, flate2_encoder, tempfile_persist, tokio_file);
