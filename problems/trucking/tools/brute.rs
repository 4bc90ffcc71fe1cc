//! Tries every height that occurs, tallest first, and relaxes all roads until nothing changes.

include!(concat!(env!("JUDGE_HELPERS"), "/tokens.rs"));

use tokens::Tokens;

struct Road {
    a: usize,
    b: usize,
    height: i64,
    length: i64,
}

fn main() {
    let mut tokens = Tokens::stdin();
    let mut reports = Vec::new();
    while !tokens.at_end() {
        let mut next = || tokens.int("a number", -1, i64::MAX);
        let (cities, road_count) = (next() as usize, next());
        if cities == 0 {
            break;
        }
        let roads: Vec<Road> = (0..road_count)
            .map(|_| Road {
                a: next() as usize,
                b: next() as usize,
                height: next(),
                length: next(),
            })
            .collect();
        let (start, end, truck_limit) = (next() as usize, next() as usize, next());

        let mut heights: Vec<i64> = roads.iter().map(|road| road.height).collect();
        heights.retain(|height| (1..truck_limit).contains(height));
        heights.push(truck_limit);
        heights.sort();
        let answer = heights.iter().rev().find_map(|&height| {
            let length = distances(cities, &roads, start, height)[end]?;
            Some(format!(
                "maximum height = {height}\nlength of shortest route = {length}"
            ))
        });
        let answer = answer.unwrap_or_else(|| "cannot reach destination".to_string());
        reports.push(format!("Case {}:\n{answer}\n", reports.len() + 1));
    }
    print!("{}", reports.join("\n"));
}

fn distances(cities: usize, roads: &[Road], start: usize, height: i64) -> Vec<Option<i64>> {
    let mut distances = vec![None; cities + 1];
    distances[start] = Some(0);
    loop {
        let before = distances.clone();
        for road in roads
            .iter()
            .filter(|road| road.height == -1 || road.height >= height)
        {
            for (from, to) in [(road.a, road.b), (road.b, road.a)] {
                let by_road = distances[from].map(|distance| distance + road.length);
                distances[to] = distances[to].into_iter().chain(by_road).min();
            }
        }
        if distances == before {
            return distances;
        }
    }
}
