//! Prints a count, and that many numbers.

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

fn main() {
    let mut choices = choices::Choices::from_args();
    let values = choices.list(1, 40, |choices| choices.uniform(0, 1000).to_string());

    println!("{}\n{}", values.len(), values.join(" "));
}
