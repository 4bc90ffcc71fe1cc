//! Reads `n`, then asks `n` questions, each of which waits for its reply.

use std::io::{self, BufRead};

fn main() {
    let mut lines = io::stdin().lock().lines().map_while(Result::ok);
    let mut next = || -> u64 {
        lines
            .next()
            .and_then(|line| line.parse().ok())
            .expect("a number")
    };
    for question in 0..next() {
        println!("{question}");
        assert_eq!(next(), 2 * question);
    }
}
