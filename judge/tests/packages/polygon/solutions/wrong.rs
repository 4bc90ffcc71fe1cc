//! Adds the numbers without their signs.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let numbers = input
        .split_whitespace()
        .map(|word| word.parse::<i64>().unwrap());
    println!("{}", numbers.map(i64::abs).sum::<i64>());
}
