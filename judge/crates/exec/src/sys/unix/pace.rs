//! Detects a fast dialogue, whose exchanges are so short that switching between the processes takes
//! most of the time. Such a dialogue runs quicker on one core.

use std::time::Duration;

use crate::sys::Side;

/// A dialogue is fast while the writing side changes this often within `WINDOW`.
const TURNS: u32 = 100;
const WINDOW: Duration = Duration::from_millis(100);
/// If a dialogue slows down this often in a row right after it is moved to one core, it is left
/// alone. That happens to a program whose threads spin while they wait for each other.
const FALSE_STARTS: u32 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Speed {
    #[default]
    Slow,
    Fast,
}

#[derive(Default)]
pub struct Pace {
    writer: Option<Side>,
    turns: u32,
    elapsed: Duration,
    speed: Speed,
    /// How many times in a row it became fast and did not stay so.
    starts: u32,
}

impl Pace {
    pub fn note_output(&mut self, writer: Side) {
        self.turns += u32::from(self.writer.replace(writer) != Some(writer));
    }

    /// The new speed, if it has changed. `passed` is the time since the last call.
    pub fn change(&mut self, passed: Duration) -> Option<Speed> {
        self.elapsed += passed;
        let speed = match self.speed {
            _ if self.elapsed > WINDOW => Speed::Slow,
            _ if self.turns < TURNS => return None,
            Speed::Fast => {
                self.starts = 0;
                Speed::Fast
            }
            Speed::Slow if self.starts < FALSE_STARTS => {
                self.starts += 1;
                Speed::Fast
            }
            Speed::Slow => Speed::Slow,
        };
        (self.turns, self.elapsed) = (0, Duration::ZERO);
        (std::mem::replace(&mut self.speed, speed) != speed).then_some(speed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_quick_turns_are_fast() {
        let mut pace = Pace::default();
        let mut changes = |writers: &[Side], microseconds| -> Vec<Speed> {
            let step = |&writer| {
                pace.note_output(writer);
                pace.change(Duration::from_micros(microseconds))
            };
            let steps = writers.iter().cycle().take(1000);
            steps.filter_map(step).collect()
        };
        let both = [Side::Solution, Side::Interactor];
        assert_eq!(changes(&both, 2000), []);
        assert_eq!(changes(&both, 500), [Speed::Fast]);
        assert_eq!(changes(&[Side::Solution], 500), [Speed::Slow]);
        assert_eq!(changes(&both, 10), [Speed::Fast]);
        assert_eq!(changes(&both, 2000), [Speed::Slow]);
        assert_eq!(changes(&both, 10), [Speed::Fast]);
    }

    #[test]
    fn a_dialogue_that_one_core_slows_down_is_left_alone() {
        let mut pace = Pace::default();
        let mut changes = Vec::new();
        for &writer in [Side::Solution, Side::Interactor].iter().cycle().take(5000) {
            let is_fast = changes.last() == Some(&Speed::Fast);
            pace.note_output(writer);
            changes.extend(pace.change(Duration::from_micros(if is_fast { 4000 } else { 10 })));
        }
        assert_eq!(changes, [Speed::Fast, Speed::Slow].repeat(2));
    }
}
