//! One divides every number, but is too small.

fn main() {
    println!("1");
}
