//! Jill's Tour Paths: every simple route within a distance, by distance and then by villages.
//!
//! A depth-first search that tries villages in rising order meets the routes in lexicographic
//! order, so filing them by distance finishes the job. The search takes a step only if the
//! destination is still within reach *through unvisited villages*. Every step thus leads to a
//! route, and no time goes into dead ends. Those distances come from Dijkstra's algorithm, cached
//! by the set of visited villages.
//!
//! A route takes a byte a village, and at most B bytes are held. With more, the search drops the
//! longest routes, lowers its limit to match, and leaves them to a further pass. Routes of a pass's
//! lowest distance are printed as they are met, so every pass makes progress.
//!
//! A pass over R routes takes O(R V³) at worst, and close to O(R V) when the cache hits. There are
//! O(1 + R V / B) passes. Memory is O(B), however long the output is.

use input::{invalid, Input};
use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// As many as a `VillageSet` holds.
const MAX_VILLAGES: usize = 63;
/// Stands for every distance that no route may have.
const TOO_FAR: Distance = Distance::MAX;
/// B: the most bytes of routes held at once.
const BATCH_SIZE: usize = 11 << 20;
/// What a list of routes takes beside its bytes, with its share of the table.
const LIST_OVERHEAD: usize = 128;
/// A prime, so that every village has a say in a set's slot.
const CACHE_SLOTS: usize = 8191;

/// Bit `v` stands for village `v`. Villages count from 1.
type VillageSet = u64;
type Distance = i64;

struct Case {
    /// By both villages: the road's length, if they are neighbours.
    roads: Vec<[Distance; MAX_VILLAGES + 1]>,
    neighbours: Vec<VillageSet>,
    start: usize,
    destination: usize,
    limit: Distance,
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
    let villages = match input.optional_int("the number of villages", -1..=MAX_VILLAGES as i64)? {
        None | Some(-1) => return Ok(None),
        Some(0) => return Err(invalid("a case needs at least one village".into())),
        Some(villages) => villages as usize,
    };
    let mut roads = vec![[0; MAX_VILLAGES + 1]; villages + 1];
    let mut neighbours = vec![0; villages + 1];
    for _ in 0..input.int("the number of roads", 0..=u32::MAX)? {
        let a = input.int("a village", 1..=villages)?;
        let b = input.int("a village", 1..=villages)?;
        let length = input.int("a distance", 0..=TOO_FAR)?;
        // Nothing says whether that makes two routes or one, nor which length counts.
        if a != b && neighbours[a] & (1 << b) != 0 && roads[a][b] != length {
            return Err(invalid(format!(
                "roads of two lengths join villages {a} and {b}"
            )));
        }
        for (from, to) in [(a, b), (b, a)] {
            roads[from][to] = length;
            neighbours[from] |= 1 << to;
        }
    }
    Ok(Some(Case {
        roads,
        neighbours,
        start: input.int("the start", 1..=villages)?,
        destination: input.int("the destination", 1..=villages)?,
        limit: input.int("the greatest distance", Distance::MIN..=TOO_FAR - 1)?,
    }))
}

/// Prints the routes of a case in order.
fn list_routes(case: &Case, cache: &mut DistanceCache, printer: &mut Printer) -> io::Result<()> {
    cache.case_number += 1;
    let mut lowest = 0;
    while lowest <= case.limit {
        let mut pass = Pass {
            case,
            cache,
            printer,
            lowest,
            highest: case.limit,
            route: Vec::new(),
            batch: HashMap::new(),
            batch_size: 0,
        };
        pass.visit(case.start, 1 << case.start, 0)?;
        for distance in pass.distances_held() {
            let is_last = |&village: &u8| usize::from(village) == case.destination;
            for route in pass.batch[&distance].split_inclusive(is_last) {
                pass.printer.route(distance, case.start, route)?;
            }
        }
        lowest = pass.highest + 1;
    }
    Ok(())
}

/// One search for the routes with a distance in `lowest..=highest`.
struct Pass<'a> {
    case: &'a Case,
    cache: &'a mut DistanceCache,
    printer: &'a mut Printer,
    lowest: Distance,
    /// Falls whenever the batch is full.
    highest: Distance,
    /// The villages so far, after the start.
    route: Vec<u8>,
    /// By distance above `lowest`: the routes end to end, in lexicographic order.
    batch: HashMap<Distance, Vec<u8>>,
    batch_size: usize,
}

impl Pass<'_> {
    /// Finishes the route in every way. It has the villages of `visited`, and ends `here`.
    fn visit(&mut self, here: usize, visited: VillageSet, distance: Distance) -> io::Result<()> {
        let case = self.case;
        if here == case.destination {
            return self.record(distance);
        }
        let (roads, remaining) = (&case.roads[here], self.cache.distances(case, visited));
        let mut within_reach: VillageSet = 0;
        for next in members(case.neighbours[here] & !visited) {
            let fits = roads[next].saturating_add(remaining[next]) <= self.highest - distance;
            within_reach |= VillageSet::from(fits) << next;
        }
        for next in members(within_reach) {
            self.route.push(next as u8);
            self.visit(next, visited | (1 << next), distance + roads[next])?;
            self.route.pop();
        }
        Ok(())
    }

    fn record(&mut self, distance: Distance) -> io::Result<()> {
        if distance == self.lowest {
            self.printer.route(distance, self.case.start, &self.route)?;
        } else if self.lowest < distance && distance <= self.highest {
            let routes = self.batch.entry(distance).or_default();
            if routes.len() + self.route.len() > routes.capacity() {
                self.batch_size -= size(routes);
                // Doubling would leave much of the batch empty.
                routes.reserve_exact(self.route.len() + routes.len() / 4);
                self.batch_size += size(routes);
            }
            routes.extend_from_slice(&self.route);
            if self.batch_size > BATCH_SIZE {
                self.drop_longest_routes();
            }
        }
        Ok(())
    }

    /// Frees at least an eighth of the batch, by whole distances.
    fn drop_longest_routes(&mut self) {
        for distance in self.distances_held().into_iter().rev() {
            if self.batch_size > BATCH_SIZE / 8 * 7 {
                self.batch_size -= size(&self.batch.remove(&distance).unwrap_or_default());
                self.highest = distance - 1;
            }
        }
    }

    fn distances_held(&self) -> Vec<Distance> {
        let mut distances: Vec<Distance> = self.batch.keys().copied().collect();
        distances.sort_unstable();
        distances
    }
}

/// The memory that a list of routes takes.
fn size(routes: &Vec<u8>) -> usize {
    routes.capacity() + LIST_OVERHEAD * usize::from(routes.capacity() > 0)
}

/// The villages of a set, in rising order.
fn members(mut set: VillageSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let village = set.trailing_zeros() as usize;
        set &= set.checked_sub(1)?;
        Some(village)
    })
}

/// Recent results of `find_distances`. A set has one slot, and evicts whatever held it.
struct DistanceCache {
    /// Counts the cases, so that a new one need not empty the slots.
    case_number: u64,
    keys: Vec<(u64, VillageSet)>,
    /// A row for each slot.
    distances: Vec<Distance>,
}

impl DistanceCache {
    fn new() -> DistanceCache {
        DistanceCache {
            case_number: 0,
            keys: vec![(0, 0); CACHE_SLOTS],
            distances: vec![0; CACHE_SLOTS * (MAX_VILLAGES + 1)],
        }
    }

    fn distances(&mut self, case: &Case, visited: VillageSet) -> &[Distance] {
        let (slot, width) = (visited as usize % CACHE_SLOTS, case.roads.len());
        let row = &mut self.distances[slot * width..][..width];
        if self.keys[slot] != (self.case_number, visited) {
            self.keys[slot] = (self.case_number, visited);
            find_distances(case, visited, row);
        }
        row
    }
}

/// Dijkstra's algorithm: how far the destination is from each village, without entering `visited`.
fn find_distances(case: &Case, visited: VillageSet, distances: &mut [Distance]) {
    distances.fill(TOO_FAR);
    distances[case.destination] = 0;
    let mut closed = visited;
    let mut open = 1 << case.destination;
    while let Some(nearest) = members(open).min_by_key(|&village| distances[village]) {
        closed |= 1 << nearest;
        open = (open | case.neighbours[nearest]) & !closed;
        for next in members(case.neighbours[nearest] & !closed) {
            let total = distances[nearest].saturating_add(case.roads[nearest][next]);
            distances[next] = distances[next].min(total);
        }
    }
}

struct Printer {
    output: BufWriter<io::Stdout>,
    cases: u64,
    /// For each village: a space and its number, padded to four bytes, and the unpadded length.
    labels: Vec<([u8; 4], usize)>,
    /// The last route printed. Its first `heading` bytes, ` D: start`, serve the next of that distance.
    line: [u8; 256],
    heading: usize,
    last_distance: Option<Distance>,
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
            line: [0; 256],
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
    fn route(&mut self, distance: Distance, start: usize, rest: &[u8]) -> io::Result<()> {
        if self.last_distance != Some(distance) {
            self.last_distance = Some(distance);
            let mut cursor = io::Cursor::new(&mut self.line[..]);
            write!(cursor, " {distance}: {start}")?;
            self.heading = cursor.position() as usize;
        }
        let mut end = self.heading;
        for &village in rest {
            let (label, length) = self.labels[usize::from(village)];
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
