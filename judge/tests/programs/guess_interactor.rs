//! "Guess the number". The input is the secret and a word, which is passed on to the solution and
//! tells both how to behave. It speaks testlib, or Kattis when given a feedback folder.

use std::time::Duration;

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let input = std::fs::read_to_string(&arguments[1]).unwrap();
    let (secret, mode) = input.trim().split_once(' ').unwrap();
    let feedback = arguments.get(3).filter(|folder| folder.ends_with('/'));
    std::process::exit(match (play(secret.parse().unwrap(), mode), feedback) {
        (Ok(guesses), None) => {
            std::fs::write(&arguments[2], format!("{}\n", guesses)).unwrap();
            0
        }
        (Ok(_), Some(_)) => 42,
        (Err(reason), None) => {
            eprintln!("{}", reason);
            1
        }
        (Err(reason), Some(folder)) => {
            std::fs::write(format!("{}judgemessage.txt", folder), reason).unwrap();
            43
        }
    });
}

fn play(secret: i64, mode: &str) -> Result<usize, String> {
    println!("{}", mode);
    for guesses in 1..=10 {
        let mut line = String::new();
        std::io::stdin().read_line(&mut line).unwrap();
        match mode {
            "interactor-crashes" => std::process::abort(),
            "interactor-hangs" => std::thread::sleep(Duration::from_secs(120)),
            "nonsense-and-crash" => std::thread::sleep(Duration::from_millis(100)),
            _ => {}
        }
        let guess: i64 = line
            .trim()
            .parse()
            .map_err(|_| format!("{:?} is no guess", line))?;
        if guess == secret {
            println!("right");
            return Ok(guesses);
        }
        println!("{}", if guess < secret { "higher" } else { "lower" });
    }
    Err("too many guesses".to_string())
}
