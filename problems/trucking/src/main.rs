//! Trucking: the tallest load that can reach the destination, and its shortest route.
//!
//! A lower load can use every road that a taller one can, so the greatest height is found by
//! binary search. Each step splits the undecided roads at their median height and joins the taller
//! half in a union-find. If that connects the two cities, the lower half no longer matters; if
//! not, the taller half stays joined for good. Either way half of the roads are done with, so all
//! steps together take linear time. Dijkstra's algorithm then runs once, on the roads tall enough.
//!
//! A case takes O(R α(C) + C log R) for the height, O(C + R log R) for the route, and O(C + R)
//! memory. Only one case is held at a time.

use input::Input;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Cities are numbered from 0 here.
struct Road {
    a: u16,
    b: u16,
    length: u32,
    height: u64,
}

#[derive(Default)]
struct Case {
    cities: u16,
    roads: Vec<Road>,
    start: u16,
    end: u16,
    truck_limit: u64,
}

struct Route {
    height: u64,
    length: u64,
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
    // The contest used files; the online judges use the standard streams.
    match File::open("trucking.in") {
        Ok(file) => answer_all(Input::new(file), File::create("trucking.out")?),
        Err(_) => answer_all(Input::new(io::stdin()), io::stdout()),
    }
}

fn answer_all(mut input: Input, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    let mut number = 0;
    // One case's memory serves the next.
    let mut case = Case::default();
    while read_case(&mut input, &mut case)? {
        number += 1;
        print_answer(&mut output, number, solve(&mut case))?;
    }
    output.flush()
}

/// Replaces `case` with the next one, and tells whether there was one.
fn read_case(input: &mut Input, case: &mut Case) -> io::Result<bool> {
    let cities = input.optional_int("the number of cities", 0..=u16::MAX)?;
    let cities = cities.unwrap_or(0);
    if cities == 0 {
        input.optional_int("the rest of the closing line", 0..=0)?;
        return Ok(false);
    }
    case.cities = cities;
    case.roads.clear();
    for _ in 0..input.int("the number of roads", 0..=u32::MAX)? {
        case.roads.push(Road {
            a: input.int("a city", 1..=cities)? - 1,
            b: input.int("a city", 1..=cities)? - 1,
            // -1, for no limit, becomes the greatest height.
            height: input.int("a height", -1..=i128::from(u64::MAX))? as u64,
            length: input.int("a length", 0..=u32::MAX)?,
        });
    }
    case.start = input.int("the start city", 1..=cities)? - 1;
    case.end = input.int("the end city", 1..=cities)? - 1;
    case.truck_limit = input.int("the truck's limit", 0..=u64::MAX)?;
    Ok(true)
}

fn print_answer(output: &mut impl Write, number: u64, route: Option<Route>) -> io::Result<()> {
    if number > 1 {
        writeln!(output)?;
    }
    writeln!(output, "Case {number}:")?;
    match route {
        Some(Route { height, length }) => {
            writeln!(output, "maximum height = {height}")?;
            writeln!(output, "length of shortest route = {length}")
        }
        None => writeln!(output, "cannot reach destination"),
    }
}

fn solve(case: &mut Case) -> Option<Route> {
    let height = greatest_clearance(case)?.min(case.truck_limit);
    case.roads.retain(|road| road.height >= height);
    let length = shortest_distance(case)?;
    Some(Route { height, length })
}

/// The greatest height that some route from start to end allows. Reorders the roads.
fn greatest_clearance(case: &mut Case) -> Option<u64> {
    let (start, end) = (case.start, case.end);
    if start == end {
        return Some(u64::MAX);
    }
    let mut clearance = None;
    // Holds the roads taller than the undecided ones, which leave start and end apart.
    let mut joined = Components::new(case.cities);
    let mut undecided = &mut case.roads[..];
    // A few roads a city connect most dense maps, so the first split is nearer the top.
    let mut middle = (undecided.len() / 2).min(8 * usize::from(case.cities));
    while !undecided.is_empty() {
        let (taller, median, lower) =
            undecided.select_nth_unstable_by_key(middle, |road| Reverse(road.height));
        let mut trial = joined.clone();
        let mut tried = taller.iter().chain(Some(&*median));
        if tried.any(|road| trial.join(road.a, road.b) && trial.root(start) == trial.root(end)) {
            clearance = Some(median.height);
            undecided = taller;
        } else {
            joined = trial;
            undecided = lower;
        }
        middle = undecided.len() / 2;
    }
    clearance
}

/// Dijkstra's algorithm from start to end.
fn shortest_distance(case: &Case) -> Option<u64> {
    let network = Network::new(case.cities, &case.roads);
    let mut distance = vec![u64::MAX; usize::from(case.cities)];
    distance[usize::from(case.start)] = 0;
    let mut queue = BinaryHeap::from(vec![(Reverse(0), case.start)]);
    while let Some((Reverse(travelled), city)) = queue.pop() {
        if city == case.end {
            return Some(travelled);
        }
        if travelled > distance[usize::from(city)] {
            continue;
        }
        for &index in network.exits(city) {
            let road = &case.roads[index as usize];
            let next = road.a ^ road.b ^ city; // The road's other end.
            let total = travelled + u64::from(road.length);
            if total < distance[usize::from(next)] {
                distance[usize::from(next)] = total;
                queue.push((Reverse(total), next));
            }
        }
    }
    None
}

/// Adjacency lists in one vector: city `c` has `exits[first[c]..first[c + 1]]`.
struct Network {
    first: Vec<usize>,
    /// Indices of roads, which take half the memory of a city and a length.
    exits: Vec<u32>,
}

impl Network {
    fn new(cities: u16, roads: &[Road]) -> Network {
        let mut first = vec![0; usize::from(cities) + 1];
        for road in roads {
            first[usize::from(road.a)] += 1;
            first[usize::from(road.b)] += 1;
        }
        // Each entry becomes the end of its list, and moves to the start as the list is filled.
        let mut total = 0;
        for entry in &mut first {
            total += *entry;
            *entry = total;
        }
        let mut exits = vec![0; total];
        for (index, road) in roads.iter().enumerate() {
            for city in [road.a, road.b].map(usize::from) {
                first[city] -= 1;
                exits[first[city]] = index as u32;
            }
        }
        Network { first, exits }
    }

    fn exits(&self, city: u16) -> &[u32] {
        let city = usize::from(city);
        &self.exits[self.first[city]..self.first[city + 1]]
    }
}

/// Disjoint sets, with union by size and path halving.
#[derive(Clone)]
struct Components {
    parent: Vec<u16>,
    size: Vec<u16>,
}

impl Components {
    fn new(count: u16) -> Components {
        Components {
            parent: (0..count).collect(),
            size: vec![1; usize::from(count)],
        }
    }

    fn root(&mut self, member: u16) -> usize {
        let mut node = usize::from(member);
        while usize::from(self.parent[node]) != node {
            self.parent[node] = self.parent[usize::from(self.parent[node])];
            node = usize::from(self.parent[node]);
        }
        node
    }

    /// Joins the sets of `a` and `b`, and tells whether they were apart.
    fn join(&mut self, a: u16, b: u16) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            let a_is_smaller = self.size[a] < self.size[b];
            let (small, large) = if a_is_smaller { (a, b) } else { (b, a) };
            self.parent[small] = large as u16;
            self.size[large] += self.size[small];
        }
        a != b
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
