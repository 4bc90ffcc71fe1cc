//! Tries every subset of the roads with every number of wagons.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use tokens::Tokens;

struct Road {
    a: usize,
    b: usize,
    cost: u128,
    capacity: u128,
}

fn main() {
    let mut tokens = Tokens::stdin();
    let cities = tokens.int("the number of cities", 1, 100_000) as usize;
    let road_count = tokens.int("the number of roads, for the brute force,", 0, 24);
    let mut next = || tokens.word("a number").parse::<u128>().expect("a number");
    let roads: Vec<Road> = (0..road_count)
        .map(|_| Road {
            a: next() as usize,
            b: next() as usize,
            cost: next(),
            capacity: next(),
        })
        .collect();
    let (budget, wagon_cost, weight) = (next(), next(), next());

    let mut plans = Vec::new();
    for subset in 0..1_u32 << roads.len() {
        let chosen = (0..roads.len()).filter(|index| subset & (1 << index) != 0);
        let built: Vec<&Road> = chosen.map(|index| &roads[index]).collect();
        let cost: u128 = built.iter().map(|road| road.cost).sum();
        // With no road to pass, a wagon takes everything.
        let capacity = built
            .iter()
            .map(|road| road.capacity)
            .min()
            .unwrap_or(weight);
        if capacity > 0 && connects(cities, &built) {
            let affordable = (1..=10).filter(|wagons| cost + wagons * wagon_cost <= budget);
            plans.extend(affordable.map(|wagons| trips(weight, wagons * capacity)));
        }
    }
    match plans.iter().min() {
        Some(fewest) => println!("{fewest}"),
        None => println!("-1"),
    }
}

fn trips(weight: u128, load: u128) -> u128 {
    weight / load + u128::from(weight % load != 0)
}

fn connects(cities: usize, built: &[&Road]) -> bool {
    let mut reached = vec![false; cities + 1];
    reached[1] = true;
    while let Some(road) = built.iter().find(|road| reached[road.a] != reached[road.b]) {
        (reached[road.a], reached[road.b]) = (true, true);
    }
    !reached[1..].contains(&false)
}
