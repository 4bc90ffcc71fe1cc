//! Tells whether a dialogue is brisk: so quick that passing the word costs more than finding it.

use std::time::Duration;

use crate::sys::Side;

/// It is brisk while the speaker changes this often within `WINDOW`.
const TURNS: u32 = 100;
const WINDOW: Duration = Duration::from_millis(100);
/// A dialogue that slows down at once, this often in a row, is the worse for being treated as brisk:
/// threads that wait for each other in a loop do so on one core.
const FALSE_STARTS: u32 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tempo {
    #[default]
    Slow,
    Brisk,
}

#[derive(Default)]
pub struct Pace {
    speaker: Option<Side>,
    turns: u32,
    elapsed: Duration,
    tempo: Tempo,
    /// How often it has turned brisk since it last stayed so.
    starts: u32,
}

impl Pace {
    pub fn hear(&mut self, speaker: Side) {
        self.turns += u32::from(self.speaker.replace(speaker) != Some(speaker));
    }

    /// The new tempo, if there is one `passed` after the last call.
    pub fn change(&mut self, passed: Duration) -> Option<Tempo> {
        self.elapsed += passed;
        let tempo = match self.tempo {
            _ if self.elapsed > WINDOW => Tempo::Slow,
            _ if self.turns < TURNS => return None,
            Tempo::Brisk => {
                self.starts = 0;
                Tempo::Brisk
            }
            Tempo::Slow if self.starts < FALSE_STARTS => {
                self.starts += 1;
                Tempo::Brisk
            }
            Tempo::Slow => Tempo::Slow,
        };
        (self.turns, self.elapsed) = (0, Duration::ZERO);
        (std::mem::replace(&mut self.tempo, tempo) != tempo).then_some(tempo)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_quick_turns_are_brisk() {
        let mut pace = Pace::default();
        let mut changes = |speakers: &[Side], microseconds| -> Vec<Tempo> {
            let step = |&speaker| {
                pace.hear(speaker);
                pace.change(Duration::from_micros(microseconds))
            };
            let steps = speakers.iter().cycle().take(1000);
            steps.filter_map(step).collect()
        };
        let both = [Side::Solution, Side::Interactor];
        assert_eq!(changes(&both, 2000), []);
        assert_eq!(changes(&both, 500), [Tempo::Brisk]);
        assert_eq!(changes(&[Side::Solution], 500), [Tempo::Slow]);
        assert_eq!(changes(&both, 10), [Tempo::Brisk]);
        assert_eq!(changes(&both, 2000), [Tempo::Slow]);
        assert_eq!(changes(&both, 10), [Tempo::Brisk]);
    }

    #[test]
    fn a_dialogue_that_one_core_slows_down_is_left_alone() {
        let mut pace = Pace::default();
        let mut changes = Vec::new();
        for &speaker in [Side::Solution, Side::Interactor].iter().cycle().take(5000) {
            let is_brisk = changes.last() == Some(&Tempo::Brisk);
            pace.hear(speaker);
            changes.extend(pace.change(Duration::from_micros(if is_brisk { 4000 } else { 10 })));
        }
        assert_eq!(changes, [Tempo::Brisk, Tempo::Slow].repeat(2));
    }
}
