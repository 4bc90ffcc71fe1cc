//! Checks an input against the rules in the README.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use tokens::Tokens;

fn main() {
    let mut tokens = Tokens::stdin();
    let cities = tokens.int("the number of cities", 1, 100_000);
    for _ in 0..tokens.int("the number of roads", 0, 1_000_000) {
        tokens.int("a city", 1, cities);
        tokens.int("a city", 1, cities);
        tokens.int("a cost", 0, 9_999_999);
        tokens.int("a capacity", 0, 9_999_999);
    }
    for what in ["the budget", "the cost of a wagon", "the weight"] {
        let positive = matches!(tokens.word(what).parse::<u64>(), Ok(1..));
        tokens.require(
            positive,
            &format!("{what} must be a positive 64-bit integer"),
        );
    }
    tokens.finish();
}
