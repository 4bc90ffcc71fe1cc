//! Checks an input against the rules in the README.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use tokens::Tokens;

fn main() {
    let mut tokens = Tokens::stdin();
    while !tokens.at_end() {
        let cities = tokens.int("the number of cities", 0, 1000);
        let roads = tokens.int("the number of roads", 0, cities * (cities - 1) / 2);
        if cities == 0 {
            break;
        }
        let mut joined = vec![vec![false; cities as usize + 1]; cities as usize + 1];
        for _ in 0..roads {
            let a = tokens.int("a city", 1, cities) as usize;
            let b = tokens.int("a city", 1, cities) as usize;
            tokens.require(a != b, "a road must join two different cities");
            tokens.require(!joined[a][b], "two roads join the same cities");
            (joined[a][b], joined[b][a]) = (true, true);
            let height = tokens.int("a height", -1, i64::MAX);
            tokens.require(height != 0, "a height must be positive or -1");
            tokens.int("a length", 1, 1000);
        }
        tokens.int("the start city", 1, cities);
        tokens.int("the end city", 1, cities);
        tokens.int("the truck's limit", 1, i64::MAX);
    }
    tokens.finish();
}
