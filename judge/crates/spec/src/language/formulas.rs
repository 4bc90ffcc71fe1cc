//! Parses expressions and conditions.

use judge_model::words;

use super::cursor::Cursor;
use super::scope::Scope;
use super::symbols::{Symbol, is_name};
use crate::formula::{Formula, Operator};
use crate::mistake::Flaw;

const DEEPEST: usize = 30;
const MOST_PARTS: usize = 200;
const FUNCTIONS: [&str; 4] = ["min", "max", "abs", "len"];

pub fn expression(cursor: &mut Cursor, scope: &Scope) -> Result<Formula, Flaw> {
    Parser::new(cursor, scope).sum()
}

pub fn condition(cursor: &mut Cursor, scope: &Scope) -> Result<Formula, Flaw> {
    Parser::new(cursor, scope).disjunction()
}

struct Parser<'a> {
    cursor: &'a mut Cursor,
    scope: &'a Scope,
    depth: usize,
}

type Parsed = Result<Formula, Flaw>;

impl<'a> Parser<'a> {
    fn new(cursor: &'a mut Cursor, scope: &'a Scope) -> Self {
        Parser {
            cursor,
            scope,
            depth: 0,
        }
    }

    fn join(&self, operator: Operator, left: Formula, right: Formula) -> Parsed {
        let place = self.cursor.place();
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        if divides && right == Formula::Number(0) {
            return Err(place.flaw("this divides by 0", "correct the divisor"));
        }
        let formula = operator.of(left, right);
        if formula.parts() > MOST_PARTS {
            let message = format!("this formula has more than {MOST_PARTS} parts");
            return Err(place.flaw(message, "make it shorter"));
        }
        Ok(formula)
    }

    /// Operands with any of these signs between them, joined from the left.
    fn chain(&mut self, signs: &[(&str, Operator)], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = signs.iter().find(|(sign, _)| self.cursor.take(sign)) {
            let right = operand(self)?;
            left = self.join(operator, left, right)?;
        }
        Ok(left)
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == DEEPEST {
            let message = format!("this formula is nested more than {DEEPEST} deep");
            return Err(self.cursor.place().flaw(message, "make it simpler"));
        }
        self.depth += 1;
        let formula = inner(self);
        self.depth -= 1;
        formula
    }

    fn disjunction(&mut self) -> Parsed {
        self.chain(&[("or", Operator::Or)], |parser| {
            parser.chain(&[("and", Operator::And)], Self::comparison)
        })
    }

    /// `a < b`, `a <= b <= c`, or a condition in brackets.
    fn comparison(&mut self) -> Parsed {
        let start = self.cursor.clone();
        if self.cursor.take("(") {
            match self.nested(Self::disjunction) {
                Ok(inner) if self.cursor.take(")") => return Ok(inner),
                _ => *self.cursor = start,
            }
        }
        let (mut left, mut all) = (self.sum()?, None);
        loop {
            let (operator, is_turned) = match self.cursor.word(0) {
                "<" => (Operator::Less, false),
                "<=" => (Operator::AtMost, false),
                ">" => (Operator::Less, true),
                ">=" => (Operator::AtMost, true),
                "==" => (Operator::Equal, false),
                "!=" => (Operator::Unequal, false),
                _ => break,
            };
            self.cursor.advance();
            let right = self.sum()?;
            let clause = match is_turned {
                true => self.join(operator, right.clone(), left)?,
                false => self.join(operator, left, right.clone())?,
            };
            all = Some(match all {
                Some(earlier) => self.join(Operator::And, earlier, clause)?,
                None => clause,
            });
            left = right;
        }
        let fix = "write a condition such as `u != v` or `n % 2 == 0`";
        all.ok_or_else(|| self.cursor.expected("a comparison", fix))
    }

    fn sum(&mut self) -> Parsed {
        const PRODUCTS: [(&str, Operator); 3] = [
            ("*", Operator::Multiply),
            ("/", Operator::Divide),
            ("%", Operator::Remainder),
        ];
        let signs = [("+", Operator::Add), ("-", Operator::Subtract)];
        self.chain(&signs, |parser| parser.chain(&PRODUCTS, Self::power))
    }

    fn power(&mut self) -> Parsed {
        if self.cursor.take("-") {
            let operand = self.nested(Self::power)?;
            return self.join(Operator::Subtract, Formula::Number(0), operand);
        }
        let base = self.atom()?;
        if self.cursor.take("^") {
            let place = self.cursor.place();
            return match self.nested(Self::power)? {
                Formula::Number(..0) => Err(place.flaw("this is no whole number", "write `1e-6`")),
                exponent => self.join(Operator::Power, base, exponent),
            };
        }
        // As in `n(n-1)/2`.
        if self.cursor.word(0) == "(" {
            let factor = self.nested(Self::power)?;
            return self.join(Operator::Multiply, base, factor);
        }
        Ok(base)
    }

    fn atom(&mut self) -> Parsed {
        let place = self.cursor.place();
        if let Some(&Symbol::Number(digits, decimals)) = self.cursor.peek() {
            self.cursor.advance();
            let unit = 10_i128.pow(decimals);
            let fix = "write `25*10^4` or `2.5e5`; decimals are read by `real 0..0.5 digits 6`";
            return match digits % unit {
                0 => Ok(Formula::Number(digits / unit)),
                _ => Err(place.flaw("this is no whole number", fix)),
            };
        }
        if self.cursor.take("(") {
            return self.closed_by(")");
        }
        if self.cursor.take("|") {
            if self.scope.is_string(self.cursor.word(0)) {
                return self.length("|");
            }
            let inner = self.closed_by("|")?;
            return self.join(Operator::Distance, inner, Formula::Number(0));
        }
        let name = self.cursor.word(0).to_string();
        if !is_name(&name) {
            let fix = "write a bound such as `1`, `n` or `2*10^5`";
            return Err(self.cursor.expected("a number or a name", fix));
        }
        self.cursor.advance();
        let is_function = FUNCTIONS.contains(&name.as_str()) || self.scope.find(&name).is_none();
        if !(is_function && self.cursor.take("(")) {
            return self.scope.number(&name, false, place).map(Formula::Field);
        }
        match name.as_str() {
            "len" => self.length(")"),
            "abs" => {
                let inner = self.closed_by(")")?;
                self.join(Operator::Distance, inner, Formula::Number(0))
            }
            "min" => self.arguments(Operator::Min),
            "max" => self.arguments(Operator::Max),
            _ => {
                let fix = words::suggestion(&name, &FUNCTIONS);
                Err(place.flaw(format!("there is no function `{name}`"), fix))
            }
        }
    }

    fn closed_by(&mut self, sign: &str) -> Parsed {
        let inner = self.nested(Self::sum)?;
        self.cursor.expect(sign, "close the bracket")?;
        Ok(inner)
    }

    fn arguments(&mut self, operator: Operator) -> Parsed {
        let all = self.chain(&[(",", operator)], |parser| parser.nested(Self::sum))?;
        self.cursor.expect(")", "close the bracket")?;
        Ok(all)
    }

    fn length(&mut self, closing: &str) -> Parsed {
        if !is_name(self.cursor.word(0)) {
            return Err(self.cursor.expected("a string's name", "write `len(s)`"));
        }
        let id = (self.scope).number(self.cursor.word(0), true, self.cursor.place())?;
        self.cursor.advance();
        self.cursor.expect(closing, "write `len(s)`")?;
        Ok(Formula::Field(id))
    }
}
