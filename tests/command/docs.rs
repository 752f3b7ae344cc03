//! The examples of the help and the manual.

use crate::{answered, program};
use std::process::Command;

/// Runs a line of the docs, with the program on the path.
fn shell(line: &str) -> String {
    let ended =
        Command::new("sh").arg("-c").arg(format!("latsize() {{ '{}' \"$@\"; }}; {line}", program())).output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty(), "{line}: {ended:?}");
    String::from_utf8(ended.stdout).unwrap()
}

#[test]
fn each_help_has_an_example_that_runs() {
    for command in ["size", "simplex", "width", "reduce", "closest", "normal", "equivalent", "degree", "solve"] {
        let help = answered(&format!("{command} --help"), "");
        let example = help.split_once("Example:\n").unwrap().1;
        assert!(example.contains(command) && !shell(example).is_empty());
    }
}

#[test]
fn the_docs_show_what_the_command_prints() {
    let pages = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let texts: Vec<_> = pages
        .filter_map(|page| std::fs::read_to_string(page).ok())
        .filter(|text| text.contains("```console"))
        .collect();
    assert!(texts.len() > 5);
    for text in texts {
        let blocks = text.split("```console").skip(1).map(|block| block.split_once("\n```").unwrap().0);
        let runs: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
        assert!(!runs.is_empty());
        for (line, shown) in runs.iter().map(|run| run.split_once('\n').unwrap()) {
            assert_eq!(shell(line).trim_end(), shown);
        }
    }
}
