//! Guesses a number from 1 to 1000, or fails to in the way that the interactor names.

use std::time::{Duration, Instant};

fn listen() -> String {
    std::io::stdin().lines().next().unwrap().unwrap()
}

fn main() {
    let mode = listen();
    let started = Instant::now();
    match mode.as_str() {
        "crash" => panic!("before any guess"),
        "quit" => return,
        "hog" => drop(std::hint::black_box(vec![1u8; 400 << 20])),
        "spin" => while started.elapsed() < Duration::from_secs(120) {},
        "unflushed" => {
            print!("500");
            listen();
        }
        "nonsense-and-crash" => {
            println!("what?");
            panic!("after nonsense");
        }
        _ => {}
    }
    let (mut low, mut high) = (1, 1000);
    loop {
        let guess = if mode == "slow" {
            low
        } else {
            (low + high) / 2
        };
        println!("{}", guess);
        match listen().as_str() {
            "higher" => low = guess + 1,
            "lower" => high = guess - 1,
            _ => break,
        }
    }
    assert_ne!(mode, "win-and-crash");
}
