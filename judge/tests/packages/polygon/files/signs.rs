//! Allows negative numbers in group 2 alone, or where no group is given.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut after_flag = std::env::args().skip_while(|word| word != "--group");
    if input.contains('-') && after_flag.nth(1).is_some_and(|group| group != "2") {
        eprintln!("FAIL a number is negative");
        std::process::exit(3);
    }
}
