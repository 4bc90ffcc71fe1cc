//! Called as `interactor INPUT OUTPUT [ANSWER]`, with its standard streams wired to the solution.
//! Exit with 0 to accept, and with 1 after saying on standard error what is wrong.
//!
//! As it stands it plays "guess the number": the input holds a number from 1 to 1000, and each
//! guess gets `higher`, `lower` or `right`. Change the game to yours.

use std::cmp::Ordering;

fn main() {
    if let Err(reason) = play() {
        eprintln!("{}", reason);
        std::process::exit(1);
    }
}

fn play() -> Result<(), String> {
    let path = std::env::args().nth(1).expect("the input's file name");
    let input = std::fs::read_to_string(path).expect("a readable input");
    let secret: i64 = input.trim().parse().expect("a number in the input");
    for _ in 0..10 {
        let mut line = String::new();
        std::io::stdin()
            .read_line(&mut line)
            .map_err(|error| error.to_string())?;
        let guess: i64 = line
            .trim()
            .parse()
            .map_err(|_| format!("expected a guess, got {:?}", line))?;
        // Standard output is flushed at every newline.
        match secret.cmp(&guess) {
            Ordering::Greater => println!("higher"),
            Ordering::Less => println!("lower"),
            Ordering::Equal => {
                println!("right");
                return Ok(());
            }
        }
    }
    Err("more than 10 guesses".to_string())
}
