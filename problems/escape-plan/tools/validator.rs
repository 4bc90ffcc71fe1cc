//! Checks an input against the rules in the README.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use tokens::Tokens;

fn main() {
    let mut tokens = Tokens::stdin();
    while !tokens.at_end() {
        let systems = tokens.int("N", 0, 100);
        if systems == 0 {
            for _ in 0..3 {
                tokens.int("the rest of the closing line", 0, 0);
            }
            break;
        }
        let tunnels = tokens.int("M", 0, 500);
        tokens.int("K", 0, 9);
        tokens.int("T", 0, 100);
        for _ in 0..tunnels {
            tokens.int("U", 0, systems - 1);
            tokens.int("V", 0, systems - 1);
            tokens.int("C", 1, 10);
            tokens.int("W", 1, 1_000_000);
        }
    }
    tokens.finish();
}
