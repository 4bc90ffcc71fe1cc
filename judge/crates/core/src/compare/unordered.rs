//! `unordered-lines`: the same lines, each as often, in any order. Both texts are held in memory.

use std::collections::HashMap;
use std::io;
use std::ops::Range;

use judge_model::text::Text;
use judge_model::words;

use super::bytes::{tokens, trim_end};
use super::describe;
use super::diff::{Diff, Kind, Row, SHOWN_CHANGES};

/// The lines that one text has more often than the other.
pub struct Imbalance {
    pub is_layout_only: bool,
    pub message: String,
    pub diff: Diff,
}

pub fn compare(answer: &Text, output: &Text) -> io::Result<Option<Imbalance>> {
    let (expected, got) = (
        answer.slice(0..answer.len())?,
        output.slice(0..output.len())?,
    );
    // How often each line is in the answer, less how often it is in the output.
    let mut balance: HashMap<&[u8], i64> = HashMap::new();
    for (bytes, weight) in [(&expected, 1), (&got, -1)] {
        for (_, line) in lines(bytes) {
            *balance.entry(line).or_default() += weight;
        }
    }
    balance.retain(|_, surplus| *surplus != 0);
    if balance.is_empty() {
        return Ok(None);
    }
    let is_layout_only = balances_without_layout(&balance);

    let mut diff = Diff::default();
    let mut parts = Vec::new();
    for (kind, text, bytes, sign) in [
        (Kind::Expected, answer, &expected, 1),
        (Kind::Got, output, &got, -1),
    ] {
        let mut count = 0;
        let mut example = String::new();
        for (index, (range, line)) in lines(bytes).enumerate() {
            let Some(surplus) = balance.get_mut(line).filter(|surplus| **surplus * sign > 0) else {
                continue;
            };
            *surplus -= sign;
            count += 1;
            if count == 1 {
                example = describe::quoted(&line[..line.len().min(200)]);
            }
            if count <= SHOWN_CHANGES {
                let mut row = Row::new(kind, text, index as u64 + 1, range, None)?;
                row.lacks_newline = false;
                diff.rows.push(row);
            } else {
                diff.more += 1;
            }
        }
        if count > 0 {
            let fault = if sign > 0 { "missing" } else { "unexpected" };
            let first = if count > 1 { "first " } else { "" };
            parts.push(format!(
                "{} {fault} ({first}{example})",
                words::count(count, "line")
            ));
        }
    }
    Ok(Some(Imbalance {
        is_layout_only,
        message: parts.join(", "),
        diff,
    }))
}

/// Each line's range and text, without trailing spaces and final blank lines.
fn lines(bytes: &[u8]) -> impl Iterator<Item = (Range<u64>, &[u8])> {
    let mut start = 0;
    trim_end(bytes)
        .split_inclusive(|&byte| byte == b'\n')
        .map(move |line| {
            let range = start..start + line.len() as u64;
            start = range.end;
            (range, trim_end(line))
        })
}

fn balances_without_layout(balance: &HashMap<&[u8], i64>) -> bool {
    let mut by_tokens: HashMap<Vec<u8>, i64> = HashMap::new();
    for (line, surplus) in balance {
        *by_tokens
            .entry(tokens(line).collect::<Vec<_>>().join(&b' '))
            .or_default() += surplus;
    }
    by_tokens
        .iter()
        .all(|(tokens, surplus)| tokens.is_empty() || *surplus == 0)
}
