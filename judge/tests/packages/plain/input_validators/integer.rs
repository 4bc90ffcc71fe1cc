//! Accepts one integer.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let is_valid = input.trim().parse::<i64>().is_ok();
    std::process::exit(if is_valid { 42 } else { 43 });
}
