//! `generator SEED` prints a few small cases. `generator SHAPE CASES CITIES` prints one of:
//!
//! - `complete`: every pair joined, with heights up to 10⁶
//! - `level`: the same with no height limits, so that every road counts for the route
//! - `low-bridge`: complete, but only the lowest roads reach the end
//! - `cut-off`: complete, but no road reaches the end
//! - `path`, `star`: trees
//! - `tiny`: small cases of at most that many cities

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

use choices::Choices;
use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

const SMALL: i64 = 8;
const NO_LIMIT: i64 = -1;

struct Case {
    cities: i64,
    /// Both cities, the height and the length.
    roads: Vec<[i64; 4]>,
    start: i64,
    end: i64,
    truck_limit: i64,
}

fn main() -> io::Result<()> {
    let mut choices = Choices::from_args();
    let mut output = BufWriter::new(io::stdout());
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [shape, cases, cities] = &arguments[..] {
        let cities = cities.parse().expect("CITIES is a number");
        for _ in 0..cases.parse().expect("CASES is a number") {
            shaped_case(&mut choices, shape, cities).print(&mut output)?;
        }
    } else {
        for case in choices.list(1, 3, |choices| small_case(choices, SMALL)) {
            case.print(&mut output)?;
        }
    }
    if arguments.len() > 1 || !choices.chance(0.05) {
        writeln!(output, "0 0")?;
    }
    output.flush()
}

fn small_case(choices: &mut Choices, most_cities: i64) -> Case {
    let cities = 1 + choices.size(0, most_cities as usize - 1) as i64;
    // Narrow ranges make ties; the widest one passes 32 bits.
    let tallest = choices.pick(&[3, 10, i64::from(i32::MAX), 1 << 40]);
    let longest = choices.pick(&[3, 20, 1000]);
    let mut roads = choices.list(0, 24, |choices| {
        let (a, b) = (choices.uniform(1, cities), choices.uniform(1, cities));
        let height = choices.int(1, tallest);
        let height = if choices.chance(0.2) {
            NO_LIMIT
        } else {
            height
        };
        [a, b, height, choices.int(1, longest)]
    });
    let mut pairs = HashSet::new();
    roads.retain(|&[a, b, ..]| a != b && pairs.insert((a.min(b), a.max(b))));
    Case {
        cities,
        roads,
        start: choices.uniform(1, cities),
        end: choices.uniform(1, cities),
        truck_limit: choices.int(1, tallest),
    }
}

fn shaped_case(choices: &mut Choices, shape: &str, cities: i64) -> Case {
    let clique = |size: i64| (1..size).flat_map(move |a| (a + 1..=size).map(move |b| (a, b)));
    let pairs: Vec<(i64, i64)> = match shape {
        "complete" | "level" | "low-bridge" => clique(cities).collect(),
        "cut-off" => clique(cities - 1).collect(),
        "path" => (1..cities).map(|a| (a, a + 1)).collect(),
        "star" => (1..=cities).filter(|&a| a != 2).map(|a| (a, 2)).collect(),
        "tiny" => return small_case(choices, cities),
        _ => panic!("there is no shape {shape:?}"),
    };
    let mut roads = Vec::new();
    for (a, b) in pairs {
        let height = match shape {
            "level" => NO_LIMIT,
            "low-bridge" if b == cities => 1,
            _ => choices.uniform(2, 1_000_000),
        };
        roads.push([a, b, height, choices.uniform(1, 1000)]);
    }
    choices.shuffle(&mut roads);
    Case {
        cities,
        roads,
        start: 1,
        end: cities,
        truck_limit: 1_000_000,
    }
}

impl Case {
    fn print(&self, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "{} {}", self.cities, self.roads.len())?;
        for [a, b, height, length] in &self.roads {
            writeln!(output, "{a} {b} {height} {length}")?;
        }
        writeln!(output, "{} {} {}", self.start, self.end, self.truck_limit)
    }
}
