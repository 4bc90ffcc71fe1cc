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
//! Sorting takes O(m log m), and the whole search O(m α(n)) for ten wagons. Memory is O(m).

use input::Input;
use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

const MAX_WAGONS: u64 = 10;
/// Costs and capacities stay below this.
const VALUE_BOUND: u32 = 10_000_000;

/// Cities are numbered from 0 here.
#[derive(Clone, Copy, Default)]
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
        (self.budget.saturating_sub(road_cost) / self.wagon_cost).min(MAX_WAGONS)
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
            cost: input.int("a cost", 0..=VALUE_BOUND - 1)?,
            capacity: input.int("a capacity", 0..=VALUE_BOUND - 1)?,
        });
    }
    let order = Order {
        cities: cities as usize,
        budget: input.int("the budget", 1..=u64::MAX)?,
        wagon_cost: input.int("the cost of a wagon", 1..=u64::MAX)?,
        weight: input.int("the weight", 1..=u64::MAX)?,
    };
    Ok((order, roads))
}

/// `None` where no connected network leaves money for a wagon.
fn fewest_trips(order: &Order, mut roads: Vec<Road>) -> Option<u64> {
    if order.cities == 1 {
        return (order.wagons_after(0) > 0).then_some(1);
    }
    roads.retain(|road| road.capacity > 0);
    // This also keeps a huge number of cities from costing memory.
    if roads.len() < order.cities - 1 {
        return None;
    }
    roads.sort_unstable_by_key(|road| road.cost);
    let network = Network {
        cities: order.cities,
        paid: 0,
        roads,
    };
    // Rounds up without overflow; a load of 0 means that there is no plan.
    let full_trips = (order.weight - 1).checked_div(greatest_load(order, network))?;
    Some(full_trips + 1)
}

/// A range of capacities that the binary search has yet to decide.
struct Interval {
    capacities: Range<u32>,
    /// No capacity in the range leaves money for more wagons.
    most_wagons: u64,
    /// The roads in the range, and those above it that a tree may need.
    network: Network,
}

/// The most that one trip can carry, or 0, by binary search on the smallest capacity built.
fn greatest_load(order: &Order, network: Network) -> u64 {
    let mut best_load = 0;
    let mut pending = vec![Interval {
        capacities: 1..VALUE_BOUND,
        most_wagons: order.wagons_after(0),
        network,
    }];
    while let Some(Interval {
        capacities,
        most_wagons,
        mut network,
    }) = pending.pop()
    {
        let mut candidates = network.capacities_within(&capacities);
        if candidates.is_empty() {
            continue;
        }
        if candidates.len() < network.cities / 2 {
            network.build_certain_roads(capacities.end);
        }
        let middle = candidates.len() / 2;
        let median = *candidates.select_nth_unstable(middle).1;
        let forest = network.minimum_spanning_forest(median);
        let wagons = forest.tree_cost.map_or(0, |cost| order.wagons_after(cost));
        best_load = best_load.max(u64::from(median) * wagons);

        // Only a range in which `wagons(c)` steps down can pass, so at most ten are ever pending.
        let promising = |end: u32, wagons: u64| u64::from(end - 1) * wagons > best_load;
        pending.retain(|other| promising(other.capacities.end, other.most_wagons));
        if promising(median, most_wagons) {
            pending.push(Interval {
                capacities: capacities.start..median,
                most_wagons,
                network: network
                    .keeping(|index, road| forest.built[index] | (road.capacity < median)),
            });
        }
        if promising(capacities.end, wagons) {
            pending.push(Interval {
                capacities: median + 1..capacities.end,
                most_wagons: wagons,
                network: network.keeping(|_, road| road.capacity > median),
            });
        }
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
        let strong = self
            .roads
            .iter()
            .map(|road| road.capacity >= least_capacity);
        for index in select(strong.enumerate()) {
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
        let mut new_name = vec![0; self.cities];
        self.cities = 0;
        for (city, name) in new_name.iter_mut().enumerate() {
            *name = self.cities as u32;
            self.cities += usize::from(merged.parent[city] as usize == city);
        }
        for road in &mut self.roads {
            road.a = new_name[merged.root(road.a)];
            road.b = new_name[merged.root(road.b)];
        }
    }

    fn capacities_within(&self, range: &Range<u32>) -> Vec<u32> {
        let capacities = self.roads.iter().map(|road| road.capacity);
        select(capacities.map(|capacity| (capacity, range.contains(&capacity))))
    }

    /// A copy with only the roads that pass `wanted`, which also gets each road's index.
    fn keeping(&self, wanted: impl Fn(usize, Road) -> bool) -> Network {
        let roads = self.roads.iter().enumerate();
        Network {
            roads: select(roads.map(|(index, &road)| (road, wanted(index, road)))),
            ..*self
        }
    }
}

/// The items marked `true`. A `filter` would branch on each, and at a median guess half wrong.
fn select<T: Copy + Default>(marked: impl ExactSizeIterator<Item = (T, bool)>) -> Vec<T> {
    let mut selected = vec![T::default(); marked.len()];
    let mut count = 0;
    for (item, wanted) in marked {
        selected[count] = item;
        count += usize::from(wanted);
    }
    selected.truncate(count);
    selected.shrink_to_fit();
    selected
}

/// Disjoint sets, with union by size and path halving.
struct Components {
    parent: Vec<u32>,
    size: Vec<u32>,
}

impl Components {
    fn new(count: usize) -> Components {
        Components {
            parent: (0..count as u32).collect(),
            size: vec![1; count],
        }
    }

    fn root(&mut self, member: u32) -> usize {
        let mut node = member as usize;
        while self.parent[node] as usize != node {
            self.parent[node] = self.parent[self.parent[node] as usize];
            node = self.parent[node] as usize;
        }
        node
    }

    /// Joins the sets of `a` and `b`, and tells whether they were apart.
    fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            let a_is_smaller = self.size[a] < self.size[b];
            let (small, large) = if a_is_smaller { (a, b) } else { (b, a) };
            self.parent[small] = large as u32;
            self.size[large] += self.size[small];
        }
        a != b
    }
}

mod input {
    //! Reads the words and numbers of a stream through a fixed buffer. It never waits for more
    //! than the white space that ends a word, so it suits interactive problems too.
    #![allow(dead_code)]

    use std::convert::TryFrom;
    use std::fmt::Display;
    use std::io::{Error, ErrorKind, Read, Result};
    use std::ops::RangeInclusive;
    use std::str::FromStr;

    /// No integer type needs more bytes than this.
    const LONGEST_INTEGER: usize = 64;
    const BUFFER_SIZE: usize = 1 << 16;

    pub struct Input {
        source: Box<dyn Read>,
        buffer: Vec<u8>,
        /// How much of the buffer has been taken.
        taken: usize,
        started: bool,
    }

    impl Input {
        pub fn new(source: impl Read + 'static) -> Input {
            Input {
                source: Box::new(source),
                buffer: Vec::new(),
                taken: 0,
                started: false,
            }
        }

        /// The next word as an integer within `range`. `what` names it in an error.
        #[inline(always)]
        pub fn int<T>(&mut self, what: &str, range: RangeInclusive<T>) -> Result<T>
        where
            T: TryFrom<i64> + FromStr + PartialOrd + Display + Copy,
        {
            match self.buffered_int(&range) {
                Some(value) => Ok(value),
                None => self.any_int(what, *range.start(), *range.end()),
            }
        }

        /// The next word as any type that parses: `String`, `f64`, `char`, ...
        pub fn parse<T: FromStr>(&mut self, what: &str) -> Result<T> {
            let word = self.word(what, usize::MAX)?;
            let parsed = word.parse();
            parsed.map_err(|_| invalid(&format!("expected {what}, found {word:?}")))
        }

        /// Skips white space and a leading byte order mark, and tells whether that was all.
        pub fn at_end(&mut self) -> Result<bool> {
            if !self.started && self.unread()?.starts_with(b"\xEF\xBB\xBF") {
                self.taken += 3;
            }
            self.started = true;
            loop {
                match self.unread()?.first() {
                    Some(byte) if byte.is_ascii_whitespace() => self.taken += 1,
                    next => return Ok(next.is_none()),
                }
            }
        }

        /// The bytes that come next. It is empty only at the end of the input.
        fn unread(&mut self) -> Result<&[u8]> {
            if self.taken == self.buffer.len() {
                self.buffer.resize(BUFFER_SIZE, 0);
                let read = self.source.read(&mut self.buffer);
                self.buffer.truncate(*read.as_ref().unwrap_or(&0));
                self.taken = 0;
                read?;
            }
            Ok(&self.buffer[self.taken..])
        }

        /// The common case: a valid integer of up to 18 digits stands first in the buffer.
        #[inline(always)]
        fn buffered_int<T>(&mut self, range: &RangeInclusive<T>) -> Option<T>
        where
            T: TryFrom<i64> + PartialOrd,
        {
            let text = self.buffer.get(self.taken..)?.get(..20)?;
            let (value, length) = if text[0] == b'-' {
                leading_number(&text[1..]).map(|(value, length)| (-value, length + 1))?
            } else {
                leading_number(text)?
            };
            let value = T::try_from(value).ok().filter(|v| range.contains(v))?;
            self.taken += length + 1;
            Some(value)
        }

        #[cold]
        fn any_int<T>(&mut self, what: &str, low: T, high: T) -> Result<T>
        where
            T: TryFrom<i64> + FromStr + PartialOrd + Display + Copy,
        {
            self.at_end()?;
            if let Some(value) = self.buffered_int(&(low..=high)) {
                return Ok(value);
            }
            let word = self.word(what, LONGEST_INTEGER)?;
            match word.parse() {
                Ok(value) if low <= value && value <= high => Ok(value),
                _ => Err(invalid(&format!(
                    "expected {what} from {low} to {high}, found {word:?}"
                ))),
            }
        }

        fn word(&mut self, what: &str, longest: usize) -> Result<String> {
            if self.at_end()? {
                return Err(invalid(&format!("expected {what}, but the input ends")));
            }
            let mut word = Vec::new();
            loop {
                let text = self.unread()?;
                let length = text.iter().take_while(|b| !b.is_ascii_whitespace()).count();
                let complete = length < text.len() || text.is_empty();
                word.extend_from_slice(&text[..length]);
                self.taken += length;
                if word.len() > longest {
                    return Err(invalid(&format!("expected {what}, found too long a word")));
                } else if complete {
                    return Ok(String::from_utf8_lossy(&word).into_owned());
                }
            }
        }
    }

    /// The error for input that breaks a rule.
    pub fn invalid(message: &str) -> Error {
        Error::new(ErrorKind::InvalidData, message)
    }

    /// The value and count of the 1 to 18 digits that start `text`, if white space follows them.
    /// The first eight bytes are handled at once, which spares a mispredicted branch a number.
    #[inline(always)]
    fn leading_number(text: &[u8]) -> Option<(i64, usize)> {
        let bytes = u64::from_le_bytes(<[u8; 8]>::try_from(&text[..8]).ok()?);
        // Every digit has the bit 0x10, and no white space does.
        let mut length = (!bytes & 0x1010_1010_1010_1010).trailing_zeros() as usize / 8;
        // Shift out what follows. Digits become 0 to 9; any other byte passes 15 by adding 6.
        let ones = (bytes ^ 0x3030_3030_3030_3030).checked_shl(64 - 8 * length as u32)?;
        if (ones | ones.wrapping_add(0x0606_0606_0606_0606)) & 0xF0F0_F0F0_F0F0_F0F0 != 0 {
            return None;
        }
        // Merge neighbours into pairs, fours and eight.
        let pairs = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        let mut value = ((fours & 0xFFFF) * 10_000 + (fours >> 32)) as i64;
        while (8..18).contains(&length) && text[length].is_ascii_digit() {
            value = value * 10 + i64::from(text[length] - b'0');
            length += 1;
        }
        let ended = text[length].is_ascii_whitespace();
        ended.then_some((value, length))
    }
}
