//! Jill's Tour Paths: every simple route within a distance, by distance and then by villages.
//!
//! A depth-first search that tries villages in rising order meets the routes in lexicographic
//! order, so a stable counting sort by distance finishes the job. The search takes a step only if
//! the destination is still within reach *through unvisited villages*. Every step thus leads to a
//! route, and no time goes into dead ends. Those distances come from Dijkstra's algorithm, cached
//! by the set of visited villages.
//!
//! A route is one 128-bit word, and at most B = 2²⁰ are held. With more, the search drops the
//! longest, lowers its limit to match, and leaves them to a further pass. Routes of a pass's
//! lowest distance are printed as they are met, so every pass makes progress.
//!
//! A pass over R routes takes O(R V³) at worst, and close to O(R V) when the cache hits. There is
//! one pass up to B routes, and O(R / B) beyond. Memory is O(B), however long the output is.

use input::{invalid, Input};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const MAX_VILLAGES: usize = 20;
const MAX_DISTANCE: u16 = 9999;
/// Stands for every distance that no route may have, and for a missing road.
const TOO_FAR: u16 = MAX_DISTANCE + 1;
/// The most routes held at once: 16 MiB of them.
const BATCH_SIZE: usize = 1 << 20;
/// A prime, so that every village has a say in a set's slot.
const CACHE_SLOTS: usize = 8191;

/// Bit `v` stands for village `v`.
type VillageSet = u32;
/// A distance for each village. Villages count from 1.
type Distances = [u16; MAX_VILLAGES + 1];

struct Case {
    roads: [Distances; MAX_VILLAGES + 1],
    neighbours: [VillageSet; MAX_VILLAGES + 1],
    start: usize,
    destination: usize,
    limit: u16,
}

/// The villages in five bits each, the first one lowest, and the distance in the top 16 bits.
#[derive(Clone, Copy)]
struct Route(u128);

impl Route {
    const EMPTY: Route = Route(0);

    /// Puts `village` at `position`, at the far end of a road of `length`.
    fn extended(self, position: u32, village: usize, length: u16) -> Route {
        Route(self.0 + ((village as u128) << (5 * position)) + (u128::from(length) << 112))
    }

    fn distance(self) -> u16 {
        (self.0 >> 112) as u16
    }

    fn villages(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0 << 16 >> 16;
        std::iter::from_fn(move || {
            let village = (rest & 31) as usize;
            rest >>= 5;
            (village != 0).then_some(village)
        })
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
    let mut input = Input::new(io::stdin());
    let mut printer = Printer::new(io::stdout());
    let mut cache = DistanceCache::new();
    while let Some(case) = read_case(&mut input)? {
        printer.begin_case()?;
        list_routes(&case, &mut cache, &mut printer)?;
        printer.end_case()?;
    }
    printer.output.flush()
}

/// The next case, or `None` after the last.
fn read_case(input: &mut Input) -> io::Result<Option<Case>> {
    if input.at_end()? {
        return Ok(None);
    }
    let villages = match input.int("the number of villages", -1..=MAX_VILLAGES as i64)? {
        -1 => return Ok(None),
        0 => return Err(invalid("a case needs at least one village")),
        villages => villages as usize,
    };
    let mut roads = [[TOO_FAR; MAX_VILLAGES + 1]; MAX_VILLAGES + 1];
    let mut neighbours = [0; MAX_VILLAGES + 1];
    for _ in 0..input.int("the number of roads", 0..=u32::MAX)? {
        let a = input.int("a village", 1..=villages)?;
        let b = input.int("a village", 1..=villages)?;
        let length = input.int("a distance", 1..=u64::MAX)?;
        if neighbours[a] & (1 << b) != 0 {
            return Err(invalid(&format!("two roads join villages {a} and {b}")));
        }
        for (from, to) in [(a, b), (b, a)] {
            roads[from][to] = length.min(u64::from(TOO_FAR)) as u16;
            neighbours[from] |= 1 << to;
        }
    }
    Ok(Some(Case {
        roads,
        neighbours,
        start: input.int("the start", 1..=villages)?,
        destination: input.int("the destination", 1..=villages)?,
        limit: input.int("the greatest distance", 0..=MAX_DISTANCE)?,
    }))
}

/// Prints the routes of a case in order.
fn list_routes(case: &Case, cache: &mut DistanceCache, printer: &mut Printer) -> io::Result<()> {
    cache.clear();
    let mut pass = Pass {
        case,
        cache,
        printer,
        lowest: 0,
        highest: case.limit,
        batch: Vec::new(),
    };
    while pass.lowest <= case.limit {
        pass.visit(
            case.start,
            1 << case.start,
            1,
            Route::EMPTY.extended(0, case.start, 0),
        )?;
        print_by_distance(&pass.batch, pass.printer)?;
        pass.batch.clear();
        pass.lowest = pass.highest + 1;
        pass.highest = case.limit;
    }
    Ok(())
}

/// One search for the routes with a distance in `lowest..=highest`.
struct Pass<'a> {
    case: &'a Case,
    cache: &'a mut DistanceCache,
    printer: &'a mut Printer,
    lowest: u16,
    /// Falls whenever the batch is full.
    highest: u16,
    /// The routes longer than `lowest`, in lexicographic order.
    batch: Vec<Route>,
}

impl Pass<'_> {
    /// Finishes `route` in every way. It has the `count` villages of `visited` and ends `here`.
    fn visit(
        &mut self,
        here: usize,
        visited: VillageSet,
        count: u32,
        route: Route,
    ) -> io::Result<()> {
        if here == self.case.destination {
            return self.record(route);
        }
        let remaining = self.cache.distances(self.case, visited);
        for next in members(self.case.neighbours[here] & !visited) {
            let length = self.case.roads[here][next];
            if route.distance() + length + remaining[next] <= self.highest {
                let longer = route.extended(count, next, length);
                self.visit(next, visited | (1 << next), count + 1, longer)?;
            }
        }
        Ok(())
    }

    fn record(&mut self, route: Route) -> io::Result<()> {
        if route.distance() == self.lowest {
            self.printer.route(route)?;
        } else if route.distance() > self.lowest {
            self.batch.push(route);
            if self.batch.len() == BATCH_SIZE {
                self.drop_longest_routes();
            }
        }
        Ok(())
    }

    /// Frees at least a quarter of the batch, by whole distances.
    #[cold]
    fn drop_longest_routes(&mut self) {
        let shorter = count_shorter(&self.batch);
        let fitting = shorter.partition_point(|&count| count as usize <= BATCH_SIZE / 4 * 3);
        let first_dropped = fitting as u16 - 1;
        self.batch.retain(|route| route.distance() < first_dropped);
        self.highest = first_dropped - 1;
    }
}

fn print_by_distance(routes: &[Route], printer: &mut Printer) -> io::Result<()> {
    // Fetching many routes before printing any lets their cache misses overlap.
    for indices in order_by_distance(routes).chunks(512) {
        let fetched: Vec<Route> = indices
            .iter()
            .map(|&index| routes[index as usize])
            .collect();
        for route in fetched {
            printer.route(route)?;
        }
    }
    Ok(())
}

/// The indices of `routes`, sorted stably by distance.
fn order_by_distance(routes: &[Route]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..routes.len() as u32).collect();
    // A few routes do not repay a counter for every distance.
    if routes.len() < 256 {
        order.sort_by_key(|&index| routes[index as usize].distance());
        return order;
    }
    let mut next_place = count_shorter(routes);
    for (index, route) in routes.iter().enumerate() {
        let place = &mut next_place[usize::from(route.distance())];
        order[*place as usize] = index as u32;
        *place += 1;
    }
    order
}

/// For each distance, how many of `routes` are shorter.
fn count_shorter(routes: &[Route]) -> Vec<u32> {
    let mut shorter = vec![0; usize::from(TOO_FAR) + 1];
    for route in routes {
        shorter[usize::from(route.distance()) + 1] += 1;
    }
    for distance in 1..shorter.len() {
        shorter[distance] += shorter[distance - 1];
    }
    shorter
}

/// The villages of a set, in rising order.
fn members(mut set: VillageSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let village = set.trailing_zeros() as usize;
        set &= set.checked_sub(1)?;
        Some(village)
    })
}

/// Recent results of `distances_avoiding`. A set has one slot, and evicts whatever held it.
struct DistanceCache {
    sets: Vec<VillageSet>,
    distances: Vec<Distances>,
}

impl DistanceCache {
    fn new() -> DistanceCache {
        DistanceCache {
            sets: vec![0; CACHE_SLOTS],
            distances: vec![[0; MAX_VILLAGES + 1]; CACHE_SLOTS],
        }
    }

    /// The start is always visited, so the empty set marks a free slot.
    fn clear(&mut self) {
        self.sets.fill(0);
    }

    fn distances(&mut self, case: &Case, visited: VillageSet) -> Distances {
        let slot = visited as usize % CACHE_SLOTS;
        if self.sets[slot] != visited {
            self.sets[slot] = visited;
            self.distances[slot] = distances_avoiding(case, visited);
        }
        self.distances[slot]
    }
}

/// Dijkstra's algorithm: how far the destination is from each village, without entering `visited`.
fn distances_avoiding(case: &Case, visited: VillageSet) -> Distances {
    let mut distances = [TOO_FAR; MAX_VILLAGES + 1];
    distances[case.destination] = 0;
    let mut closed = visited;
    let mut open = 1 << case.destination;
    while let Some(nearest) = members(open).min_by_key(|&village| distances[village]) {
        closed |= 1 << nearest;
        open = (open | case.neighbours[nearest]) & !closed;
        for next in members(case.neighbours[nearest] & !closed) {
            distances[next] = distances[next].min(distances[nearest] + case.roads[nearest][next]);
        }
    }
    distances
}

struct Printer {
    output: BufWriter<io::Stdout>,
    cases: u64,
    /// For each village: a space and its number, padded to four bytes, and the unpadded length.
    labels: Vec<([u8; 4], usize)>,
    /// The last route printed. Its first `heading` bytes, ` D:`, serve the next of that distance.
    line: [u8; 80],
    heading: usize,
    last_distance: Option<u16>,
}

impl Printer {
    fn new(output: io::Stdout) -> Printer {
        let label = |village: u8| match village {
            0..=9 => ([b' ', b'0' + village, 0, 0], 2),
            _ => ([b' ', b'0' + village / 10, b'0' + village % 10, 0], 3),
        };
        Printer {
            output: BufWriter::with_capacity(1 << 16, output),
            cases: 0,
            labels: (0..=MAX_VILLAGES as u8).map(label).collect(),
            line: [0; 80],
            heading: 0,
            last_distance: None,
        }
    }

    fn begin_case(&mut self) -> io::Result<()> {
        if self.cases > 0 {
            writeln!(self.output)?;
        }
        self.cases += 1;
        self.last_distance = None;
        writeln!(self.output, "Case {}:", self.cases)
    }

    /// Builds the line from bytes, because `write!` for each village would take most of the time.
    fn route(&mut self, route: Route) -> io::Result<()> {
        if self.last_distance != Some(route.distance()) {
            self.last_distance = Some(route.distance());
            let mut cursor = io::Cursor::new(&mut self.line[..]);
            write!(cursor, " {}:", route.distance())?;
            self.heading = cursor.position() as usize;
        }
        let mut end = self.heading;
        for village in route.villages() {
            let (label, length) = self.labels[village];
            self.line[end..end + 4].copy_from_slice(&label);
            end += length;
        }
        self.line[end] = b'\n';
        self.output.write_all(&self.line[..=end])
    }

    fn end_case(&mut self) -> io::Result<()> {
        if self.last_distance.is_none() {
            writeln!(self.output, " NO ACCEPTABLE TOURS")?;
        }
        Ok(())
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
