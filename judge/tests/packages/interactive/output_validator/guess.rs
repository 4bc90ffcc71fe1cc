//! Allows seven guesses at the input's number, which is from 1 to 100.

use std::cmp::Ordering;

fn main() {
    let input = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let secret: i32 = input.trim().parse().unwrap();
    for line in std::io::stdin().lines().take(7) {
        match line.unwrap().trim().parse().map(|guess| secret.cmp(&guess)) {
            Ok(Ordering::Less) => println!("less"),
            Ok(Ordering::Greater) => println!("more"),
            Ok(Ordering::Equal) => {
                println!("right");
                std::process::exit(42);
            }
            Err(_) => break,
        }
    }
    std::process::exit(43);
}
