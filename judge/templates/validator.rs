//! Exits with 0 when standard input obeys the statement. Change the format and bounds to yours.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

fn main() {
    let mut input = tokens::Tokens::stdin();
    for _ in 0..input.int("n", 1, 200_000) {
        input.int("a value", 1, 1_000_000_000);
    }
    input.finish();
}
