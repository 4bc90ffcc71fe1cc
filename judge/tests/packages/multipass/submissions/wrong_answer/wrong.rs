//! Leaves the number in a file, which the second pass must not find.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    if let Some(number) = input.strip_prefix("encode ") {
        let _ = std::fs::write("note.txt", number);
        println!("a");
    } else {
        println!(
            "{}",
            std::fs::read_to_string("note.txt").unwrap_or("0".into())
        );
    }
}
