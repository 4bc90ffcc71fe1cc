//! Prints the root with 8 decimals.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{:.8}", input.trim().parse::<f64>().unwrap().sqrt());
}
