//! Model files, and the proofs of their answers.

use super::{answered, assert_refused, objects, run, value};
use serde_json::json;
use std::fs;

const MODEL: &str = "Minimize\n 3 x + 5 y\nSubject To\n need: 4 x + 4 y >= 13\nGenerals\n y\nEnd\n";
const STRIP: &str = r#"{"inequalities": [[0,1,0], [-1,15,-25], [12,-1,0], [4,-15,25]]}"#;

fn folder(name: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    fs::remove_dir_all(&path).ok();
    fs::create_dir_all(&path).unwrap();
    path
}

#[test]
fn the_best_points_come_with_names_and_fractions() {
    assert_eq!(value("solve", MODEL, "variables"), json!(["x", "y"]));
    assert_eq!(value("solve --first 2", MODEL, "values"), json!(["39/4", "47/4"]));
    assert_eq!(value("solve --first 5 --cutoff 10", MODEL, "points"), json!([["13/4", 0]]));
    assert_refused("solve --sense max", MODEL, "no greatest");
}

#[test]
fn a_time_cuts_a_search_short() {
    let row = |i: i64| (1..=80).map(move |j: i64| (j.pow(3) * 7i64.pow(i as u32 + 3) + j) % 9973);
    let rows: Vec<Vec<i64>> = (0..8).map(|i| [-row(i).sum::<i64>() / 2].into_iter().chain(row(i)).collect()).collect();
    let model = json!({"equations": rows, "lower": 0, "upper": 1}).to_string();
    let (status, output, _) = run("solve --json --seconds 0.05", &model);
    assert!(status != 0 && objects(&output)[0]["proved"] == false, "{output}");
}

#[test]
fn csv_has_the_bound_of_a_minimum_in_its_last_column() {
    let row = |i: i64| (1..=40).map(move |j: i64| (j.pow(3) * 7i64.pow(i as u32 + 3) + j) % 9973);
    let rows: Vec<Vec<i64>> = (0..4).map(|i| [-row(i).sum::<i64>() / 2].into_iter().chain(row(i)).collect()).collect();
    let ones = vec![1; 40];
    let model = json!({"equations": rows, "lower": 0, "upper": 1, "objective": ones, "sense": "min"}).to_string();
    let (_, point, _) = run("solve --csv --limit 3000000", &model);
    assert_eq!(point, "id,value,point,proved,upper,error,lower\n1,,,false,,,15\n");
    let (_, first, _) = run("solve --csv --first 2 --limit 3000000", &model);
    assert!(first.ends_with(",false,,,15\n"), "{first}");
    assert!(answered("solve --csv", MODEL).ends_with(",true,,,\n"));
}

#[test]
fn a_conflict_has_only_the_rows_that_are_needed() {
    assert_eq!(value("solve --conflict", STRIP, "conflict"), json!([1, 3]));
}

#[test]
fn a_certificate_is_written_whole_or_not_at_all() {
    let folder = folder("whole");
    let path = format!("{folder}/proof.vipr");
    assert_ne!(run(&format!("solve --sense max --certificate {path}"), MODEL).0, 0);
    assert_ne!(run(&format!("solve --certificate {path}"), &format!("{STRIP}\n{STRIP}")).0, 0);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    answered(&format!("solve --certificate {path}"), STRIP);
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains("RTP infeas"));
    assert_ne!(run(&format!("solve --sense max --certificate {path}"), MODEL).0, 0);
    assert_eq!((fs::read_to_string(&path).unwrap(), fs::read_dir(&folder).unwrap().count()), (text, 1));
}

#[test]
fn a_certificate_never_replaces_an_input() {
    let folder = folder("input");
    let path = format!("{folder}/model.lp");
    fs::write(&path, MODEL).unwrap();
    assert_ne!(run(&format!("solve {path} --certificate {folder}/./model.lp"), "").0, 0);
    assert_eq!(fs::read_to_string(&path).unwrap(), MODEL);
}

#[test]
fn congruences_with_no_rows_before_them_count_from_zero() {
    let model = r#"{"congruences": [[3, 0, 1], [2, 0, 1], [4, 1, 1]], "lower": [0]}"#;
    assert_eq!(value("solve --conflict", model, "conflict"), json!([1, 2]));
}
