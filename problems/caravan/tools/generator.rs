//! `generator SEED` prints a small case. `generator SHAPE CITIES ROADS` prints one of:
//!
//! - `random`: a connected network, with a budget that makes roads compete with wagons
//! - `equal`: the same, with all costs and all capacities equal
//! - `split`: the same as `random`, but no road reaches the last city
//! - `path`, `star`: trees, with parallel roads
//! - `ties`: ten grades of road, which make all ten numbers of wagons about equally good

include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));

use choices::Choices;
use std::io::{self, BufWriter, Write};

const MAX_VALUE: i64 = 9_999_999;

struct Case {
    cities: i64,
    /// Both cities, the cost and the capacity.
    roads: Vec<[i64; 4]>,
    budget: i64,
    wagon_cost: i64,
    weight: i64,
}

fn main() -> io::Result<()> {
    let mut choices = Choices::from_args();
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let case = if let [shape, cities, roads] = &arguments[..] {
        let cities = cities.parse().expect("CITIES is a number");
        let roads = roads.parse().expect("ROADS is a number");
        shaped_case(&mut choices, shape, cities, roads)
    } else {
        small_case(&mut choices)
    };
    let mut output = BufWriter::new(io::stdout());
    writeln!(output, "{} {}", case.cities, case.roads.len())?;
    for [a, b, cost, capacity] in case.roads {
        writeln!(output, "{a} {b} {cost} {capacity}")?;
    }
    writeln!(
        output,
        "{} {} {}",
        case.budget, case.wagon_cost, case.weight
    )?;
    output.flush()
}

fn small_case(choices: &mut Choices) -> Case {
    let cities = choices.size(1, 6) as i64;
    // Narrow ranges make ties.
    let dearest = choices.pick(&[3, 20, MAX_VALUE]);
    let strongest = choices.pick(&[3, 20, MAX_VALUE]);
    let mut roads = choices.list(0, 8, |choices| {
        let (a, b) = (choices.uniform(1, cities), choices.uniform(1, cities));
        [a, b, choices.int(0, dearest), choices.int(0, strongest)]
    });
    // Random roads alone seldom connect all cities.
    if choices.chance(0.7) {
        for b in 2..=cities {
            let a = choices.uniform(1, b - 1);
            roads.push([a, b, choices.int(0, dearest), choices.int(1, strongest)]);
        }
    }
    let dearest_wagon = choices.pick(&[3, dearest, i64::MAX / 16]);
    let wagon_cost = choices.int(1, dearest_wagon);
    // The budget pays for some roads and wagons exactly, or misses that by one.
    let share = cities as f64 / (roads.len() + 1) as f64;
    let paid = roads.iter().filter(|_| choices.chance(share));
    let road_cost: i64 = paid.map(|&[_, _, cost, _]| cost).sum();
    let budget = road_cost + wagon_cost * choices.int(0, 12) + choices.pick(&[0, -1, 1]);
    let heaviest = choices.pick(&[100, 1_000_000_000, i64::MAX]);
    Case {
        cities,
        roads,
        budget: budget.max(1),
        wagon_cost,
        weight: choices.int(1, heaviest),
    }
}

fn shaped_case(choices: &mut Choices, shape: &str, cities: i64, road_count: i64) -> Case {
    let linked = if shape == "split" { cities - 1 } else { cities };
    let parents: Vec<i64> = (1..linked).map(|last| choices.uniform(1, last)).collect();
    let mut roads = Vec::new();
    for index in 0..road_count {
        let (round, child) = (index / (linked - 1), index % (linked - 1) + 2);
        let (a, b) = match shape {
            "path" => (child - 1, child),
            "star" => (1, child),
            "random" | "equal" | "split" if round > 0 => {
                (choices.uniform(1, linked), choices.uniform(1, linked))
            }
            "random" | "equal" | "split" | "ties" => (parents[child as usize - 2], child),
            _ => panic!("there is no shape {shape:?}"),
        };
        let (cost, capacity) = match shape {
            "equal" => (700_000, MAX_VALUE),
            "ties" => {
                let wagons = round % 10 + 1;
                (
                    (10 - wagons) * 120_000,
                    9_072_000 / wagons + choices.uniform(0, 50_000),
                )
            }
            _ => (choices.uniform(1, MAX_VALUE), choices.uniform(1, MAX_VALUE)),
        };
        roads.push([a, b, cost, capacity]);
    }
    choices.shuffle(&mut roads);
    let wagon_cost = (cities - 1) * if shape == "ties" { 120_000 } else { 40_000 };
    // A tree offers little choice, so its roads cost more.
    let is_tree = matches!(shape, "path" | "star");
    let budget = (cities - 1) * if is_tree { 5_000_000 } else { 1_200_000 };
    // So heavy a weight gives every load its own number of trips.
    Case {
        cities,
        roads,
        budget,
        wagon_cost,
        weight: 10_i64.pow(18),
    }
}
