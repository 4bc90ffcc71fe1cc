//! `generator SEED` prints a few small cases. `generator SHAPE CASES VILLAGES` prints one of:
//!
//! - `complete`: every pair joined, and a limit that admits every route of up to 11 villages
//! - `limited`: the same under a limit of 4000, for more villages
//! - `level`: every pair joined by a road of length 1
//! - `dead-end`: the same, but the destination hangs off the start alone
//! - `band`: each village joined to the next three, for long routes in a sparse network
//! - `tiny`: small cases of at most that many villages

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

use choices::Choices;
use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

const SMALL: i64 = 20;
const MAX_DISTANCE: i64 = 9999;

struct Case {
    villages: i64,
    /// Both villages and the distance.
    roads: Vec<[i64; 3]>,
    start: i64,
    destination: i64,
    limit: i64,
}

fn main() -> io::Result<()> {
    let mut choices = Choices::from_args();
    let mut output = BufWriter::new(io::stdout());
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [shape, cases, villages] = &arguments[..] {
        let villages = villages.parse().expect("VILLAGES is a number");
        for _ in 0..cases.parse().expect("CASES is a number") {
            shaped_case(&mut choices, shape, villages).print(&mut output)?;
        }
    } else {
        for case in choices.list(1, 3, |choices| small_case(choices, SMALL)) {
            case.print(&mut output)?;
        }
    }
    if arguments.len() > 1 || !choices.chance(0.05) {
        writeln!(output, "-1")?;
    }
    output.flush()
}

fn small_case(choices: &mut Choices, most_villages: i64) -> Case {
    // Roads join only a few of the villages, so that routes are many even among high numbers.
    let villages = choices.int(1, most_villages);
    let used = (choices.size(1, 8) as i64).min(villages);
    let stride = choices.uniform(1, villages / used);
    let village = |choices: &mut Choices| villages - stride * choices.uniform(0, used - 1);
    // A narrow range makes ties; the widest one passes 32 bits.
    let longest = choices.pick(&[1, 3, 20, 3000, MAX_DISTANCE + 1, 1 << 32]);
    let mut roads = choices.list(0, 22, |choices| {
        [village(choices), village(choices), choices.int(1, longest)]
    });
    let mut pairs = HashSet::new();
    roads.retain(|&[a, b, _]| a != b && pairs.insert((a.min(b), a.max(b))));
    let (start, destination) = (village(choices), village(choices));
    // The limit is the length of some of the roads exactly, or misses that by one.
    let counted = roads.iter().filter(|_| choices.chance(0.6));
    let length: i64 = counted.map(|&[_, _, distance]| distance).sum();
    let limit = (length + choices.pick(&[0, -1, 1, MAX_DISTANCE])).clamp(0, MAX_DISTANCE);
    Case {
        villages,
        roads,
        start,
        destination,
        limit,
    }
}

fn shaped_case(choices: &mut Choices, shape: &str, villages: i64) -> Case {
    if shape == "tiny" {
        return small_case(choices, villages);
    }
    let mut roads = Vec::new();
    for a in 1..villages {
        for b in a + 1..=villages {
            let distance = match shape {
                "complete" | "limited" => Some(choices.uniform(1, 999)),
                "level" => Some(1),
                "dead-end" => (a == 1 || b < villages).then_some(1),
                "band" => (b - a <= 3).then(|| choices.uniform(1, 500)),
                _ => panic!("there is no shape {shape:?}"),
            };
            roads.extend(distance.map(|distance| [a, b, distance]));
        }
    }
    let limit = if shape == "limited" {
        4000
    } else {
        MAX_DISTANCE
    };
    Case {
        villages,
        roads,
        start: 1,
        destination: villages,
        limit,
    }
}

impl Case {
    fn print(&self, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "{} {}", self.villages, self.roads.len())?;
        for [a, b, distance] in &self.roads {
            writeln!(output, "{a} {b} {distance}")?;
        }
        writeln!(
            output,
            "{} {}\n{}",
            self.start, self.destination, self.limit
        )
    }
}
