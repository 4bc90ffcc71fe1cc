//! A number divides itself.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    print!("{input}");
}
