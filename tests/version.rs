//! The version in Cargo.toml is the one that every other file repeats. The header has a test of its own.

#[test]
fn each_file_that_repeats_the_version_agrees() {
    for (path, key) in [
        ("bindings/python/Cargo.toml", "version = "),
        ("bindings/julia/Project.toml", "version = "),
        ("CITATION.cff", "version: "),
        ("CHANGELOG.md", "## "),
    ] {
        let text = std::fs::read_to_string(path).unwrap();
        let first = text.lines().find_map(|line| line.strip_prefix(key));
        assert_eq!(first.map(|value| value.trim_matches('"')), Some(env!("CARGO_PKG_VERSION")), "{path}");
    }
}
