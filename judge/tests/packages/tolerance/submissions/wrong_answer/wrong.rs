//! Prints the root with 2 decimals.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{:.2}", input.trim().parse::<f64>().unwrap().sqrt());
}
