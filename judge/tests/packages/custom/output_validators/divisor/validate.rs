//! Accepts any divisor that is at least the number after the flag `least`.

mod verdict;

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let n = verdict::number(&std::fs::read_to_string(&args[1]).unwrap()).unwrap();
    let least = verdict::number(&args[5]).unwrap();
    let output = std::io::read_to_string(std::io::stdin()).unwrap();
    verdict::finish(verdict::number(&output).is_some_and(|d| d >= least && n % d == 0));
}
