//! Caravan: share a budget between roads and wagons so that a load takes the fewest trips.
//!
//! If every road built must carry at least `c`, the cheapest network is a minimum spanning tree of
//! the roads that do (Kruskal's algorithm), and the money left buys `wagons(c)` wagons. The best
//! plan maximises the load of one trip, `c × wagons(c)`.
//!
//! `wagons(c)` only falls as `c` grows, in at most ten steps, and the best `c` lies just before a
//! step. One binary search on the road capacity finds them all: it tries the median capacity of a
//! range, and keeps each half that could still beat the best load.
//!
//! The network shrinks along with the range. The upper half needs only the roads above the median.
//! Of those, the lower half needs only the ones just built: a road that lost to cheaper ones loses
//! again when more are allowed. And roads that every tree of a range has are paid for once.
//!
//! Sorting takes O(m log m), and the search O(m log n) if its samples are fair. Memory is O(m).

use input::Input;
use std::io::{self, Write};
use std::process::ExitCode;

const MAX_WAGONS: u64 = 10;
/// Leaves room to name the next capacity above any road's.
const MAX_CAPACITY: u32 = u32::MAX - 1;
const SAMPLE_SIZE: usize = 1024;

/// Cities are numbered from 0 here.
#[derive(Clone, Copy)]
struct Road {
    a: u32,
    b: u32,
    cost: u32,
    capacity: u32,
}

struct Order {
    cities: usize,
    budget: u64,
    wagon_cost: u64,
    weight: u64,
}

impl Order {
    /// How many wagons can be bought after paying for roads.
    fn wagons_after(&self, road_cost: u64) -> u64 {
        match self.budget.checked_sub(road_cost) {
            None => 0,
            Some(_) if self.wagon_cost == 0 => MAX_WAGONS,
            Some(left) => (left / self.wagon_cost).min(MAX_WAGONS),
        }
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> io::Result<()> {
    let (order, roads) = read_case(&mut Input::new(io::stdin()))?;
    match fewest_trips(&order, roads) {
        Some(trips) => writeln!(io::stdout(), "{trips}"),
        None => writeln!(io::stdout(), "-1"),
    }
}

fn read_case(input: &mut Input) -> io::Result<(Order, Vec<Road>)> {
    let cities = input.int("the number of cities", 1..=u32::MAX)?;
    let road_count = input.int("the number of roads", 0..=u32::MAX)?;
    let mut roads = Vec::new();
    for _ in 0..road_count {
        roads.push(Road {
            a: input.int("a city", 1..=cities)? - 1,
            b: input.int("a city", 1..=cities)? - 1,
            cost: input.int("a cost", 0..=u32::MAX)?,
            capacity: input.int("a capacity", 0..=MAX_CAPACITY)?,
        });
    }
    let order = Order {
        cities: cities as usize,
        budget: input.int("the budget", 0..=u64::MAX)?,
        wagon_cost: input.int("the cost of a wagon", 0..=u64::MAX)?,
        weight: input.int("the weight", 0..=u64::MAX)?,
    };
    Ok((order, roads))
}

/// `None` where no connected network leaves money for a wagon.
fn fewest_trips(order: &Order, mut roads: Vec<Road>) -> Option<u64> {
    if order.cities == 1 {
        return (order.wagons_after(0) > 0).then_some(order.weight.min(1));
    }
    // This keeps a huge number of cities from costing memory.
    if roads.len() < order.cities - 1 {
        return None;
    }
    roads.sort_unstable_by_key(|road| road.cost);
    let network = Network {
        cities: order.cities,
        paid: 0,
        roads,
    };
    let load = greatest_load(order, network);
    let full_trips = order.weight.checked_div(load)?;
    Some(full_trips + u64::from(full_trips * load < order.weight))
}

/// A range of capacities that the binary search has yet to decide.
struct Interval {
    /// The range runs from the network's weakest road up to this.
    ceiling: u32,
    /// No capacity in the range leaves money for more wagons.
    most_wagons: u64,
    /// The roads in the range, and those above it that a tree may need.
    network: Network,
}

/// The most that one trip can carry, or 0, by binary search on the smallest capacity built.
/// A road of capacity 0 gives a load of 0, and so is useless.
fn greatest_load(order: &Order, network: Network) -> u64 {
    let mut best_load = 0;
    let mut pending = vec![Interval {
        ceiling: MAX_CAPACITY,
        most_wagons: order.wagons_after(0),
        network,
    }];
    while let Some(interval) = pending.pop() {
        let (most_wagons, mut network) = (interval.most_wagons, interval.network);
        let (undecided, strongest) = network.count_up_to(interval.ceiling);
        if undecided == 0 {
            continue;
        }
        if undecided < network.cities / 2 {
            network.build_certain_roads(strongest + 1);
        }
        let median = network.sampled_median(strongest, undecided / SAMPLE_SIZE + 1);
        let forest = network.minimum_spanning_forest(median);
        let wagons = forest.tree_cost.map_or(0, |cost| order.wagons_after(cost));
        best_load = best_load.max(u64::from(median) * wagons);

        // Only a range in which `wagons(c)` steps down can pass, so at most ten are ever pending.
        let promising = |capacity: u32, wagons: u64| u64::from(capacity) * wagons > best_load;
        pending.retain(|other| promising(other.ceiling, other.most_wagons));
        let upper = promising(strongest, wagons).then(|| Interval {
            ceiling: strongest,
            most_wagons: wagons,
            network: network.above(median),
        });
        if median > 0 && promising(median - 1, most_wagons) {
            network.drop_losers(median, &forest);
            pending.push(Interval {
                ceiling: median - 1,
                most_wagons,
                network,
            });
        }
        pending.extend(upper);
    }
    best_load
}

struct Network {
    /// Cities joined by roads already paid for count as one.
    cities: usize,
    paid: u64,
    /// The roads still on offer, cheapest first.
    roads: Vec<Road>,
}

struct Forest {
    /// For each road on offer, whether the forest has it.
    built: Vec<bool>,
    /// The cost of all roads, if they connect all cities.
    tree_cost: Option<u64>,
}

impl Network {
    /// Kruskal's algorithm on the roads of at least `least_capacity`.
    fn minimum_spanning_forest(&self, least_capacity: u32) -> Forest {
        let mut components = Components::new(self.cities);
        let mut built = vec![false; self.roads.len()];
        let mut missing = self.cities - 1;
        let mut cost = self.paid;
        for index in self.roads_of_at_least(least_capacity) {
            let road = &self.roads[index];
            if components.join(road.a, road.b) {
                built[index] = true;
                cost += u64::from(road.cost);
                missing -= 1;
                if missing == 0 {
                    break;
                }
            }
        }
        let tree_cost = (missing == 0).then_some(cost);
        Forest { built, tree_cost }
    }

    /// Pays for the roads of at least `capacity` that Kruskal's algorithm takes even after all
    /// weaker roads, and so takes whichever of those it is offered. Merges the cities they join.
    fn build_certain_roads(&mut self, capacity: u32) {
        let mut at_best = Components::new(self.cities);
        for road in self.roads.iter().filter(|road| road.capacity < capacity) {
            at_best.join(road.a, road.b);
        }
        let mut merged = Components::new(self.cities);
        let paid = &mut self.paid;
        self.roads.retain(|road| {
            let certain = road.capacity >= capacity && at_best.join(road.a, road.b);
            if certain {
                merged.join(road.a, road.b);
                *paid += u64::from(road.cost);
            }
            !certain
        });
        let mut new_name = Vec::new();
        self.cities = 0;
        for parent in merged.parent {
            // A parent has its name already, unless it is the city itself.
            let name = new_name.get(parent as usize).copied();
            new_name.push(name.unwrap_or(self.cities as u32));
            self.cities += usize::from(name.is_none());
        }
        for road in &mut self.roads {
            road.a = new_name[road.a as usize];
            road.b = new_name[road.b as usize];
        }
    }

    /// How many roads carry at most `ceiling`, and the greatest capacity among them.
    fn count_up_to(&self, ceiling: u32) -> (usize, u32) {
        let (mut count, mut strongest) = (0, 0);
        for &Road { capacity, .. } in &self.roads {
            count += usize::from(capacity <= ceiling);
            strongest = strongest.max(if capacity <= ceiling { capacity } else { 0 });
        }
        (count, strongest)
    }

    /// The median of the capacities up to `strongest`, judged by every `step`-th road.
    fn sampled_median(&self, strongest: u32, step: usize) -> u32 {
        let capacities = self.roads.iter().step_by(step).map(|road| road.capacity);
        // `strongest` keeps the sample from being empty.
        let mut sample: Vec<u32> = capacities.chain([strongest]).collect();
        sample.retain(|&capacity| capacity <= strongest);
        let middle = (sample.len() - 1) / 2;
        *sample.select_nth_unstable(middle).1
    }

    /// Their indices, cheapest first. A `filter` would branch on each road, and guess half wrong.
    fn roads_of_at_least(&self, capacity: u32) -> impl Iterator<Item = usize> {
        let mut indices = vec![0; self.roads.len()];
        let mut count = 0;
        for (index, road) in self.roads.iter().enumerate() {
            indices[count] = index as u32;
            count += usize::from(road.capacity >= capacity);
        }
        indices.into_iter().take(count).map(|index| index as usize)
    }

    /// A copy with only the roads of more than `capacity`.
    fn above(&self, capacity: u32) -> Network {
        let stronger = self.roads_of_at_least(capacity + 1);
        let roads = stronger.map(|index| self.roads[index]).collect();
        Network { roads, ..*self }
    }

    /// Drops the roads of at least `capacity` that their `forest` did without.
    fn drop_losers(&mut self, capacity: u32, forest: &Forest) {
        let mut kept = 0;
        for (index, &built) in forest.built.iter().enumerate() {
            let road = self.roads[index];
            self.roads[kept] = road;
            kept += usize::from(built | (road.capacity < capacity));
        }
        self.roads.truncate(kept);
    }
}

/// Disjoint sets, in which no city's parent has a higher number than the city.
struct Components {
    parent: Vec<u32>,
}

impl Components {
    fn new(count: usize) -> Components {
        let parent = (0..count as u32).collect();
        Components { parent }
    }

    /// Joins the sets of `a` and `b`, and tells whether they were apart. This is Rem's algorithm:
    /// it climbs both paths at once, and hangs each city that it leaves from the lower parent.
    fn join(&mut self, mut a: u32, mut b: u32) -> bool {
        loop {
            let (above_a, above_b) = (self.parent[a as usize], self.parent[b as usize]);
            if above_a == above_b {
                return false;
            }
            let (left, kept) = if above_a > above_b { (a, b) } else { (b, a) };
            self.parent[left as usize] = above_a.min(above_b);
            (a, b) = (above_a.max(above_b), kept);
            if a == left {
                return true;
            }
        }
    }
}

mod input {
    //! Reads the integers of a stream through a fixed buffer.

    use std::convert::TryFrom;
    use std::fmt::Display;
    use std::io::{BufRead, BufReader, Error, ErrorKind, Read, Result};
    use std::ops::RangeInclusive;

    const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

    pub struct Input {
        source: BufReader<Box<dyn Read>>,
        started: bool,
    }

    impl Input {
        pub fn new(source: impl Read + 'static) -> Input {
            Input {
                source: BufReader::with_capacity(1 << 16, Box::new(source)),
                started: false,
            }
        }

        /// The next integer, which must be within `range`. `what` names it in an error.
        #[inline(always)]
        pub fn int<T>(&mut self, what: &str, range: RangeInclusive<T>) -> Result<T>
        where
            T: TryFrom<i128> + PartialOrd + Display + Copy,
        {
            let value = self.optional_int(what, range)?;
            value.ok_or_else(|| invalid(format!("expected {what}, but no number is left")))
        }

        /// The same, or `None` at the end of the input.
        #[inline(always)]
        pub fn optional_int<T>(&mut self, what: &str, range: RangeInclusive<T>) -> Result<Option<T>>
        where
            T: TryFrom<i128> + PartialOrd + Display + Copy,
        {
            let (low, high) = range.into_inner();
            let check = move |number: i128| match T::try_from(number) {
                Ok(value) if low <= value && value <= high => Ok(value),
                _ => Err(out_of_range(what, low, high, number)),
            };
            match self.plain_number(T::try_from(-1).is_ok()) {
                Some(number) => check(number.into()).map(Some),
                None => self.any_number(what)?.map(check).transpose(),
            }
        }

        /// The common case: an integer of up to 17 bytes and a blank stand first in the buffer.
        #[inline(always)]
        fn plain_number(&mut self, signed: bool) -> Option<i64> {
            let (mut number, mut negative) = (0, false);
            for (length, &byte) in self.source.buffer().get(..18)?.iter().enumerate() {
                if let Some(digit) = char::from(byte).to_digit(10) {
                    number = number * 10 + i64::from(digit);
                } else if signed && length == 0 && byte == b'-' {
                    negative = true;
                } else if length > usize::from(negative) && is_blank(byte) {
                    self.source.consume(length + 1);
                    return Some(if negative { -number } else { number });
                } else {
                    break;
                }
            }
            None
        }

        #[cold]
        fn any_number(&mut self, what: &str) -> Result<Option<i128>> {
            let first = !std::mem::replace(&mut self.started, true);
            let in_mark = |byte| first && BYTE_ORDER_MARK.contains(&byte);
            let sign = self.skip_while(|byte| is_blank(byte) || in_mark(byte))?;
            if sign == Some(b'-') || sign == Some(b'+') {
                self.source.consume(1);
            }
            let mut number = None;
            let after = self.skip_while(|byte| {
                if byte.is_ascii_digit() {
                    // The cap is beyond every range, and prevents an overflow.
                    number = Some(number.unwrap_or(0).min(1 << 100) * 10 + i128::from(byte - b'0'));
                }
                byte.is_ascii_digit()
            })?;
            if let Some(junk) = after.filter(|&byte| number.is_none() || !is_blank(byte)) {
                // After the last number of all it is harmless. Anywhere else it may stand for one.
                if first || self.skip_while(|byte| !byte.is_ascii_digit())?.is_some() {
                    let junk = junk.escape_ascii();
                    return Err(invalid(format!("expected {what}, found '{junk}'")));
                }
            } else if after.is_some() {
                self.source.consume(1);
            }
            Ok(number.map(|number| if sign == Some(b'-') { -number } else { number }))
        }

        /// Returns the first byte that is not skipped, and leaves it unread.
        fn skip_while(&mut self, mut skipped: impl FnMut(u8) -> bool) -> Result<Option<u8>> {
            while let Some(&byte) = self.source.fill_buf()?.first() {
                if !skipped(byte) {
                    return Ok(Some(byte));
                }
                self.source.consume(1);
            }
            Ok(None)
        }
    }

    /// White space, or a control byte such as DOS's closing Ctrl-Z. Not NUL, which UTF-16 puts
    /// between digits.
    fn is_blank(byte: u8) -> bool {
        (1..=b' ').contains(&byte)
    }

    #[cold]
    fn out_of_range<T: Display>(what: &str, low: T, high: T, number: i128) -> Error {
        let message = format!("expected {what} from {low} to {high}, found {number}");
        invalid(message)
    }

    /// The error for input that has no right answer, or one out of this program's reach.
    pub fn invalid(message: String) -> Error {
        Error::new(ErrorKind::InvalidData, message)
    }
}
