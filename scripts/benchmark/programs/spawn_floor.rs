//! The least that any judge must do, on two threads.
//!
//! `spawn_floor cases COUNT SOLUTION FOLDER` runs the cases 0.in, 1.in, … and compares each output.
//! `spawn_floor stress COUNT GENERATOR VALIDATOR BRUTE SOLUTION` does the same for generated inputs.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let count: usize = arguments[1].parse().expect("a count");
    let next = AtomicUsize::new(0);
    let work = || loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        match &arguments[2..] {
            _ if index >= count => break,
            [solution, folder] => {
                let input = std::fs::File::open(format!("{folder}/{index}.in")).expect("an input");
                let answer = std::fs::read(format!("{folder}/{index}.out")).expect("an answer");
                assert_eq!(output(Command::new(solution).stdin(input), None), answer);
            }
            [generator, validator, brute, solution] => {
                let input = output(Command::new(generator).arg(index.to_string()), None);
                let run =
                    |program| output(Command::new(program).stdin(Stdio::piped()), Some(&input));
                run(validator);
                assert_eq!(run(brute), run(solution));
            }
            _ => panic!("wrong arguments"),
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
}

fn output(command: &mut Command, input: Option<&[u8]>) -> Vec<u8> {
    let mut child = command.stdout(Stdio::piped()).spawn().expect("a program");
    if let (Some(mut stdin), Some(input)) = (child.stdin.take(), input) {
        stdin.write_all(input).expect("a tiny input fits the pipe");
    }
    let finished = child.wait_with_output().expect("its output");
    assert!(finished.status.success());
    finished.stdout
}
