//! Halves the range.

fn main() {
    let (mut low, mut high) = (1, 100);
    loop {
        let guess = low + (high - low) / 2;
        println!("{guess}");
        let mut reply = String::new();
        std::io::stdin().read_line(&mut reply).unwrap();
        match reply.trim() {
            "less" => high = guess - 1,
            "more" => low = guess + 1,
            _ => break,
        }
    }
}
