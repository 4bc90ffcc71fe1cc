//! Escape Plan: the (K+1)-th earliest journey through tunnels that open periodically.
//!
//! The timetable repeats with a period P, the least common multiple of the tunnels' cycles, at most
//! 2520. What can follow an arrival thus depends only on its *state*: the system, and the phase
//! `time mod P`. Journeys are the walks in this graph of states, and two searches rank them.
//!
//! 1. Forward, A* finds the earliest arrival in each state, guided by the travel time to the goal
//!    without waits. Each state is expanded once, however large K is.
//! 2. Backward from the goal, journeys grow from their ends, best first. The earliest arrivals tell
//!    exactly how early an ending can be completed, so each ending stands for a journey of its own
//!    and only the best K + 1 need to be kept.
//!
//! The forward search pauses whenever its work has grown fourfold. If K + 1 journeys are complete
//! by the time that it has reached, no unexplored state can matter; most cases end early this way.
//!
//! At worst the forward search takes O(P (N T + M log(P M))), and the backward search follows
//! K + 1 paths that repeat no state. Memory is O(P (N + M)).

use input::Input;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const MAX_SYSTEMS: usize = 100;
const MAX_TUNNELS: usize = 500;
const MAX_HUNTERS: usize = 9;
const MAX_WAIT: u32 = 100;
const MAX_CYCLE: u32 = 10;
const MAX_DURATION: u32 = 1_000_000;

type Time = u64;
const NEVER: Time = Time::MAX;

#[derive(Clone, Copy)]
struct Tunnel {
    from: usize,
    to: usize,
    /// The tunnel can be entered at the multiples of this.
    cycle: u32,
    duration: u32,
}

struct Case {
    systems: usize,
    tunnels: Vec<Tunnel>,
    /// K + 1: which journey is asked for, counting from 1.
    rank: usize,
    longest_wait: u32,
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
    let mut number = 0_u64;
    while let Some(case) = read_case(&mut input)? {
        number += 1;
        match solve(&case) {
            Some(time) => writeln!(output, "Case {number}: {time}")?,
            None => writeln!(output, "Case {number}: -1")?,
        }
    }
    output.flush()
}

/// The next case, or `None` after the last.
fn read_case(input: &mut Input) -> io::Result<Option<Case>> {
    if input.at_end()? {
        return Ok(None);
    }
    let systems = input.int("the number of systems", 0..=MAX_SYSTEMS)?;
    if systems == 0 {
        for _ in 0..3 {
            input.int("the rest of the closing line", 0..=0)?;
        }
        return Ok(None);
    }
    let tunnel_count = input.int("the number of tunnels", 0..=MAX_TUNNELS)?;
    let rank = input.int("K", 0..=MAX_HUNTERS)? + 1;
    let longest_wait = input.int("the longest wait", 0..=MAX_WAIT)?;
    let mut tunnels = Vec::with_capacity(tunnel_count);
    for _ in 0..tunnel_count {
        tunnels.push(Tunnel {
            from: input.int("a system", 0..=systems - 1)?,
            to: input.int("a system", 0..=systems - 1)?,
            cycle: input.int("a cycle", 1..=MAX_CYCLE)?,
            duration: input.int("a travel time", 1..=MAX_DURATION)?,
        });
    }
    Ok(Some(Case {
        systems,
        tunnels,
        rank,
        longest_wait,
    }))
}

/// The arrival time of the journey asked for, if there are that many.
fn solve(case: &Case) -> Option<Time> {
    let galaxy = Galaxy::new(case)?;
    let mut search = ForwardSearch::new(&galaxy);
    let mut effort = case.systems;
    loop {
        let horizon = search.advance(effort);
        let arrival = ranked_arrival(&search, case.rank, horizon);
        if arrival.is_some() || horizon == NEVER {
            return arrival;
        }
        effort *= 4;
    }
}

/// The tunnels from which the goal may still be reached, by system.
struct Galaxy {
    exits: Vec<Vec<Tunnel>>,
    entrances: Vec<Vec<Tunnel>>,
    /// The least travel time from each system to the goal, if no tunnel needed a wait.
    to_goal: Vec<Time>,
    period: u32,
    longest_wait: u32,
}

impl Galaxy {
    /// `None` if no tunnels lead from the start to the goal at all.
    fn new(case: &Case) -> Option<Galaxy> {
        let to_goal = travel_times_to_goal(case);
        if to_goal[0] == NEVER {
            return None;
        }
        let mut exits = vec![Vec::new(); case.systems];
        let mut entrances = exits.clone();
        let mut period = 1;
        for &tunnel in case.tunnels.iter().filter(|t| to_goal[t.to] != NEVER) {
            exits[tunnel.from].push(tunnel);
            entrances[tunnel.to].push(tunnel);
            period *= tunnel.cycle / gcd(period, tunnel.cycle);
        }
        Some(Galaxy {
            exits,
            entrances,
            to_goal,
            period,
            longest_wait: case.longest_wait,
        })
    }

    fn phase(&self, time: Time) -> u32 {
        (time % Time::from(self.period)) as u32
    }

    /// The phase `duration` before `phase`.
    fn rewind(&self, phase: u32, duration: u32) -> u32 {
        (phase + self.period * MAX_DURATION - duration) % self.period
    }

    fn state(&self, system: usize, phase: u32) -> usize {
        system * self.period as usize + phase as usize
    }
}

/// Bellman-Ford, which is quick enough for 500 tunnels.
fn travel_times_to_goal(case: &Case) -> Vec<Time> {
    let mut to_goal = vec![NEVER; case.systems];
    to_goal[case.systems - 1] = 0;
    let mut improved = true;
    while improved {
        improved = false;
        for tunnel in &case.tunnels {
            let total = to_goal[tunnel.to].saturating_add(Time::from(tunnel.duration));
            if total < to_goal[tunnel.from] {
                to_goal[tunnel.from] = total;
                improved = true;
            }
        }
    }
    to_goal
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 {
        a
    } else {
        gcd(b, a % b)
    }
}

/// An A* search for the earliest arrival in every state, which can pause and go on.
struct ForwardSearch<'a> {
    galaxy: &'a Galaxy,
    /// By state: the earliest arrival found so far.
    earliest: Vec<Time>,
    /// By state: whether leaving the system in this phase has been tried. The arrivals in one
    /// system are expanded in order of time, so the first try is the earliest.
    departed: Vec<bool>,
    /// Arrivals to expand, as `(time + to_goal[system]) * MAX_SYSTEMS + system`.
    queue: BinaryHeap<Reverse<u64>>,
}

impl ForwardSearch<'_> {
    fn new(galaxy: &Galaxy) -> ForwardSearch<'_> {
        let states = galaxy.exits.len() * galaxy.period as usize;
        let mut search = ForwardSearch {
            galaxy,
            earliest: vec![NEVER; states],
            departed: vec![false; states],
            queue: BinaryHeap::new(),
        };
        search.arrive(0, 0);
        search
    }

    /// Takes up to `effort` arrivals from the queue and returns the horizon: every journey that
    /// ends before that time runs through expanded states only.
    fn advance(&mut self, effort: usize) -> Time {
        for _ in 0..effort {
            let entry = match self.queue.pop() {
                Some(Reverse(entry)) => entry,
                None => break,
            };
            let system = (entry % MAX_SYSTEMS as u64) as usize;
            let time = entry / MAX_SYSTEMS as u64 - self.galaxy.to_goal[system];
            if time == self.earliest[self.galaxy.state(system, self.galaxy.phase(time))] {
                self.expand(system, time);
            }
        }
        let next = self.queue.peek();
        next.map_or(NEVER, |entry| entry.0 / MAX_SYSTEMS as u64)
    }

    /// Tries every departure that an arrival allows and no earlier arrival did.
    fn expand(&mut self, system: usize, arrival: Time) {
        let galaxy = self.galaxy;
        let mut phase = galaxy.phase(arrival);
        for wait in 0..=galaxy.longest_wait {
            if !std::mem::replace(&mut self.departed[galaxy.state(system, phase)], true) {
                for tunnel in &galaxy.exits[system] {
                    if phase % tunnel.cycle == 0 {
                        self.arrive(tunnel.to, arrival + Time::from(wait + tunnel.duration));
                    }
                }
            }
            phase = if phase + 1 == galaxy.period {
                0
            } else {
                phase + 1
            };
        }
    }

    fn arrive(&mut self, system: usize, time: Time) {
        let state = self.galaxy.state(system, self.galaxy.phase(time));
        if time < self.earliest[state] {
            self.earliest[state] = time;
            let estimate = time + self.galaxy.to_goal[system];
            let entry = estimate * MAX_SYSTEMS as u64 + system as u64;
            self.queue.push(Reverse(entry));
        }
    }
}

/// The last part of a journey: from an arrival in some state to the goal.
struct Ending {
    system: usize,
    phase: u32,
    duration: Time,
    /// When the earliest journey with this ending reaches the goal.
    finish: Time,
}

/// The earliest endings, in order: as many as there are journeys still to be found.
struct Shortlist<'a> {
    search: &'a ForwardSearch<'a>,
    endings: Vec<Ending>,
    wanted: usize,
    horizon: Time,
}

impl Shortlist<'_> {
    fn offer(&mut self, system: usize, phase: u32, duration: Time) {
        let earliest = self.search.earliest[self.search.galaxy.state(system, phase)];
        if earliest == NEVER || earliest + duration > self.horizon {
            return;
        }
        let finish = earliest + duration;
        let place = self.endings.partition_point(|other| other.finish <= finish);
        if place < self.wanted {
            self.endings.insert(
                place,
                Ending {
                    system,
                    phase,
                    duration,
                    finish,
                },
            );
            self.endings.truncate(self.wanted);
        }
    }
}

/// The arrival time of the `rank`-th earliest journey, if that is at most `horizon`.
fn ranked_arrival(search: &ForwardSearch, rank: usize, horizon: Time) -> Option<Time> {
    let galaxy = search.galaxy;
    let mut shortlist = Shortlist {
        search,
        endings: Vec::new(),
        wanted: rank,
        horizon,
    };
    let goal = galaxy.exits.len() - 1;
    for phase in 0..galaxy.period {
        shortlist.offer(goal, phase, 0);
    }
    while !shortlist.endings.is_empty() {
        let ending = shortlist.endings.remove(0);
        // This is a whole journey. It is also the ending of those that return to the first state.
        if ending.system == 0 && ending.phase == 0 {
            shortlist.wanted -= 1;
            if shortlist.wanted == 0 {
                return Some(ending.finish);
            }
        }
        for tunnel in &galaxy.entrances[ending.system] {
            let departure = galaxy.rewind(ending.phase, tunnel.duration);
            if departure % tunnel.cycle == 0 {
                for wait in 0..=galaxy.longest_wait {
                    let duration = ending.duration + Time::from(tunnel.duration + wait);
                    shortlist.offer(tunnel.from, galaxy.rewind(departure, wait), duration);
                }
            }
        }
    }
    None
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
