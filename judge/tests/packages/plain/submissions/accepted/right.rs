//! Says whether the number is even, in small letters.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let n: i64 = input.trim().parse().unwrap();
    println!("{}", if n % 2 == 0 { "yes" } else { "no" });
}
