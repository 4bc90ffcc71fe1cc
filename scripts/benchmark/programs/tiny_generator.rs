//! Prints a count below 10 for `count.rs`.

fn main() {
    let seed: u64 = std::env::args()
        .nth(1)
        .and_then(|seed| seed.parse().ok())
        .expect("a seed");
    println!("{}", seed % 10);
}
