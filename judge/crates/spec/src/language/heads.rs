//! Parses the first lines of `repeat until`, `tree`, `graph` and `grid`.

use judge_model::words;

use super::cursor::Cursor;
use super::domains;
use super::formulas::expression;
use super::scope::Scope;
use super::symbols::{Symbol, is_name};
use crate::formula::{Formula, Operator};
use crate::mistake::Flaw;
use crate::rules::{Alternative, Ending, Field, Form, Graph, GraphKind, Place, Repeat, Role, Step};

const MOST_VERTICES: i128 = 10_000_000;
const GRAPH_WORDS: [&str; 4] = ["simple", "connected", "directed", "acyclic"];

pub struct Head {
    pub count: Formula,
    pub ending: Option<Ending>,
    /// With the number of vertices.
    pub graph: Option<(Formula, GraphKind)>,
    pub has_distinct_rows: bool,
}

impl Head {
    pub fn counted(count: Formula) -> Head {
        Head {
            count,
            ending: None,
            graph: None,
            has_distinct_rows: false,
        }
    }
}

pub fn until(cursor: &mut Cursor, scope: &mut Scope, place: Place) -> Result<Head, Flaw> {
    const FIX: &str =
        "write `repeat until 0 0:`, `until \"END\":`, `until end:` or `until 0 or end:`";
    let mut words = Vec::new();
    while let Some(word) = closing_word(cursor)? {
        words.push(word);
    }
    let allows_end_of_input = words.is_empty() || cursor.take("or");
    if allows_end_of_input {
        cursor.expect("end", FIX)?;
    }
    let mut counter = Field {
        name: "blocks".into(),
        place,
        role: Role::Unbounded,
        ..Field::default()
    };
    let mut most = Formula::Number(u32::MAX.into());
    if cursor.take(",") || cursor.word(0) == "at" {
        cursor.expect("at", "write `, at most 100`")?;
        cursor.expect("most", "write `, at most 100`")?;
        (most, counter.role) = (expression(cursor, scope)?, Role::Data);
    }
    counter.alternatives = vec![Alternative::Range(Formula::Number(0), most)];
    let counter = scope.add(counter)?;
    let mut head = Head::counted(Formula::Field(counter));
    head.ending = Some(Ending {
        counter,
        words,
        allows_end_of_input,
    });
    Ok(head)
}

fn closing_word(cursor: &mut Cursor) -> Result<Option<String>, Flaw> {
    let place = cursor.place();
    if let Some(word) = cursor.take_quoted() {
        return domains::one_word(word, place).map(Some);
    }
    let sign = if cursor.take("-") { -1 } else { 1 };
    match cursor.peek() {
        Some(&Symbol::Number(number, 0)) => {
            cursor.advance();
            Ok(Some((sign * number).to_string()))
        }
        Some(Symbol::Number(..)) => Err(place.flaw("this is no whole number", "put it in quotes")),
        _ if sign < 0 => Err(cursor.expected("a number", "put other words in quotes")),
        _ => Ok(None),
    }
}

pub fn graph(cursor: &mut Cursor, scope: &Scope, is_tree: bool) -> Result<Head, Flaw> {
    let place = cursor.place();
    let vertices = expression(cursor, scope)?;
    if vertices.span(&|id| scope.fields[id].declared).high > MOST_VERTICES {
        let fix = "lower the bound, or write the edges with `repeat m:` and `u, v: 1..n`";
        return Err(place.flaw("a graph can have at most 10^7 vertices", fix));
    }
    let mut kind = GraphKind::default();
    if is_tree {
        (kind.connected, kind.acyclic, kind.no_loops) = (true, true, true);
        let mut head = Head::counted(vertices.clone().plus(-1));
        head.graph = Some((vertices, kind));
        return Ok(head);
    }
    cursor.expect(",", "write `graph n, m:` for n vertices and m edges")?;
    let mut head = Head::counted(expression(cursor, scope)?);
    while cursor.take(",") || is_name(cursor.word(0)) {
        match cursor.word(0) {
            "simple" => (kind.no_loops, kind.no_repeats) = (true, true),
            "connected" => kind.connected = true,
            "directed" => kind.directed = true,
            "acyclic" => (kind.no_loops, kind.acyclic) = (true, true),
            word => {
                let fix = words::suggestion(word, &GRAPH_WORDS);
                return Err(cursor.expected("a kind of graph", &fix));
            }
        }
        cursor.advance();
    }
    head.graph = Some((vertices, kind));
    Ok(head)
}

/// Finds the ends of an edge, and makes `require u < v` and `u != v` part of the graph's kind.
pub fn attach_graph(
    repeat: &mut Repeat,
    vertices: Formula,
    mut kind: GraphKind,
    scope: &Scope,
) -> Result<(), Flaw> {
    let first_vertex = |id: usize| match scope.fields[id].form {
        Form::Vertex(first) => Some(first),
        _ => None,
    };
    let (ends, columns): (Vec<usize>, _) =
        (repeat.columns.iter()).partition(|&&id| first_vertex(id).is_some());
    let (ends, first) = match ends[..] {
        [u, v] if first_vertex(u) == first_vertex(v) => ([u, v], first_vertex(u).unwrap_or(1)),
        _ => {
            let message = "an edge needs exactly two `vertex` fields, numbered alike";
            return Err(repeat
                .place
                .flaw(message, "indent `u, v: vertex` below this line"));
        }
    };
    for step in &repeat.steps {
        let Step::Require(condition) = step else {
            continue;
        };
        for (operator, a, b) in condition
            .formula
            .clauses()
            .into_iter()
            .filter_map(Formula::as_relation)
        {
            let is_forward = [a, b] == ends;
            kind.ascending |= is_forward && matches!(operator, Operator::Less | Operator::AtMost);
            kind.no_loops |= (is_forward || [b, a] == ends)
                && matches!(operator, Operator::Less | Operator::Unequal);
        }
    }
    repeat.columns = columns;
    repeat.graph = Some(Graph {
        vertices,
        ends,
        first,
        kind,
    });
    Ok(())
}

/// `grid n, m of ".#", one "AB"`
pub fn grid(cursor: &mut Cursor, scope: &mut Scope, place: Place) -> Result<Repeat, Flaw> {
    const FIX: &str = "write `grid n, m of \".#\"`, and maybe `, one \"AB\"`";
    let rows = expression(cursor, scope)?;
    cursor.expect(",", FIX)?;
    let width = expression(cursor, scope)?;
    let mut letters = domains::alphabet(cursor)?;
    let mut single_letters = Vec::new();
    if cursor.take(",") {
        cursor.expect("one", FIX)?;
        single_letters = domains::letters(cursor)?;
    }
    cursor.finish(FIX)?;
    letters.retain(|letter| !single_letters.contains(letter));
    let free = letters.len();
    if free == 0 {
        return Err(place.flaw("no letter is left to fill the grid", FIX));
    }
    letters.extend(&single_letters);
    let row = scope.add(Field {
        name: "row".into(),
        place,
        alternatives: vec![Alternative::Range(width.clone(), width)],
        form: Form::Text(letters, free),
        ..Field::default()
    })?;
    let mut repeat = Repeat::new(rows, vec![Step::Field(row), Step::EndLine], place);
    repeat.single_letters = single_letters;
    Ok(repeat)
}
