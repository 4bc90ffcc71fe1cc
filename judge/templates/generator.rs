//! Prints one random input. Take every random choice from `choices`, and `judge stress` can shrink it.
//! It also has `size`, `uniform`, `chance`, `pick` and `shuffle`.

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

fn main() {
    let mut choices = choices::Choices::from_args();
    let values = choices.list(1, 50, |choices| choices.int(1, 1_000_000_000).to_string());
    println!("{}", values.len());
    println!("{}", values.join(" "));
}
