//! `generator SEED` prints a few small cases. `generator SHAPE CASES INTERSECTIONS` prints one of:
//!
//! - `random`: ten streets an intersection (21 or more), a tenth of them closed to cars
//! - `equal`: the same, with every time and width 10⁴
//! - `alley`: the same as `random`, but only the narrowest and slowest streets reach the goal
//! - `path`, `star`: trees, with every time 10⁴
//! - `tiny`: small cases of at most that many intersections

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

use choices::Choices;
use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

const SMALL: i64 = 8;
const MAX_VALUE: i64 = 10_000;
const NO_CARS: i64 = -1;

struct Case {
    intersections: i64,
    /// Both intersections, the time and the width.
    streets: Vec<[i64; 4]>,
    home: i64,
    goal: i64,
    tourists: i64,
}

fn main() -> io::Result<()> {
    let mut choices = Choices::from_args();
    let mut output = BufWriter::new(io::stdout());
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [shape, cases, intersections] = &arguments[..] {
        let intersections = intersections.parse().expect("INTERSECTIONS is a number");
        for _ in 0..cases.parse().expect("CASES is a number") {
            shaped_case(&mut choices, shape, intersections).print(&mut output)?;
        }
    } else {
        for case in choices.list(1, 3, |choices| small_case(choices, SMALL)) {
            case.print(&mut output)?;
        }
    }
    if arguments.len() > 1 || !choices.chance(0.05) {
        writeln!(output, "0 0 0 0 0")?;
    }
    output.flush()
}

fn small_case(choices: &mut Choices, most_intersections: i64) -> Case {
    let intersections = choices.size(2, most_intersections as usize) as i64;
    // Narrow ranges make ties.
    let slowest = choices.pick(&[3, 20, MAX_VALUE]);
    let widest = choices.pick(&[3, 20, MAX_VALUE]);
    let tourists = choices.int(1, widest);
    let mut places: Vec<i64> = (0..intersections).collect();
    choices.shuffle(&mut places);
    // The drive that the statement promises comes first, so that no other street displaces it.
    let drive = &places[..choices.uniform(2, intersections) as usize];
    let mut streets = Vec::new();
    for pair in drive.windows(2) {
        streets.push([
            pair[0],
            pair[1],
            choices.int(1, slowest),
            choices.int(1, widest),
        ]);
    }
    streets.extend(choices.list(0, 20, |choices| {
        let (x, y) = (choices.pick(&places), choices.pick(&places));
        let time = choices.int(1, slowest);
        let time = if choices.chance(0.3) { NO_CARS } else { time };
        [x, y, time, choices.int(1, widest)]
    }));
    let mut pairs = HashSet::new();
    streets.retain(|&[x, y, ..]| x != y && pairs.insert((x.min(y), x.max(y))));
    choices.shuffle(&mut streets);
    Case {
        intersections,
        streets,
        home: drive[0],
        goal: drive[drive.len() - 1],
        tourists,
    }
}

fn shaped_case(choices: &mut Choices, shape: &str, intersections: i64) -> Case {
    let goal = intersections - 1;
    let (mut pairs, street_count): (Vec<(i64, i64)>, i64) = match shape {
        "random" | "equal" | "alley" => {
            let tree = (1..=goal).map(|y| (choices.uniform(0, y - 1), y));
            (
                tree.collect(),
                (10 * intersections).min(intersections * goal / 2),
            )
        }
        "path" => ((1..=goal).map(|y| (y - 1, y)).collect(), goal),
        "star" => (
            (0..=goal).filter(|&x| x != 1).map(|x| (x, 1)).collect(),
            goal,
        ),
        "tiny" => return small_case(choices, intersections),
        _ => panic!("there is no shape {shape:?}"),
    };
    let mut taken: HashSet<(i64, i64)> = pairs.iter().copied().collect();
    while pairs.len() < street_count as usize {
        let (x, y) = (choices.uniform(0, goal), choices.uniform(0, goal));
        if x < y && taken.insert((x, y)) {
            pairs.push((x, y));
        }
    }
    let mut streets = Vec::new();
    for (index, (x, y)) in (0..).zip(pairs) {
        let (time, width) = (choices.uniform(1, MAX_VALUE), choices.uniform(3, MAX_VALUE));
        let outside_tree = index >= goal;
        let (time, width) = match shape {
            "equal" => (MAX_VALUE, MAX_VALUE),
            "path" | "star" => (MAX_VALUE, width),
            "alley" if y == goal => (MAX_VALUE, 2),
            _ if outside_tree && choices.chance(1.0 / 9.0) => (NO_CARS, width),
            _ => (time, width),
        };
        streets.push([x, y, time, width]);
    }
    choices.shuffle(&mut streets);
    Case {
        intersections,
        streets,
        home: 0,
        goal,
        tourists: MAX_VALUE,
    }
}

impl Case {
    fn print(&self, output: &mut impl Write) -> io::Result<()> {
        write!(output, "{} {} ", self.intersections, self.streets.len())?;
        writeln!(output, "{} {} {}", self.home, self.goal, self.tourists)?;
        for [x, y, time, width] in &self.streets {
            writeln!(output, "{} {} {time} {width}", x.min(y), x.max(y))?;
        }
        Ok(())
    }
}
