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

use input::{invalid, Input};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const MAX_CITIES: u16 = 1000;
const MAX_LENGTH: u16 = 1000;

/// Cities are numbered from 0 here.
struct Road {
    a: u16,
    b: u16,
    length: u16,
    height: u64,
}

struct Case {
    cities: u16,
    roads: Vec<Road>,
    start: u16,
    end: u16,
    truck_limit: u64,
}

struct Route {
    height: u64,
    length: u32,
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
    while let Some(case) = read_case(&mut input)? {
        number += 1;
        print_answer(&mut output, number, solve(case))?;
    }
    output.flush()
}

/// The next case, or `None` after the last.
fn read_case(input: &mut Input) -> io::Result<Option<Case>> {
    if input.at_end()? {
        return Ok(None);
    }
    let cities = input.int("the number of cities", 0..=MAX_CITIES)?;
    let most_roads = if cities == 0 { 0 } else { u32::MAX };
    let road_count = input.int("the number of roads", 0..=most_roads)?;
    if cities == 0 {
        return Ok(None);
    }
    let mut roads = Vec::new();
    for _ in 0..road_count {
        let a = input.int("a city", 1..=cities)? - 1;
        let b = input.int("a city", 1..=cities)? - 1;
        let height = match input.int("a height", -1..=i64::MAX)? {
            -1 => u64::MAX,
            0 => return Err(invalid("a height must be positive or -1, found 0")),
            height => height as u64,
        };
        let length = input.int("a length", 1..=MAX_LENGTH)?;
        roads.push(Road {
            a,
            b,
            length,
            height,
        });
    }
    Ok(Some(Case {
        cities,
        roads,
        start: input.int("the start city", 1..=cities)? - 1,
        end: input.int("the end city", 1..=cities)? - 1,
        truck_limit: input.int("the truck's limit", 1..=u64::MAX)?,
    }))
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

fn solve(mut case: Case) -> Option<Route> {
    let height = greatest_clearance(&mut case)?.min(case.truck_limit);
    case.roads.retain(|road| road.height >= height);
    let length = shortest_distance(&case)?;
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
fn shortest_distance(case: &Case) -> Option<u32> {
    let network = Network::new(case.cities, &case.roads);
    let mut distance = vec![u32::MAX; usize::from(case.cities)];
    distance[usize::from(case.start)] = 0;
    let mut queue = BinaryHeap::from(vec![(Reverse(0), case.start)]);
    while let Some((Reverse(travelled), city)) = queue.pop() {
        if city == case.end {
            return Some(travelled);
        }
        if travelled > distance[usize::from(city)] {
            continue;
        }
        for &(next, length) in network.exits(city) {
            let total = travelled + u32::from(length);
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
    /// The city reached and the road's length.
    exits: Vec<(u16, u16)>,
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
        let mut exits = vec![(0, 0); total];
        for road in roads {
            for (from, to) in [(road.a, road.b), (road.b, road.a)] {
                first[usize::from(from)] -= 1;
                exits[first[usize::from(from)]] = (to, road.length);
            }
        }
        Network { first, exits }
    }

    fn exits(&self, city: u16) -> &[(u16, u16)] {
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
