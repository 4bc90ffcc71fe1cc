//! Gives 5 points for a sum with the wrong sign.

fn main() {
    let number = |index| {
        let text = std::fs::read_to_string(std::env::args().nth(index).unwrap()).unwrap();
        text.trim().parse::<i64>().ok()
    };
    let (code, message) = match (number(2), number(3).unwrap()) {
        (Some(sum), answer) if sum == answer => (0, "ok"),
        (Some(sum), answer) if sum == -answer => (7, "points 5 the sign is wrong"),
        _ => (1, "wrong answer the sums differ"),
    };
    eprintln!("{message}");
    std::process::exit(code);
}
