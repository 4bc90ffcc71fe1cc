//! Grows every simple path within the limit by one road a round, then sorts those that arrive.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use std::io::{self, BufWriter, Write};
use tokens::Tokens;

/// The villages in order, padded with zeros. An array keeps a million of them small.
type Path = [u8; 20];

fn main() -> io::Result<()> {
    let mut tokens = Tokens::stdin();
    let mut output = BufWriter::new(io::stdout());
    let mut number = 0;
    while !tokens.at_end() {
        let mut next = || tokens.int("a number", -1, i64::MAX);
        let villages = next();
        if villages == -1 {
            break;
        }
        let mut exits = vec![Vec::new(); villages as usize + 1];
        for _ in 0..next() {
            let (a, b, distance) = (next() as u8, next() as u8, next());
            exits[usize::from(a)].push((b, distance));
            exits[usize::from(b)].push((a, distance));
        }
        let routes = routes(&exits, next() as u8, next() as u8, next());

        number += 1;
        if number > 1 {
            writeln!(output)?;
        }
        writeln!(output, "Case {number}:")?;
        if routes.is_empty() {
            writeln!(output, " NO ACCEPTABLE TOURS")?;
        }
        for (distance, path) in routes {
            write!(output, " {distance}:")?;
            for village in path.iter().take_while(|&&village| village != 0) {
                write!(output, " {village}")?;
            }
            writeln!(output)?;
        }
    }
    output.flush()
}

fn routes(exits: &[Vec<(u8, i64)>], start: u8, destination: u8, limit: i64) -> Vec<(i64, Path)> {
    let mut routes = Vec::new();
    let mut paths = vec![(0, Path::default())];
    paths[0].1[0] = start;
    for last in 0..exits.len() - 1 {
        for (distance, path) in std::mem::take(&mut paths) {
            if path[last] == destination {
                routes.push((distance, path));
                continue;
            }
            for &(village, length) in &exits[usize::from(path[last])] {
                if length <= limit - distance && !path.contains(&village) {
                    let mut longer = path;
                    longer[last + 1] = village;
                    paths.push((distance + length, longer));
                }
            }
        }
    }
    routes.sort_unstable();
    routes
}
