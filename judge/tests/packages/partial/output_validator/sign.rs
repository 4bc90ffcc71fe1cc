//! For a sum with the wrong sign, writes the feedback file that its arguments give.

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let answer: i64 = std::fs::read_to_string(&args[2])
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    let output = std::io::read_to_string(std::io::stdin()).unwrap();
    match (output.trim().parse::<i64>(), &args[3..]) {
        (Ok(sum), _) if sum == answer => {}
        (Ok(sum), [feedback, file, score]) if sum == -answer => {
            std::fs::write(format!("{feedback}{file}"), score).unwrap();
        }
        _ => std::process::exit(43),
    }
    std::process::exit(42);
}
