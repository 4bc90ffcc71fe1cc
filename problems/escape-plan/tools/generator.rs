//! `generator SEED` prints a few small cases. `generator SHAPE CASES T` prints cases with N = 100,
//! M = 500 and K = 9, of one of these shapes:
//!
//! - `random`: any tunnels
//! - `chain`: a tangle of short tunnels, and the goal behind a chain of long ones
//! - `cut-off`: the tangle, and no tunnel to the goal
//! - `locked`: the tangle, and a goal that looks near but needs a wait of 9
//! - `ring`: a ring whose exit opens once in 2520 laps when T is 0
//! - `tiny`: small cases instead, with waits of at most T

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

use choices::Choices;
use std::io::{self, BufWriter, Write};

/// The longest wait in a small case.
const SMALL: i64 = 100;
const MAX_DURATION: i64 = 1_000_000;
const SYSTEMS: i64 = 100;
const GOAL: i64 = SYSTEMS - 1;
/// How many systems the tangle or the ring has.
const CORE: i64 = 90;

struct Case {
    systems: i64,
    /// From, to, the cycle and the duration.
    tunnels: Vec<[i64; 4]>,
    hunters: i64,
    longest_wait: i64,
}

fn main() -> io::Result<()> {
    let mut choices = Choices::from_args();
    let mut output = BufWriter::new(io::stdout());
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [shape, cases, wait] = &arguments[..] {
        let wait = wait.parse().expect("T is a number");
        for _ in 0..cases.parse().expect("CASES is a number") {
            shaped_case(&mut choices, shape, wait).print(&mut output)?;
        }
    } else {
        for case in choices.list(1, 3, |choices| small_case(choices, SMALL)) {
            case.print(&mut output)?;
        }
    }
    if arguments.len() > 1 || !choices.chance(0.05) {
        writeln!(output, "0 0 0 0")?;
    }
    output.flush()
}

fn small_case(choices: &mut Choices, most_wait: i64) -> Case {
    let systems = choices.size(1, 5) as i64;
    let hunters = choices.int(0, 9);
    if choices.chance(0.1) {
        // Circle at the start until a row of gates lines up, which can take more than 2³² in time.
        let mut tunnels = vec![[0, 0, 1, choices.int(1, MAX_DURATION)]];
        let cycles = &[9, 8, 7, 5][..choices.uniform(0, 4) as usize];
        tunnels.extend((1..).zip(cycles).map(|(to, &cycle)| [to - 1, to, cycle, 1]));
        return Case {
            systems: tunnels.len() as i64,
            tunnels,
            hunters,
            longest_wait: 0,
        };
    }
    // Short waits are the hard ones: from 9 on, no tunnel can be missed.
    let wait_bound = choices.pick(&[1, 2, 3, 5, 10, most_wait]).min(most_wait);
    let longest_wait = choices.int(0, wait_bound);
    let longest_cycle = choices.pick(&[3, 6, 10]);
    let longest_duration = choices.pick(&[3, 12, MAX_DURATION]);
    let mut tunnels = choices.list(0, 10, |choices| {
        let from = choices.uniform(0, systems - 1);
        // Mostly onward, or few cases would have a journey at all.
        let to = if choices.chance(0.5) {
            choices.uniform(0, systems - 1)
        } else {
            (from + 1) % systems
        };
        [
            from,
            to,
            choices.int(1, longest_cycle),
            choices.int(1, longest_duration),
        ]
    });
    if choices.chance(0.5) {
        tunnels.extend((1..systems).map(|to| [to - 1, to, choices.int(1, longest_cycle), 1]));
    }
    Case {
        systems,
        tunnels,
        hunters,
        longest_wait,
    }
}

fn shaped_case(choices: &mut Choices, shape: &str, longest_wait: i64) -> Case {
    // A ring of tunnels that are always open keeps every system of the core in play.
    let mut tunnels: Vec<[i64; 4]> = (0..CORE)
        .map(|from| [from, (from + 1) % CORE, 1, 1])
        .collect();
    match shape {
        "random" => tunnels.clear(),
        "chain" => tunnels.extend((CORE - 1..GOAL).map(|from| [from, from + 1, 1, MAX_DURATION])),
        "cut-off" => {}
        "locked" => tunnels.extend([[0, CORE, 10, 1], [CORE, GOAL, 10, 1]]),
        "ring" => {
            // A lap of 89 × 10⁶ + 1001 shares no factor with 2520, so laps meet every phase.
            for tunnel in &mut tunnels {
                tunnel[3] = if tunnel[0] == 0 { 1001 } else { MAX_DURATION };
            }
            let stops = [CORE - 1, CORE, CORE + 1, CORE + 2, GOAL];
            let gates = stops.windows(2).zip([5, 7, 8, 9]);
            tunnels.extend(gates.map(|(pair, cycle)| [pair[0], pair[1], cycle, 2520]));
        }
        "tiny" => return small_case(choices, longest_wait),
        _ => panic!("there is no shape {shape:?}"),
    }
    while tunnels.len() < 500 {
        let (first, last, cycles, longest) = match shape {
            "random" => (0, GOAL, 10, MAX_DURATION),
            "ring" => (CORE + 3, GOAL - 1, 10, MAX_DURATION),
            // Tunnels that open often give the most departures.
            "locked" if tunnels.len() > 110 => (0, CORE - 1, 1, MAX_DURATION),
            _ => (0, CORE - 1, 10, 1000),
        };
        let (from, to) = (choices.uniform(first, last), choices.uniform(first, last));
        tunnels.push([
            from,
            to,
            choices.uniform(1, cycles),
            choices.uniform(1, longest),
        ]);
    }
    choices.shuffle(&mut tunnels);
    Case {
        systems: SYSTEMS,
        tunnels,
        hunters: 9,
        longest_wait,
    }
}

impl Case {
    fn print(&self, output: &mut impl Write) -> io::Result<()> {
        write!(output, "{} {} ", self.systems, self.tunnels.len())?;
        writeln!(output, "{} {}", self.hunters, self.longest_wait)?;
        for [from, to, cycle, duration] in &self.tunnels {
            writeln!(output, "{from} {to} {cycle} {duration}")?;
        }
        Ok(())
    }
}
