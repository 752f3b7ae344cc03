//! The committed header is what cbindgen makes of the source.

use std::{env, fs};

/// The files of the C interface, in the order that the header presents them.
const SOURCES: [&str; 12] = [
    "status",
    "reduce",
    "cube",
    "input",
    "body",
    "callbacks",
    "batch",
    "result",
    "control",
    "questions",
    "nearby",
    "normal",
];

#[test]
fn the_header_is_not_stale() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let builder = SOURCES.iter().fold(builder, |builder, name| builder.with_src(format!("src/capi/{name}.rs")));
    let mut fresh = Vec::new();
    builder.generate().unwrap().write(&mut fresh);
    if env::var_os("LATSIZE_WRITE_HEADER").is_some() {
        fs::write("include/latsize.h", &fresh).unwrap();
    }
    assert!(fs::read("include/latsize.h").unwrap() == fresh, "include/latsize.h is stale: run `make header`");
}
