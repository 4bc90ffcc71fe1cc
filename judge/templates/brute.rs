//! A slow solution that is plainly right. `judge stress` trusts its answers.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

fn main() {
    let mut input = tokens::Tokens::stdin();
    let count = input.int("n", 0, i64::MAX);
    let values: Vec<i64> = (0..count)
        .map(|_| input.int("a value", i64::MIN, i64::MAX))
        .collect();
    todo!("print the answer for {:?}", values);
}
