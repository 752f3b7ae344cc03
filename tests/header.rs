//! The committed header is what cbindgen makes of the source.

use std::{env, fs};

/// The files of the C interface, in the order that the header presents them.
const SOURCES: [&str; 16] = [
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
    "solver",
    "model",
    "proofs",
    "shapes",
    "nearby",
    "normal",
];

/// cbindgen puts all constants first. This moves each group to its type.
fn regrouped(header: &str, source: &str) -> String {
    let type_of = |block: &str| {
        let name = block.lines().last()?.strip_prefix("#define ")?.split(' ').next()?;
        let kind = source.split_once(&format!("pub const {name}: "))?.1.split(' ').next()?;
        kind.starts_with("latsize_").then(|| format!("_t {kind};"))
    };
    let mut blocks = Vec::new();
    for block in header.split("\n\n").filter(|block| type_of(block).is_none()) {
        blocks.push(block);
        blocks.extend(
            header.split("\n\n").filter(|constant| type_of(constant).is_some_and(|kind| block.ends_with(&kind))),
        );
    }
    assert_eq!(blocks.len(), header.split("\n\n").count());
    blocks.join("\n\n")
}

#[test]
fn the_header_is_not_stale() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let builder = SOURCES.iter().fold(builder, |builder, name| builder.with_src(format!("src/capi/{name}.rs")));
    let mut fresh = Vec::new();
    builder.generate().unwrap().write(&mut fresh);
    let source = SOURCES.map(|name| fs::read_to_string(format!("src/capi/{name}.rs")).unwrap()).concat();
    let fresh = regrouped(std::str::from_utf8(&fresh).unwrap(), &source);
    let fresh = fresh.replace("\nlatsize_status latsize_", "\nLATSIZE_CHECKED\nlatsize_status latsize_").into_bytes();
    if env::var_os("LATSIZE_WRITE_HEADER").is_some() {
        fs::write("include/latsize.h", &fresh).unwrap();
    }
    assert!(fs::read("include/latsize.h").unwrap() == fresh, "include/latsize.h is stale: run `make header`");
}

/// The text of the files in a folder whose names end so, but for the generated layer of Julia.
fn sources(folder: &str, ending: &str) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path().display().to_string());
    paths
        .filter(|path| path.ends_with(ending) && !path.ends_with("capi.jl"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect()
}

#[test]
fn each_binding_has_each_function_that_the_manual_says() {
    let [header, manual] = ["include/latsize.h", "docs/bindings.md"].map(|path| fs::read_to_string(path).unwrap());
    let declarations =
        header.lines().filter(|line| line.starts_with(char::is_alphabetic) && !line.starts_with("typedef"));
    let functions: Vec<&str> =
        declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()).collect();
    let python = sources("bindings/python/src/latsize", ".py") + &sources("bindings/python/native", ".rs");
    let bindings = [
        sources("bindings/cpp", ".hpp"),
        python,
        sources("bindings/julia/src", ".jl"),
        sources("bindings/fortran", "latsize.f90"),
    ];
    assert!(functions.len() > 40);
    for function in functions {
        let quoted = format!("`{}`", function.strip_prefix("latsize_").unwrap());
        let rows = manual.lines().map(|line| line.split('|').skip(1).collect::<Vec<_>>());
        let row = rows
            .into_iter()
            .find(|row| row.len() == 6 && row[0].contains(&quoted))
            .unwrap_or_else(|| panic!("no row has {function}"));
        for (place, (cell, source)) in row[1..].iter().zip(&bindings).enumerate() {
            let (known, is_fortran) = (words(source), place == 3);
            let mut names = cell.split('`').skip(1).step_by(2).peekable();
            assert!(is_fortran || names.peek().is_some(), "{function} is left out of column {place}");
            assert!(names.all(|name| known.contains(&name)), "column {place} lacks {cell}");
            // Each binding picks among the readers of a result, and may take the cube size as a batch of one.
            assert!(
                is_fortran
                    || function.starts_with("latsize_result")
                    || function == "latsize_cube_size"
                    || known.contains(&function),
                "column {place} never calls {function}"
            );
        }
    }
}

#[test]
fn fortran_names_each_status() {
    let [statuses, module] =
        ["src/capi/status.rs", "bindings/fortran/latsize.f90"].map(|path| fs::read_to_string(path).unwrap());
    let named: Vec<&str> = module.split([':', ',', '\n']).map(str::trim).collect();
    let constants = statuses.lines().filter_map(|line| line.strip_prefix("pub const ")?.strip_suffix(';'));
    let pairs: Vec<(&str, &str)> = constants.filter_map(|line| line.split_once(": latsize_status = ")).collect();
    assert!(pairs.len() > 20);
    for (name, value) in pairs {
        assert!(named.contains(&format!("{name} = {value}").as_str()), "the Fortran module lacks {name}");
    }
}
