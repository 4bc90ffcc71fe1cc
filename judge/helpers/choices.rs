/// Random choices that `judge stress` can shrink. A generator gets this module with
/// `include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));`.
///
/// The judge records the choices behind a failing input, makes them fewer and smaller, and replays
/// them. Stored `.gen` cases depend on the numbers that a seed gives, so those must never change.
#[allow(dead_code)]
mod choices {
    use std::fmt::Write;

    /// How far a replay may read past its end before we take it for a retry loop that cannot end.
    const MAX_OVERRUN: usize = 100_000;
    /// The exit status that tells the judge to drop such a replay.
    const OVERRUN_STATUS: i32 = 75;

    pub struct Choices {
        state: u64,
        /// How large inputs should be, from 1 to 100.
        scale: u64,
        replay: Option<Vec<u64>>,
        drawn: usize,
        /// Where the judge wants the choices written, and the choices so far.
        record: Option<(std::ffi::OsString, String)>,
    }

    impl Choices {
        /// Seeds the choices from the program's arguments.
        pub fn from_args() -> Choices {
            let arguments = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
            let scale = std::env::var("JUDGE_SIZE").ok();
            let replay = std::env::var_os("JUDGE_REPLAY").map(|path| {
                let text = std::fs::read_to_string(path).expect("JUDGE_REPLAY names a file");
                let words = text.split_whitespace();
                words.filter_map(|word| word.parse().ok()).collect()
            });
            Choices {
                state: arguments.bytes().fold(0, |hash: u64, byte| {
                    (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
                }),
                scale: scale.and_then(|text| text.parse().ok()).unwrap_or(100),
                replay,
                drawn: 0,
                record: std::env::var_os("JUDGE_RECORD").map(|path| (path, String::new())),
            }
        }

        /// A number in `low..=high`, often at or next to an end. Shrinks to `low`.
        pub fn int(&mut self, low: i64, high: i64) -> i64 {
            let span = span(low, high);
            let random = match self.up_to(7) {
                0 => self.up_to(span.min(2)),
                1 => span - self.up_to(span.min(1)),
                _ => self.up_to(span),
            };
            low.wrapping_add(self.choose(random, span) as i64)
        }

        /// A number in `low..=high`, each as likely as any other. Shrinks to `low`.
        pub fn uniform(&mut self, low: i64, high: i64) -> i64 {
            let span = span(low, high);
            let random = self.up_to(span);
            low.wrapping_add(self.choose(random, span) as i64)
        }

        /// A count in `low..=high` that stays near `low` early in a search.
        pub fn size(&mut self, low: usize, high: usize) -> usize {
            let span = span(low as i64, high as i64);
            let random = self.scaled(span);
            low + self.choose(random, span) as usize
        }

        /// True with this probability. Shrinks to false.
        pub fn chance(&mut self, probability: f64) -> bool {
            let random = (self.up_to(999_999) as f64) < probability * 1e6;
            self.choose(u64::from(random), 1) == 1
        }

        /// One of `items`. Shrinks to the first.
        pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
            items[self.uniform(0, items.len() as i64 - 1) as usize].clone()
        }

        /// From `low` to `high` items, few early in a search. Shrinking can drop any one of them.
        pub fn list<T>(
            &mut self,
            low: usize,
            high: usize,
            mut item: impl FnMut(&mut Choices) -> T,
        ) -> Vec<T> {
            let wanted = low + self.scaled(span(low as i64, high as i64)) as usize;
            let mut items = Vec::new();
            loop {
                // Every item starts with a "one more" choice, even a forced one, so that the
                // choices after a dropped item keep their meaning.
                self.note("(");
                let more = self.choose(u64::from(items.len() < wanted), 1) == 1;
                let more = items.len() < low || (more && items.len() < high);
                if more {
                    items.push(item(self));
                }
                self.note(")");
                if !more {
                    return items;
                }
            }
        }

        /// Puts `items` in random order. Shrinks to the order they had.
        pub fn shuffle<T>(&mut self, items: &mut [T]) {
            for index in 0..items.len() {
                let other = self.uniform(index as i64, items.len() as i64 - 1);
                items.swap(index, other as usize);
            }
        }

        /// Every choice passes through here: the random value, or the replayed one, at most `span`.
        fn choose(&mut self, random: u64, span: u64) -> u64 {
            let value = match &self.replay {
                Some(replay) if self.drawn > replay.len() + MAX_OVERRUN => {
                    std::process::exit(OVERRUN_STATUS)
                }
                Some(replay) => replay.get(self.drawn).map_or(0, |&value| value.min(span)),
                None => random,
            };
            self.drawn += 1;
            self.note(value);
            value
        }

        fn note(&mut self, word: impl std::fmt::Display) {
            if let Some((_, text)) = &mut self.record {
                let _ = write!(text, "{} ", word);
            }
        }

        fn scaled(&mut self, span: u64) -> u64 {
            let share = u128::from(span) * u128::from(self.scale.pow(2)) / 10_000;
            self.up_to((share as u64).saturating_add(2).min(span))
        }

        /// A uniform number in `0..=span`, by SplitMix64.
        fn up_to(&mut self, span: u64) -> u64 {
            self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mut bits = self.state;
            bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            bits ^= bits >> 31;
            ((u128::from(bits) * (u128::from(span) + 1)) >> 64) as u64
        }
    }

    impl Drop for Choices {
        fn drop(&mut self) {
            if let Some((path, text)) = &self.record {
                std::fs::write(path, text).expect("JUDGE_RECORD names a writable file");
            }
        }
    }

    fn span(low: i64, high: i64) -> u64 {
        assert!(low <= high, "the range {}..={} is empty", low, high);
        high.wrapping_sub(low) as u64
    }
}
