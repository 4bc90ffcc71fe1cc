//! Parses the statements of a description, and the blocks that indentation makes of them.

use std::collections::VecDeque;

use judge_model::words;

use super::cursor::Cursor;
use super::formulas::{condition, expression};
use super::heads::Head;
use super::lines::Surround;
use super::scope::Scope;
use super::sums::SumLine;
use super::{heads, lines};
use crate::mistake::{Flaw, Listing};
use crate::rules::{Condition, Place, Repeat, Rules, Step};

const MOST_LINES: usize = 300;
const MOST_SUMS: usize = 10;
const DEEPEST: usize = 6;
const KEYWORDS: [&str; 8] = [
    "repeat", "either", "or", "tree", "graph", "grid", "require", "sum",
];

struct Parser {
    lines: VecDeque<Cursor>,
    scope: Scope,
    sums: Vec<SumLine>,
    depth: usize,
}

/// The rules as written, and whether they are a draft.
pub fn parse(listing: &Listing) -> Result<(Rules, bool), Flaw> {
    let mut parser = Parser {
        lines: VecDeque::new(),
        scope: Scope::default(),
        sums: Vec::new(),
        depth: 0,
    };
    let mut is_draft = false;
    for (text, line) in listing.lines.iter().zip(1..) {
        let mut cursor = Cursor::new(text, line)?;
        if parser.lines.len() > MOST_LINES || parser.sums.len() > MOST_SUMS {
            let message = format!("there are more than {MOST_LINES} rules or {MOST_SUMS} sums");
            return Err(cursor
                .place()
                .flaw(message, "use `repeat` for lines that are alike"));
        }
        match cursor.keyword() {
            _ if cursor.peek().is_none() => {}
            "sum" => parser.sums.push(SumLine::new(cursor, &mut parser.scope)?),
            "draft" if parser.lines.is_empty() => {
                cursor.advance();
                cursor.finish("`draft` stands alone on the first line")?;
                is_draft = true;
            }
            _ => parser.lines.push_back(cursor),
        }
    }
    let Some(indent) = parser.lines.front().map(|first| first.indent) else {
        let fix = "describe each line of the input, as in `n: 1..10^5` and then `a[n]: 1..10^9`";
        return Err(Place::default().flaw("the description has no rules", fix));
    };
    let steps = parser.statements(indent, &Surround::default())?;
    if let Some(line) = parser.lines.front() {
        return Err(misaligned(line));
    }
    let sums = parser
        .sums
        .into_iter()
        .map(|line| line.finish(&parser.scope));
    let rules = Rules {
        sums: sums.collect::<Result<_, _>>()?,
        fields: parser.scope.fields,
        steps,
    };
    Ok((rules, is_draft))
}

fn misaligned(line: &Cursor) -> Flaw {
    let fix = "line it up with the other lines of its block";
    line.place()
        .flaw("this line's indentation fits no block", fix)
}

impl Parser {
    fn statements(&mut self, indent: usize, surround: &Surround) -> Result<Vec<Step>, Flaw> {
        let mut steps = Vec::new();
        while self.lines.front().is_some_and(|line| line.indent >= indent) {
            let Some(mut cursor) = self.lines.pop_front() else {
                break;
            };
            if cursor.indent > indent {
                return Err(misaligned(&cursor));
            }
            steps.extend(self.statement(&mut cursor, surround)?);
        }
        Ok(steps)
    }

    fn statement(&mut self, cursor: &mut Cursor, surround: &Surround) -> Result<Vec<Step>, Flaw> {
        let (place, keyword) = (cursor.place(), cursor.keyword().to_string());
        if !KEYWORDS.contains(&keyword.as_str()) {
            let slip = words::closest(&keyword, KEYWORDS).filter(|_| keyword.len() > 2);
            if slip.is_some()
                || cursor.ends_with(":") && !keyword.is_empty() && cursor.word(1) != ":"
            {
                let fix = words::suggestion(&keyword, &KEYWORDS);
                return Err(place.flaw(format!("no statement starts with `{keyword}`"), fix));
            }
            return lines::fields(cursor, &mut self.scope, &mut self.sums, surround);
        }
        cursor.advance();
        let step = match keyword.as_str() {
            "require" => {
                let formula = condition(cursor, &self.scope)?;
                cursor.finish("join conditions with `and` or `or`")?;
                Step::Require(Condition { formula, place })
            }
            "either" => self.either(cursor, place)?,
            "grid" => Step::Repeat(Box::new(heads::grid(cursor, &mut self.scope, place)?)),
            "repeat" if cursor.take("until") => {
                let head = heads::until(cursor, &mut self.scope, place)?;
                self.repeat(cursor, head, place)?
            }
            "repeat" => {
                let mut head = Head::counted(expression(cursor, &self.scope)?);
                cursor.take(",");
                head.has_distinct_rows = cursor.take("distinct");
                self.repeat(cursor, head, place)?
            }
            "tree" | "graph" => {
                let head = heads::graph(cursor, &self.scope, keyword == "tree")?;
                self.repeat(cursor, head, place)?
            }
            _ => return Err(place.flaw("this `or` follows no `either`", "start with `either:`")),
        };
        Ok(vec![step])
    }

    /// The lines that are indented under `opener`.
    fn block(&mut self, opener: &mut Cursor, surround: &Surround) -> Result<Vec<Step>, Flaw> {
        let place = opener.place();
        opener.expect(":", "end the line with `:`, and indent its block")?;
        opener.finish("start the block on the next line, indented")?;
        if self.depth == DEEPEST {
            let message = format!("blocks are nested more than {DEEPEST} deep");
            return Err(place.flaw(message, "use an array for the innermost one"));
        }
        let indent = self.lines.front().map_or(0, |line| line.indent);
        let empty = || {
            place.flaw(
                "this block reads nothing",
                "indent the lines that belong to it",
            )
        };
        if indent <= opener.indent {
            return Err(empty());
        }
        let visible = self.scope.visible.len();
        self.depth += 1;
        let steps = self.statements(indent, surround)?;
        self.depth -= 1;
        self.scope.visible.truncate(visible);
        match steps.iter().all(|step| matches!(step, Step::Require(_))) {
            true => Err(empty()),
            false => Ok(steps),
        }
    }

    fn either(&mut self, cursor: &mut Cursor, place: Place) -> Result<Step, Flaw> {
        let mut branches = vec![self.block(cursor, &Surround::default())?];
        let is_branch = |line: &&Cursor| line.indent == cursor.indent && line.keyword() == "or";
        while let Some(mut line) = self.lines.front().filter(is_branch).cloned() {
            self.lines.pop_front();
            line.advance();
            branches.push(self.block(&mut line, &Surround::default())?);
        }
        if branches.len() == 1 {
            return Err(place.flaw("this `either` has no `or`", "add `or:`, lined up with it"));
        }
        Ok(Step::Either(branches, place))
    }

    fn repeat(&mut self, cursor: &mut Cursor, head: Head, place: Place) -> Result<Step, Flaw> {
        let surround = Surround {
            count: head.ending.is_none().then(|| head.count.clone()),
            vertices: head.graph.as_ref().map(|(vertices, _)| vertices.clone()),
            first_field: self.scope.fields.len(),
        };
        let steps = self.block(cursor, &surround)?;
        let mut repeat = Repeat::new(head.count, steps, place);
        for step in &repeat.steps {
            if let Step::Field(id) = *step
                && self.scope.fields[id].is_column()
            {
                repeat.columns.push(id);
            }
        }
        (repeat.ending, repeat.has_distinct_rows) = (head.ending, head.has_distinct_rows);
        if let Some((vertices, kind)) = head.graph {
            heads::attach_graph(&mut repeat, vertices, kind, &self.scope)?;
        }
        Ok(Step::Repeat(Box::new(repeat)))
    }
}
