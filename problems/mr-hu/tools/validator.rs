//! Checks an input against the rules in the README.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use std::collections::HashSet;
use tokens::Tokens;

fn main() {
    let mut tokens = Tokens::stdin();
    while !tokens.at_end() {
        let n = tokens.int("the number of intersections", 0, 10_000);
        if n == 0 {
            for _ in 0..4 {
                tokens.int("the rest of the closing line", 0, 0);
            }
            break;
        }
        tokens.require(n >= 2, "a case needs two intersections");
        let streets = tokens.int("the number of streets", 1, n * (n - 1) / 2);
        let home = tokens.int("h", 0, n - 1) as usize;
        let goal = tokens.int("g", 0, n - 1) as usize;
        tokens.require(home != goal, "h and g must differ");
        tokens.int("the number of tourists", 1, 10_000);
        let mut pairs = HashSet::new();
        let mut drives = vec![Vec::new(); n as usize];
        for _ in 0..streets {
            let x = tokens.int("x", 0, n - 2) as usize;
            let y = tokens.int("y", x as i64 + 1, n - 1) as usize;
            tokens.require(pairs.insert((x, y)), "two streets join the same places");
            let time = tokens.int("a driving time", -1, 10_000);
            tokens.require(time != 0, "a driving time must be positive or -1");
            tokens.int("a width", 1, 10_000);
            if time > 0 {
                drives[x].push(y);
                drives[y].push(x);
            }
        }
        tokens.require(reaches(drives, home, goal), "no drive leads from h to g");
    }
    tokens.finish();
}

fn reaches(mut drives: Vec<Vec<usize>>, home: usize, goal: usize) -> bool {
    let mut stack = vec![home];
    while let Some(place) = stack.pop() {
        if place == goal {
            return true;
        }
        // This empties the list, so no street is followed twice.
        stack.append(&mut drives[place]);
    }
    false
}
