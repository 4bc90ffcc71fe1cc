//! Prints the integers from its first argument to its second.

fn main() {
    let bound = |index| std::env::args().nth(index).unwrap().parse::<i64>().unwrap();
    let numbers: Vec<String> = (bound(1)..=bound(2)).map(|n| n.to_string()).collect();
    println!("{}", numbers.join(" "));
}
