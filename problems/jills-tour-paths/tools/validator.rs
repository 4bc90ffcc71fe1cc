//! Checks an input against the rules in the README.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use std::collections::HashSet;
use tokens::Tokens;

fn main() {
    let mut tokens = Tokens::stdin();
    while !tokens.at_end() {
        let villages = tokens.int("the number of villages", -1, 20);
        if villages == -1 {
            break;
        }
        tokens.require(villages > 0, "a case needs at least one village");
        let mut pairs = HashSet::new();
        for _ in 0..tokens.int("the number of roads", 0, villages * (villages - 1) / 2) {
            let a = tokens.int("a village", 1, villages);
            let b = tokens.int("a village", 1, villages);
            tokens.require(a != b, "a road must join two different villages");
            let new_pair = pairs.insert((a.min(b), a.max(b)));
            tokens.require(new_pair, "two roads join the same villages");
            tokens.int("a distance", 1, i64::MAX);
        }
        tokens.int("the start", 1, villages);
        tokens.int("the destination", 1, villages);
        tokens.int("the greatest distance", 0, 9999);
    }
    tokens.finish();
}
