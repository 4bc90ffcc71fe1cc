//! Escape Plan: the (K+1)-th earliest journey through tunnels that open periodically.
//!
//! The timetable repeats with a period P, the least common multiple of the tunnels' cycles. What
//! can follow an arrival thus depends only on its *state*: the system, and the phase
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

use input::{invalid, Input};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

// These are far above the statement's bounds, and keep a wild number from taking all memory.
const MAX_SYSTEMS: usize = 100_000;
const MAX_HUNTERS: usize = 10_000;
const MAX_STATES: u64 = 1 << 22;

type Time = u64;
const NEVER: Time = Time::MAX;

#[derive(Clone, Copy)]
struct Tunnel {
    from: usize,
    to: usize,
    /// The tunnel can be entered at the multiples of this.
    cycle: u32,
    duration: Time,
}

struct Case {
    systems: usize,
    tunnels: Vec<Tunnel>,
    /// K + 1: which journey is asked for, counting from 1.
    rank: usize,
    longest_wait: Time,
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
        match solve(&case)? {
            Some(time) => writeln!(output, "Case {number}: {time}")?,
            None => writeln!(output, "Case {number}: -1")?,
        }
    }
    output.flush()
}

/// The next case, or `None` after the last.
fn read_case(input: &mut Input) -> io::Result<Option<Case>> {
    let systems = input
        .optional_int("the number of systems", 0..=MAX_SYSTEMS)?
        .unwrap_or(0);
    if systems == 0 {
        input.optional_int("the rest of the closing line", 0..=0)?;
        return Ok(None);
    }
    let tunnel_count = input.int("the number of tunnels", 0..=u32::MAX)?;
    let rank = input.int("K", 0..=MAX_HUNTERS)? + 1;
    let longest_wait = input.int("the longest wait", 0..=Time::MAX)?;
    let mut tunnels = Vec::new();
    for _ in 0..tunnel_count {
        tunnels.push(Tunnel {
            from: input.int("a system", 0..=systems - 1)?,
            to: input.int("a system", 0..=systems - 1)?,
            cycle: input.int("a cycle", 1..=u32::MAX)?,
            duration: input.int("a travel time", 0..=u32::MAX)?.into(),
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
fn solve(case: &Case) -> io::Result<Option<Time>> {
    let galaxy = Galaxy::new(case)?;
    let mut search = ForwardSearch::new(&galaxy);
    let mut effort = case.systems;
    loop {
        let horizon = search.advance(effort);
        let arrival = ranked_arrival(&search, case.rank, horizon);
        if arrival.is_some() || horizon == NEVER {
            return Ok(arrival);
        }
        effort *= 4;
    }
}

/// The tunnels by system. An exit from which the goal cannot be reached is left out.
struct Galaxy {
    exits: Vec<Vec<Tunnel>>,
    entrances: Vec<Vec<Tunnel>>,
    /// The least travel time from each system to the goal, if no tunnel needed a wait.
    to_goal: Vec<Time>,
    period: u32,
    longest_wait: Time,
}

impl Galaxy {
    fn new(case: &Case) -> io::Result<Galaxy> {
        let mut exits = vec![Vec::new(); case.systems];
        let mut entrances = exits.clone();
        for &tunnel in &case.tunnels {
            entrances[tunnel.to].push(tunnel);
        }
        let to_goal = travel_times_to_goal(&entrances);
        let mut period = 1;
        let useful = |t: &&Tunnel| to_goal[0] != NEVER && to_goal[t.to] != NEVER;
        for &tunnel in case.tunnels.iter().filter(useful) {
            exits[tunnel.from].push(tunnel);
            period = lcm(period, tunnel.cycle.into());
            if period > MAX_STATES / case.systems as u64 {
                return Err(invalid(format!(
                    "the timetable's period, {period} or more, is too long"
                )));
            }
        }
        Ok(Galaxy {
            exits,
            entrances,
            to_goal,
            period: period as u32,
            // A longer wait loses to the `rank` journeys that wait whole periods less.
            longest_wait: case.longest_wait.min(period * case.rank as Time),
        })
    }

    fn phase(&self, time: Time) -> u32 {
        (time % Time::from(self.period)) as u32
    }

    /// The phase `duration` before `phase`.
    fn rewind(&self, phase: u32, duration: Time) -> u32 {
        (phase + self.period - self.phase(duration)) % self.period
    }

    fn state(&self, system: usize, phase: u32) -> usize {
        system * self.period as usize + phase as usize
    }
}

/// Dijkstra's algorithm, backward from the last system.
fn travel_times_to_goal(entrances: &[Vec<Tunnel>]) -> Vec<Time> {
    let mut to_goal = vec![NEVER; entrances.len()];
    let mut queue = BinaryHeap::from(vec![(Reverse(0), entrances.len() - 1)]);
    while let Some((Reverse(time), system)) = queue.pop() {
        if to_goal[system] == NEVER {
            to_goal[system] = time;
            for tunnel in &entrances[system] {
                queue.push((Reverse(time + tunnel.duration), tunnel.from));
            }
        }
    }
    to_goal
}

fn lcm(a: u64, b: u64) -> u64 {
    let (mut divisor, mut rest) = (a, b);
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    a / divisor * b
}

/// An A* search for the earliest arrival in every state, which can pause and go on.
struct ForwardSearch<'a> {
    galaxy: &'a Galaxy,
    /// By state: the earliest arrival found so far.
    earliest: Vec<Time>,
    /// By state: whether leaving the system in this phase has been tried. The arrivals in one
    /// system are expanded in order of time, so the first try is the earliest.
    departed: Vec<bool>,
    /// By state: how many tunnels the earliest arrival took.
    hops: Vec<u32>,
    /// Arrivals to expand: `time + to_goal[system]`, and the system.
    queue: BinaryHeap<Reverse<(Time, usize)>>,
}

impl ForwardSearch<'_> {
    fn new(galaxy: &Galaxy) -> ForwardSearch<'_> {
        let states = galaxy.exits.len() * galaxy.period as usize;
        let mut search = ForwardSearch {
            galaxy,
            earliest: vec![NEVER; states],
            departed: vec![false; states],
            hops: vec![0; states],
            queue: BinaryHeap::new(),
        };
        search.arrive(0, 0, 0);
        search
    }

    /// Takes up to `effort` arrivals from the queue and returns the horizon: every journey that
    /// ends before that time runs through expanded states only.
    fn advance(&mut self, effort: usize) -> Time {
        for _ in 0..effort {
            let (estimate, system) = match self.queue.pop() {
                Some(Reverse(entry)) => entry,
                None => break,
            };
            let time = estimate - self.galaxy.to_goal[system];
            if time == self.earliest[self.galaxy.state(system, self.galaxy.phase(time))] {
                self.expand(system, time);
            }
        }
        let next = self.queue.peek();
        next.map_or(NEVER, |&Reverse((estimate, _))| estimate)
    }

    /// Tries every departure that an arrival allows and no earlier arrival did.
    fn expand(&mut self, system: usize, arrival: Time) {
        let galaxy = self.galaxy;
        let mut phase = galaxy.phase(arrival);
        let hops = self.hops[galaxy.state(system, phase)] + 1;
        for wait in 0..=galaxy.longest_wait.min(galaxy.period.into()) {
            if !std::mem::replace(&mut self.departed[galaxy.state(system, phase)], true) {
                for tunnel in &galaxy.exits[system] {
                    if phase % tunnel.cycle == 0 {
                        self.arrive(tunnel.to, arrival + wait + tunnel.duration, hops);
                    }
                }
            }
            phase += 1;
            if phase == galaxy.period {
                phase = 0;
            }
        }
    }

    fn arrive(&mut self, system: usize, time: Time, hops: u32) {
        let state = self.galaxy.state(system, self.galaxy.phase(time));
        if time < self.earliest[state] {
            self.earliest[state] = time;
            self.hops[state] = hops;
            let estimate = time + self.galaxy.to_goal[system];
            self.queue.push(Reverse((estimate, system)));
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
    /// The tunnels that it takes before. Fewer win a tie, or a loop of no time could run for ever.
    hops: u32,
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
        let state = self.search.galaxy.state(system, phase);
        let (earliest, hops) = (self.search.earliest[state], self.search.hops[state]);
        if earliest == NEVER || earliest + duration > self.horizon {
            return;
        }
        let finish = earliest + duration;
        let place = self
            .endings
            .partition_point(|other| (other.finish, other.hops) <= (finish, hops));
        if place < self.wanted {
            let ending = Ending {
                system,
                phase,
                duration,
                finish,
                hops,
            };
            self.endings.insert(place, ending);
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
                    let duration = ending.duration + tunnel.duration + wait;
                    shortlist.offer(tunnel.from, galaxy.rewind(departure, wait), duration);
                }
            }
        }
    }
    None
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
