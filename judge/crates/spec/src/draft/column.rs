//! What the values at one place of a format have in common.

use super::format::{Count, Field};
use super::reader::Cursor;
use super::sample::{decimal, integer, is_digits};

const MAX_CHOICES: usize = 4;

pub struct Column<'a> {
    seen: usize,
    are_integers: bool,
    are_numbers: bool,
    are_digits: bool,
    /// Integers that enclose all the numbers.
    least: i64,
    greatest: i64,
    decimals: usize,
    shortest: usize,
    longest: usize,
    /// A bit for each ASCII character.
    characters: u128,
    /// The first few different values.
    words: Vec<&'a str>,
    /// The counts that have been the length of every value.
    lengths: Vec<Count>,
}

pub enum Values<'c> {
    /// The least and the greatest.
    Integers(i64, i64),
    /// The least, the greatest, and the number of digits after the point.
    Reals(i64, i64, usize),
    Choice(&'c [&'c str]),
    /// The length, and a bit for each ASCII character.
    Strings(Length, u128),
}

pub enum Length {
    Given(Count),
    UpTo(usize),
}

impl<'a> Column<'a> {
    /// `lengths` are the fields that could give a string's length, the likeliest first.
    pub fn new(lengths: &[Field]) -> Column<'a> {
        let exact = lengths.iter().map(|&field| Count::of(field));
        let one_less = lengths.iter().map(|&field| Count::one_less_than(field));
        let doubled = lengths.iter().map(|&field| Count::Linear(field, 2, 0));
        Column {
            seen: 0,
            are_integers: true,
            are_numbers: true,
            are_digits: true,
            least: i64::MAX,
            greatest: i64::MIN,
            decimals: 0,
            shortest: usize::MAX,
            longest: 0,
            characters: 0,
            words: Vec::new(),
            lengths: exact.chain(one_less).chain(doubled).collect(),
        }
    }

    pub fn add(&mut self, token: &'a str, cursor: &Cursor) {
        self.seen += 1;
        if let Some(value) = integer(token) {
            self.cover(value, value);
        } else if let Some((whole, decimals)) = decimal(token) {
            self.are_integers = false;
            self.decimals = self.decimals.max(decimals);
            match token.starts_with('-') {
                true => self.cover(whole.saturating_sub(1), whole),
                false => self.cover(whole, whole.saturating_add(1)),
            }
        } else {
            self.are_numbers = false;
        }
        self.are_digits &= is_digits(token);
        self.shortest = self.shortest.min(token.len());
        self.longest = self.longest.max(token.len());
        for byte in token.bytes() {
            self.characters |= 1 << byte;
        }
        if self.words.len() <= MAX_CHOICES && !self.words.contains(&token) {
            self.words.push(token);
        }
        self.lengths
            .retain(|&count| cursor.count(count) == Some(token.len()));
    }

    fn cover(&mut self, low: i64, high: i64) {
        (self.least, self.greatest) = (self.least.min(low), self.greatest.max(high));
    }

    pub fn is_empty(&self) -> bool {
        self.seen == 0
    }

    pub fn values(&self) -> Values<'_> {
        let strings = |length| Values::Strings(length, self.characters);
        if let Some(count) = self.given_length() {
            strings(Length::Given(count))
        } else if self.are_numbers && self.are_integers {
            Values::Integers(self.least, self.greatest)
        } else if self.are_numbers && self.fits_in_18_digits() {
            Values::Reals(self.least, self.greatest, self.decimals)
        } else if self.is_choice() {
            Values::Choice(&self.words)
        } else if self.shortest == self.longest && (self.seen >= 4 || self.longest == 1) {
            strings(Length::Given(Count::Fixed(self.longest)))
        } else {
            strings(Length::UpTo(self.longest))
        }
    }

    /// Returns the count that gives each value's length, if that is unlikely to be chance.
    pub fn given_length(&self) -> Option<Count> {
        let count = *self.lengths.first()?;
        let is_plain = matches!(count, Count::Linear(_, 1, 0));
        let is_convincing = match self.are_numbers {
            true => {
                let is_binary = self.characters & !(0b11 << b'0') == 0;
                let has_support = self.seen >= 3 || (is_plain && (is_binary || self.longest > 4));
                self.are_digits && self.longest >= 3 && has_support
            }
            false => self.longest >= 2 && (is_plain || self.shortest < self.longest),
        };
        is_convincing.then_some(count)
    }

    /// A spec holds a real as a 64-bit number of its smallest units.
    fn fits_in_18_digits(&self) -> bool {
        let reach = self.least.unsigned_abs().max(self.greatest.unsigned_abs());
        reach.max(1).ilog10() as usize + 1 + self.decimals <= 18
    }

    /// Tells if the values are a few words that keep coming back.
    fn is_choice(&self) -> bool {
        let is_word = |word: &&str| {
            (word.len() == 1 && *word != "\"")
                || word.bytes().all(|byte| byte.is_ascii_alphabetic())
        };
        (2..=MAX_CHOICES).contains(&self.words.len())
            && self.seen >= 3 * self.words.len()
            && self.words.iter().all(is_word)
    }
}
