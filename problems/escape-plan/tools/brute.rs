//! Plays all journeys forward in time, counting how many arrive in each system at each moment.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use std::collections::BTreeMap;
use tokens::Tokens;

struct Tunnel {
    from: usize,
    to: usize,
    cycle: usize,
    duration: usize,
}

fn main() {
    let mut tokens = Tokens::stdin();
    let mut number = 0;
    while !tokens.at_end() {
        let mut next = || tokens.int("a number", 0, i64::MAX) as usize;
        let (systems, tunnel_count, hunters, longest_wait) = (next(), next(), next(), next());
        if systems == 0 {
            break;
        }
        let tunnels: Vec<Tunnel> = (0..tunnel_count)
            .map(|_| Tunnel {
                from: next(),
                to: next(),
                cycle: next(),
                duration: next(),
            })
            .collect();
        number += 1;
        match arrival(systems, &tunnels, hunters + 1, longest_wait) {
            Some(time) => println!("Case {number}: {time}"),
            None => println!("Case {number}: -1"),
        }
    }
}

fn arrival(systems: usize, tunnels: &[Tunnel], rank: usize, longest_wait: usize) -> Option<usize> {
    let period = (1..=2520).find(|time| tunnels.iter().all(|tunnel| time % tunnel.cycle == 0))?;
    let mut passed = vec![vec![0; period]; systems];
    let mut arrivals = BTreeMap::from([((0, 0), 1)]);
    let mut finished = 0;
    while let Some(&(time, system)) = arrivals.keys().next() {
        let journeys: usize = arrivals.remove(&(time, system))?;
        if system == systems - 1 {
            finished += journeys;
            if finished >= rank {
                return Some(time);
            }
        }
        // This makes the play finite. Once `rank` journeys have stood here at this point of the
        // timetable, each of them can copy whatever a later one does, and finish no later.
        let journeys = journeys.min(rank - passed[system][time % period]);
        if journeys == 0 {
            continue;
        }
        passed[system][time % period] += journeys;
        for tunnel in tunnels.iter().filter(|tunnel| tunnel.from == system) {
            for departure in (time..=time + longest_wait).filter(|time| time % tunnel.cycle == 0) {
                *arrivals
                    .entry((departure + tunnel.duration, tunnel.to))
                    .or_insert(0) += journeys;
            }
        }
    }
    None
}
