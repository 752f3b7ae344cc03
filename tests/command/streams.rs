//! Long inputs, pipes and threads.

use crate::{TRIANGLE, objects, run, start};
use std::io::{BufRead, BufReader, Write};

#[test]
fn a_bad_record_is_reported_and_the_others_keep_their_order_on_any_number_of_threads() {
    let line = |i: usize| if i == 1700 { "[[0,0],[1]]\n".into() } else { format!("[[0,0],[{i},0],[0,1]]\n") };
    let input: String = (1..=3000).map(line).collect();
    let (status, output, messages) = run("size --json --threads 3", &input);
    assert!(status == 1 && messages.starts_with("latsize: <stdin>:1700: the rows are ragged"), "{messages}");
    assert_eq!(output.lines().count(), 3000);
    for (i, object) in (1..).zip(objects(&output)) {
        assert!(object["id"] == i && if i == 1700 { object["error"].is_string() } else { object["size"] == i });
    }
    assert_eq!(run("size --json --threads 1", &input), (status, output, messages));
}

#[test]
fn a_pipe_is_answered_line_by_line_and_may_close() {
    for record in [
        TRIANGLE,
        "[[0,0],[1,0],[2,3]] # a triangle\n",
        "{\"points\": [[0], [1]]}\n",
        "2 3\n0 1 2\n0 0 3\n",
        "3 2 M:4\n0 0\n1 0\n2 3\n",
    ] {
        let mut child = start("size --json");
        let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        for id in 1..=2 {
            let mut line = String::new();
            stdin.write_all(record.as_bytes()).unwrap();
            stdout.read_line(&mut line).unwrap();
            assert_eq!(objects(&line)[0]["id"], id);
        }
        drop(stdout);
        while stdin.write_all(record.as_bytes()).is_ok() {}
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty());
    }
}

/// `--ignore` keeps an input off the route on which all threads parse it.
#[test]
fn a_long_input_reads_in_blocks_as_it_does_by_the_full_reader() {
    let path = format!("{}/long", env!("CARGO_TARGET_TMPDIR"));
    let spellings: [fn(usize) -> String; 6] = [
        |i| format!("[[0,0],[{i},-1], [2, 3], [0,-4]]\n"),
        |i| format!("{{\"id\": \"a {i}\", \"points\": [[0], [-{i}]]}}\r\n"),
        |i| format!("{{\"id\":{i},\"points\":[[0,0],[{i},7]]}}\n{{\"points\":[[5]]}}\n"),
        |i| format!("2 3  M:{i}\n   0 {i}  2\n 0 -1 3 \n"),
        |i| format!("2 3\n0 {i} 2\n0 -1 3\n3 2\n0 0\n1 {i}\n2 3\n"),
        |i| format!("1 4 x\n        0       -{}      7 -0\n", i % 12),
    ];
    let slips = ["", "]", ",", "\n", "0", "1 2 3\n", "#", ".5", "[", "\"", "\r", "x", "-", "\t"];
    for (number, spelling) in spellings.into_iter().enumerate() {
        let whole: String = (1..=10_000).map(spelling).collect();
        for (round, slip) in slips.into_iter().enumerate() {
            // The slips fall around the end of a block.
            let at = (3 << 15) * (1 + round % 2) - (7 * round + 5 * number) % 45;
            let (text, threads) = ([&whole[..at], slip, &whole[at..]].concat(), 1 + round % 3);
            std::fs::write(&path, &text).unwrap();
            let (status, output, messages) = match round % 4 {
                0 | 3 => run(&format!("size --csv --threads {threads}"), &text),
                _ => run(&format!("size --csv --threads {threads} {path}"), ""),
            };
            let named = |text: String| text.replace(&path, "<stdin>");
            let full = run("size --csv --ignore nothing", &text);
            assert!((status, named(output), named(messages)) == full, "{number}: {slip:?} at {at}");
        }
    }
}

#[test]
fn a_pipe_that_pauses_after_many_records_gets_every_answer() {
    let mut child = start("size --json");
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let writer = std::thread::spawn(move || stdin.write_all(TRIANGLE.repeat(20_000).as_bytes()).map(|()| stdin));
    let mut ids = stdout.lines().map(|line| objects(&line.unwrap())[0]["id"].as_u64().unwrap());
    assert!(ids.by_ref().take(20_000).eq(1..=20_000));
    writer.join().unwrap().unwrap().write_all(TRIANGLE.as_bytes()).unwrap();
    assert!(ids.eq([20_001]) && child.wait().unwrap().success());
}
