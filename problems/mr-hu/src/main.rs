//! Mr. Hu: the fastest drive to the tourists, and the largest group that can walk back.
//!
//! The two questions are independent. The drive is a shortest path over the streets open to cars,
//! by Dijkstra's algorithm. The walk is a widest path over all streets, less one place for Mr. Hu.
//!
//! A smaller group can use every street that a larger one can, so the width is found by binary
//! search. Each step splits the undecided streets at their median width and joins the wider half
//! in a union-find. If that connects the two ends, the narrower half no longer matters; if not,
//! the wider half stays joined for good. Either way half of the streets are done with.
//!
//! A case takes O(n + m log m) for the drive, O(m α(n) + n log m) for the walk, and O(n + m)
//! memory.

use input::{invalid, Input};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const MAX_INTERSECTIONS: u16 = 10_000;
const MAX_TOURISTS: u16 = 10_000;
const MAX_TIME: i16 = 10_000;
const MAX_WIDTH: u16 = 10_000;

/// Aligned so that a street moves as one machine word.
#[repr(align(8))]
struct Street {
    x: u16,
    y: u16,
    /// Negative where driving is forbidden.
    time: i16,
    width: u16,
}

struct Case {
    intersections: u16,
    streets: Vec<Street>,
    home: u16,
    goal: u16,
    tourists: u16,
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
    let mut output = BufWriter::new(io::stdout());
    while let Some(case) = read_case(&mut input)? {
        let (time, tourists) = solve(case).ok_or_else(|| invalid("no drive leads from h to g"))?;
        writeln!(output, "{time} {tourists}")?;
    }
    output.flush()
}

/// The next case, or `None` after the last.
fn read_case(input: &mut Input) -> io::Result<Option<Case>> {
    if input.at_end()? {
        return Ok(None);
    }
    let intersections = input.int("the number of intersections", 0..=MAX_INTERSECTIONS)?;
    if intersections == 0 {
        for _ in 0..4 {
            input.int("the rest of the closing line", 0..=0)?;
        }
        return Ok(None);
    }
    let last = intersections - 1;
    let street_count = input.int("the number of streets", 0..=u32::MAX)?;
    let home = input.int("the intersection h", 0..=last)?;
    let goal = input.int("the intersection g", 0..=last)?;
    if home == goal {
        return Err(invalid("h and g must differ"));
    }
    let tourists = input.int("the number of tourists", 1..=MAX_TOURISTS)?;
    let mut streets = Vec::new();
    for _ in 0..street_count {
        let street = Street {
            x: input.int("an intersection", 0..=last)?,
            y: input.int("an intersection", 0..=last)?,
            time: input.int("a driving time", -1..=MAX_TIME)?,
            width: input.int("a width", 1..=MAX_WIDTH)?,
        };
        if street.time == 0 {
            return Err(invalid("a driving time must be positive or -1, found 0"));
        }
        streets.push(street);
    }
    Ok(Some(Case {
        intersections,
        streets,
        home,
        goal,
        tourists,
    }))
}

/// The least driving time and the most tourists, or `None` if the goal cannot be driven to.
fn solve(mut case: Case) -> Option<(u32, u16)> {
    let width = widest_walk(&mut case)?;
    case.streets.retain(|street| street.time > 0);
    let time = fastest_drive(&case)?;
    Some((time, case.tourists.min(width - 1)))
}

/// The most people who can walk together between home and the goal. Reorders the streets.
fn widest_walk(case: &mut Case) -> Option<u16> {
    let (home, goal) = (case.home, case.goal);
    let mut widest = None;
    // Holds the streets wider than the undecided ones, which leave home and the goal apart.
    let mut joined = Components::new(case.intersections);
    let mut undecided = &mut case.streets[..];
    while !undecided.is_empty() {
        let middle = undecided.len() / 2;
        let (wider, median, narrower) =
            undecided.select_nth_unstable_by_key(middle, |street| Reverse(street.width));
        let mut trial = joined.clone();
        let mut tried = wider.iter().chain(Some(&*median));
        if tried.any(|next| trial.join(next.x, next.y) && trial.root(home) == trial.root(goal)) {
            widest = Some(median.width);
            undecided = wider;
        } else {
            joined = trial;
            undecided = narrower;
        }
    }
    widest
}

/// Dijkstra's algorithm from home to the goal. Every street must be open to cars.
fn fastest_drive(case: &Case) -> Option<u32> {
    let network = Network::new(case.intersections, &case.streets);
    let mut fastest = vec![u32::MAX; usize::from(case.intersections)];
    fastest[usize::from(case.home)] = 0;
    // The time above the place in one integer, which a heap compares without branching.
    let entry = |time: u32, place: u16| Reverse((u64::from(time) << 16) | u64::from(place));
    let mut queue = BinaryHeap::from(vec![entry(0, case.home)]);
    while let Some(Reverse(first)) = queue.pop() {
        let (elapsed, place) = ((first >> 16) as u32, first as u16);
        if place == case.goal {
            return Some(elapsed);
        }
        if elapsed > fastest[usize::from(place)] {
            continue;
        }
        for &(next, time) in network.exits(place) {
            let total = elapsed + u32::from(time);
            if total < fastest[usize::from(next)] {
                fastest[usize::from(next)] = total;
                queue.push(entry(total, next));
            }
        }
    }
    None
}

/// Adjacency lists in one vector: intersection `i` has `exits[first[i]..first[i + 1]]`.
struct Network {
    first: Vec<usize>,
    /// The intersection reached and the driving time.
    exits: Vec<(u16, u16)>,
}

impl Network {
    fn new(intersections: u16, streets: &[Street]) -> Network {
        let mut first = vec![0; usize::from(intersections) + 1];
        for street in streets {
            first[usize::from(street.x)] += 1;
            first[usize::from(street.y)] += 1;
        }
        // Each entry becomes the end of its list, and moves to the start as the list is filled.
        let mut total = 0;
        for entry in &mut first {
            total += *entry;
            *entry = total;
        }
        let mut exits = vec![(0, 0); total];
        for street in streets {
            for (from, to) in [(street.x, street.y), (street.y, street.x)] {
                first[usize::from(from)] -= 1;
                exits[first[usize::from(from)]] = (to, street.time as u16);
            }
        }
        Network { first, exits }
    }

    fn exits(&self, place: u16) -> &[(u16, u16)] {
        let place = usize::from(place);
        &self.exits[self.first[place]..self.first[place + 1]]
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
