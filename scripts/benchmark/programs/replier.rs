//! The interactor for `asker.rs`. Its first argument is the file that holds `n`.

use std::io::{self, BufRead};

fn main() {
    let input = std::env::args().nth(1).expect("an input file");
    let text = std::fs::read_to_string(input).expect("an input");
    let count: usize = text.trim().parse().expect("a count");
    println!("{count}");
    let questions = io::stdin().lock().lines().map_while(Result::ok).take(count);
    let replies = questions.map(|line| println!("{}", 2 * line.parse::<u64>().expect("a number")));
    assert_eq!(replies.count(), count);
}
