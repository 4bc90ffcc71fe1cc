//! Guesses near the bottom of the range, which takes too many tries.

fn main() {
    let (mut low, mut high) = (1, 100);
    loop {
        let guess = low + (high - low) / 20;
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
