//! Expressions and conditions, and their values: exact, or as spans where a name is not yet known.

/// Arithmetic stops here, far past 64 bits, so that nothing overflows.
const HUGE: i128 = 1 << 125;

/// A condition is a formula that gives 1 where it holds, and else 0.
#[derive(Clone, PartialEq)]
pub enum Formula {
    Number(i128),
    /// A field's latest value; of a string, its length.
    Field(usize),
    Apply(Operator, Box<[Formula; 2]>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Min,
    Max,
    Distance,
    Less,
    AtMost,
    Equal,
    Unequal,
    And,
    Or,
}

/// Both ends are included.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Span {
    pub low: i128,
    pub high: i128,
}

impl Span {
    /// All of i64 and u64.
    pub const VALUES: Span = Span::new(i64::MIN as i128, u64::MAX as i128);

    pub const fn new(low: i128, high: i128) -> Span {
        Span { low, high }
    }

    pub fn point(value: i128) -> Span {
        Span::new(value, value)
    }

    pub fn contains(self, value: i128) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn within(self, other: Span) -> Span {
        Span::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn nearest(self, value: i128) -> i128 {
        value.min(self.high).max(self.low)
    }

    fn magnitude(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }
}

impl Operator {
    /// The formula `left OPERATOR right`, worked out at once if both are numbers.
    pub fn of(self, left: Formula, right: Formula) -> Formula {
        match (&left, &right) {
            (&Formula::Number(a), &Formula::Number(b)) => Formula::Number(self.value(a, b)),
            _ => Formula::Apply(self, Box::new([left, right])),
        }
    }

    fn value(self, a: i128, b: i128) -> i128 {
        let value = match self {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a.saturating_mul(b),
            Operator::Divide => a.checked_div_euclid(b).unwrap_or(0),
            Operator::Remainder => a.checked_rem_euclid(b).unwrap_or(0),
            Operator::Power if b < 0 => 0,
            // Past 128 only the exponent's parity matters.
            Operator::Power => a.saturating_pow(b.min(128 + b % 2) as u32),
            Operator::Min | Operator::And => a.min(b),
            Operator::Max | Operator::Or => a.max(b),
            Operator::Distance => (a - b).abs(),
            Operator::Less => (a < b).into(),
            Operator::AtMost => (a <= b).into(),
            Operator::Equal => (a == b).into(),
            Operator::Unequal => (a != b).into(),
        };
        value.clamp(-HUGE, HUGE)
    }

    /// Holds every value that the operands can give, and maybe more.
    fn span(self, a: Span, b: Span) -> Span {
        use Operator::*;
        if a.low == a.high && b.low == b.high {
            return Span::point(self.value(a.low, b.low));
        }
        let is_apart = a.within(b).is_empty();
        match self {
            Add | Min | Max | And | Or => {
                Span::new(self.value(a.low, b.low), self.value(a.high, b.high))
            }
            Subtract => Span::new(self.value(a.low, b.high), self.value(a.high, b.low)),
            Less | AtMost => Span::new(self.value(a.high, b.low), self.value(a.low, b.high)),
            Equal => Span::new(0, (!is_apart).into()),
            Unequal => Span::new(is_apart.into(), 1),
            Multiply => self.corners(a, b),
            Divide if !b.contains(0) => self.corners(a, b),
            Divide => Span::new(-a.magnitude(), a.magnitude()),
            Remainder if b.low == b.high && Divide.span(a, b).low == Divide.span(a, b).high => {
                self.corners(a, b)
            }
            Remainder => Span::new(0, (b.magnitude() - 1).max(0)),
            Power if a.low >= 1 || (a.low >= 0 && b.low >= 1) => self.corners(a, b),
            Power => {
                let greatest = self.value(a.magnitude().max(1), b.high.max(0));
                Span::new(-greatest, greatest)
            }
            Distance if is_apart => self.corners(a, b),
            Distance => Span::new(0, self.corners(a, b).high),
        }
    }

    fn corners(self, a: Span, b: Span) -> Span {
        let [p, q] = [b.low, b.high].map(|b| self.value(a.low, b));
        let [r, s] = [b.low, b.high].map(|b| self.value(a.high, b));
        Span::new(p.min(q).min(r).min(s), p.max(q).max(r).max(s))
    }
}

impl Formula {
    #[inline]
    pub fn value(&self, values: &[i128]) -> i128 {
        match self {
            Formula::Number(number) => *number,
            Formula::Field(id) => values[*id],
            Formula::Apply(operator, operands) => applied(*operator, operands, values),
        }
    }

    pub fn span(&self, of_field: &dyn Fn(usize) -> Span) -> Span {
        match self {
            Formula::Number(number) => Span::point(*number),
            Formula::Field(id) => of_field(*id),
            Formula::Apply(operator, operands) => {
                operator.span(operands[0].span(of_field), operands[1].span(of_field))
            }
        }
    }

    pub fn plus(self, number: i128) -> Formula {
        match number {
            0 => self,
            _ => Operator::Add.of(self, Formula::Number(number)),
        }
    }

    /// The fields that it names, each once and in the order of the input.
    pub fn fields(&self) -> Vec<usize> {
        match self {
            Formula::Number(_) => Vec::new(),
            Formula::Field(id) => vec![*id],
            Formula::Apply(_, operands) => {
                let mut fields = [operands[0].fields(), operands[1].fields()].concat();
                fields.sort_unstable();
                fields.dedup();
                fields
            }
        }
    }

    /// How many numbers, names and operators it has.
    pub fn parts(&self) -> usize {
        match self {
            Formula::Apply(_, operands) => 1 + operands[0].parts() + operands[1].parts(),
            _ => 1,
        }
    }

    /// The conditions that `and` joins.
    pub fn clauses(&self) -> Vec<&Formula> {
        match self {
            Formula::Apply(Operator::And, operands) => {
                [operands[0].clauses(), operands[1].clauses()].concat()
            }
            _ => vec![self],
        }
    }

    /// The operator and the fields of `a OPERATOR b`.
    pub fn as_relation(&self) -> Option<(Operator, usize, usize)> {
        match self {
            Formula::Apply(operator, operands) => match **operands {
                [Formula::Field(a), Formula::Field(b)] => Some((*operator, a, b)),
                _ => None,
            },
            _ => None,
        }
    }
}

fn applied(operator: Operator, operands: &[Formula; 2], values: &[i128]) -> i128 {
    operator.value(operands[0].value(values), operands[1].value(values))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Operator::*;
    use super::*;

    proptest! {
        #![proptest_config(judge_model::testing::seeded())]

        #[test]
        fn a_span_holds_every_value(a in -6..6i128, b in -6..6i128, width in 0..5i128, height in 0..5i128) {
            let (left, right) = (Span::new(a, a + width), Span::new(b, b + height));
            for operator in [Add, Subtract, Multiply, Divide, Remainder, Power, Min, Max, Distance, Less, AtMost, Equal, Unequal] {
                for (x, y) in (a..=a + width).flat_map(|x| (b..=b + height).map(move |y| (x, y))) {
                    prop_assert!(operator.span(left, right).contains(operator.value(x, y)));
                }
            }
        }
    }
}
