//! Mr. Hu: the fastest drive to the tourists, and the largest group that can walk back.
//!
//! The two questions are independent. The drive is a shortest path over the streets open to cars.
//! The walk is a widest path over all streets, less one place for Mr. Hu. Dijkstra's algorithm
//! finds both, since neither kind of path gets better as it grows. It runs from both ends in turn,
//! and in a well-connected town the two searches meet long before either has seen much of it.
//!
//! A case takes O(n + m log m) time and O(n + m) memory.

use input::{invalid, Input};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, BufWriter, Write};
use std::mem::{replace, swap};
use std::process::ExitCode;

/// Far above the statement's bound. It keeps a wild count from taking all memory.
const MAX_INTERSECTIONS: u32 = 1_000_000;
/// The driving time of a street that is closed to cars.
const CLOSED: u32 = u32::MAX;
/// Ends a list of exits.
const NO_EXIT: u32 = u32::MAX;
/// The cost of a path that does not exist.
const NO_PATH: u64 = u64::MAX;
/// The width of a walk that takes no street.
const UNLIMITED: u64 = NO_PATH - 1;

struct Street {
    /// Both intersections, XORed: with one of them, this gives the other.
    ends: u32,
    time: u32,
    width: u32,
}

/// Street `s` has the exits `2 s` and `2 s + 1`. Those of one intersection form a linked list.
#[derive(Default)]
struct Case {
    streets: Vec<Street>,
    /// By intersection.
    first_exit: Vec<u32>,
    /// By exit.
    next_exit: Vec<u32>,
    home: u32,
    goal: u32,
    tourists: u64,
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
    // One case's memory serves the next.
    let mut case = Case::default();
    while read_case(&mut input, &mut case)? {
        let (time, tourists) =
            solve(&case).ok_or_else(|| invalid("no drive leads from h to g".into()))?;
        writeln!(output, "{time} {tourists}")?;
    }
    output.flush()
}

/// Replaces `case` with the next one, and tells whether there was one.
fn read_case(input: &mut Input, case: &mut Case) -> io::Result<bool> {
    let intersections = input.optional_int("the number of intersections", 0..=MAX_INTERSECTIONS)?;
    let last = match intersections {
        None | Some(0) => {
            input.optional_int("the rest of the closing line", 0..=0)?;
            return Ok(false);
        }
        Some(count) => count - 1,
    };
    let street_count = input.int("the number of streets", 0..=NO_EXIT / 2)?;
    case.home = input.int("the intersection h", 0..=last)?;
    case.goal = input.int("the intersection g", 0..=last)?;
    case.tourists = input.int("the number of tourists", 0..=UNLIMITED - 1)?;
    case.first_exit = vec![NO_EXIT; last as usize + 1];
    case.next_exit.clear();
    case.streets.clear();
    for street in 0..street_count {
        let x = input.int("an intersection", 0..=last)?;
        let y = input.int("an intersection", 0..=last)?;
        case.streets.push(Street {
            ends: x ^ y,
            // -1 becomes `CLOSED`.
            time: input.int("a driving time", -1..=i64::from(CLOSED - 1))? as u32,
            width: input.int("a width", 0..=u32::MAX)?,
        });
        let mut link = |end: u32, exit| replace(&mut case.first_exit[end as usize], exit);
        let next_exits = [link(x, 2 * street), link(y, 2 * street + 1)];
        case.next_exit.extend(next_exits);
    }
    Ok(true)
}

/// The least driving time and the most tourists, or `None` if the goal cannot be driven to.
fn solve(case: &Case) -> Option<(u64, u64)> {
    let driving_time = |street: &Street| match street.time {
        CLOSED => NO_PATH,
        time => u64::from(time),
    };
    let time = cheapest_path(case, driving_time, u64::saturating_add)?;
    // The widest path is the one whose narrowest street is the least narrow.
    let narrowness = |street: &Street| UNLIMITED - u64::from(street.width);
    let width = UNLIMITED - cheapest_path(case, narrowness, u64::max)?;
    Some((time, case.tourists.min(width.saturating_sub(1))))
}

/// The least cost of a path between home and the goal. `combine` gives that of two paths in a row.
fn cheapest_path(
    case: &Case,
    cost: impl Fn(&Street) -> u64,
    combine: impl Fn(u64, u64) -> u64,
) -> Option<u64> {
    let mut near = Search::new(case, case.home);
    let mut far = Search::new(case, case.goal);
    let mut best = near.cheapest[case.goal as usize];
    while let (Some(Reverse((spent, place))), Some(&Reverse((far_spent, _)))) =
        (near.queue.pop(), far.queue.peek())
    {
        // A better path must pass through both queues.
        if combine(spent, far_spent) >= best {
            break;
        }
        if spent > near.cheapest[place as usize] {
            continue;
        }
        let mut exit = case.first_exit[place as usize];
        while exit != NO_EXIT {
            let street = &case.streets[exit as usize / 2];
            let (next, total) = (street.ends ^ place, combine(spent, cost(street)));
            best = best.min(combine(total, far.cheapest[next as usize]));
            if combine(total, far_spent) < best && total < near.cheapest[next as usize] {
                near.reach(next, total);
            }
            exit = case.next_exit[exit as usize];
        }
        swap(&mut near, &mut far);
    }
    (best != NO_PATH).then_some(best)
}

/// The state of Dijkstra's algorithm from one end.
struct Search {
    /// By intersection: the least cost found so far.
    cheapest: Vec<u64>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Search {
    fn new(case: &Case, start: u32) -> Search {
        let mut search = Search {
            cheapest: vec![NO_PATH; case.first_exit.len()],
            queue: BinaryHeap::new(),
        };
        search.reach(start, 0);
        search
    }

    fn reach(&mut self, place: u32, cost: u64) {
        self.cheapest[place as usize] = cost;
        self.queue.push(Reverse((cost, place)));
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
