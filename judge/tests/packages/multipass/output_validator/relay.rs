//! Takes a code of `a` and `b` for the number, and has the second pass decode it.

use std::fs;

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let output = std::io::read_to_string(std::io::stdin()).unwrap();
    let output = output.trim();
    // The feedback folder lasts from one pass to the next.
    let mark = format!("{}encoded", args[3]);
    let is_right = if fs::read_to_string(&args[1]).unwrap().starts_with("decode") {
        fs::exists(mark).unwrap() && output == fs::read_to_string(&args[2]).unwrap().trim()
    } else if output.chars().all(|letter| matches!(letter, 'a' | 'b')) {
        fs::write(mark, "").unwrap();
        fs::write(
            format!("{}nextpass.in", args[3]),
            format!("decode {output}\n"),
        )
        .unwrap();
        true
    } else {
        false
    };
    std::process::exit(if is_right { 42 } else { 43 });
}
