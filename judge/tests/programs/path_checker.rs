//! Checks "print any shortest path". The input is `n m` and `m` two-way edges; the output is the
//! vertices of a path from 1 to `n`. It speaks testlib, or Kattis when given a feedback folder.

use std::collections::VecDeque;

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let is_kattis = arguments[3].ends_with('/');
    let output = match is_kattis {
        true => std::io::read_to_string(std::io::stdin()),
        false => std::fs::read_to_string(&arguments[2]),
    };
    let outcome = check(
        &std::fs::read_to_string(&arguments[1]).unwrap(),
        &output.unwrap(),
    );
    std::process::exit(match (outcome, is_kattis) {
        (Ok(()), false) => 0,
        (Ok(()), true) => 42,
        (Err((status, reason)), false) => {
            eprintln!("{}", reason);
            status
        }
        (Err((_, reason)), true) => {
            std::fs::write(format!("{}judgemessage.txt", arguments[3]), reason).unwrap();
            43
        }
    });
}

fn check(input: &str, output: &str) -> Result<(), (i32, String)> {
    // Strict on purpose: it fails on any input that the judge has not cleaned.
    let words = input.strip_suffix('\n').unwrap().split([' ', '\n']);
    let numbers: Vec<usize> = words.map(|word| word.parse().unwrap()).collect();
    let (last, edges) = (numbers[0], &numbers[2..]);
    let is_edge = |a, b| edges.chunks(2).any(|edge| edge == [a, b] || edge == [b, a]);
    let path: Result<Vec<usize>, _> = output.split_whitespace().map(str::parse).collect();
    let path = path.map_err(|_| (2, "a vertex is not a number".to_string()))?;
    if path.first() != Some(&1) || path.last() != Some(&last) {
        return Err((1, "the path has the wrong ends".to_string()));
    }
    if let Some(step) = path.windows(2).find(|step| !is_edge(step[0], step[1])) {
        return Err((1, format!("there is no edge {} {}", step[0], step[1])));
    }
    let mut length = vec![0; last + 1];
    length[1] = 1;
    let mut queue = VecDeque::from([1]);
    while let Some(from) = queue.pop_front() {
        for to in 1..=last {
            if length[to] == 0 && is_edge(from, to) {
                length[to] = length[from] + 1;
                queue.push_back(to);
            }
        }
    }
    match path.len() == length[last] {
        true => Ok(()),
        false => Err((1, format!("a path of {} vertices exists", length[last]))),
    }
}
