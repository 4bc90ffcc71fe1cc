//! Accepts numbers that are at least the one after the flag `least`.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let numbers = input
        .split_whitespace()
        .map(|word| word.parse::<i64>().unwrap());
    let least = std::env::args()
        .nth(2)
        .map_or(i64::MIN, |word| word.parse().unwrap());
    std::process::exit(if numbers.min() >= Some(least) { 42 } else { 43 });
}
