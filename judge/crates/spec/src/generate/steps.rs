//! Walks the rules and writes an input. A part that breaks a rule is taken back and tried again.

use std::collections::HashSet;

use super::GenerateError::Unsatisfied;
use super::{Generator, Result};
use crate::forms::{self, Graph, distinct_rows};
use crate::interval::Interval;
use crate::numerals;
use crate::rules::{FieldId, Kind, Position, Repeat, Step};

pub const MAX_RETRIES: u32 = 20;
/// A preview has this many rounds of each repeat, and only one after [`LONG_PREVIEW`] bytes.
const PREVIEW_ROUNDS: i128 = 12;
const LONG_PREVIEW: usize = 20_000;

fn require(is_met: bool, place: Position) -> Result {
    is_met.then_some(()).ok_or(Unsatisfied(place))
}

impl Generator<'_> {
    /// Runs `part`, and takes back what it wrote if it breaks a rule.
    fn attempt(&mut self, part: impl FnOnce(&mut Self) -> Result) -> Result {
        let (length, omitted, round) = (self.text.len(), self.omitted_bytes, self.round);
        let sums = self.values[..self.rules.sums.len()].to_vec();
        let result = part(self);
        if let Err(Unsatisfied(place)) = result {
            let wasted = self.text.len().saturating_sub(length) as u64;
            self.text.truncate(length);
            self.values[..sums.len()].copy_from_slice(&sums);
            (self.omitted_bytes, self.round, self.last_conflict) = (omitted, round, Some(place));
            self.spend(10 + wasted, place)?;
        }
        result
    }

    pub(super) fn retry(&mut self, most: u32, mut part: impl FnMut(&mut Self) -> Result) -> Result {
        let outer_retries = self.round.retries;
        loop {
            let result = self.attempt(&mut part);
            let has_tries_left = self.round.retries - outer_retries < most;
            if !matches!(result, Err(Unsatisfied(_))) || !has_tries_left || self.source.is_replay()
            {
                self.round.retries = outer_retries;
                return result;
            }
            self.round.retries += 1;
        }
    }

    pub(super) fn steps(&mut self, steps: &[Step]) -> Result {
        for step in steps {
            match step {
                Step::Field(id) => self.field(*id)?,
                Step::EndLine => {
                    self.text.pop_if(|last| *last == b' ');
                    self.text.push(b'\n');
                }
                Step::Require(rule) => require(rule.formula.value(&self.values) != 0, rule.place)?,
                Step::AddToSum(sum, amount) => {
                    self.values[*sum] -= amount.value(&self.values);
                    require(self.values[*sum] >= 0, self.rules.sums[*sum].place)?;
                }
                Step::Repeat(repeat) => self.repeat(repeat)?,
                Step::Either(branches, _) => self.either(branches)?,
            }
        }
        Ok(())
    }

    fn either(&mut self, branches: &[Vec<Step>]) -> Result {
        let first = self.source.branch(branches.len(), self.round);
        let mut result = Ok(());
        for branch in branches[first..].iter().chain(&branches[..first]) {
            result = self.attempt(|this| this.steps(branch));
            if !matches!(result, Err(Unsatisfied(_))) {
                break;
            }
        }
        result
    }

    fn repeat(&mut self, repeat: &Repeat) -> Result {
        let (fields, place) = (&self.rules.fields, repeat.place);
        if let Some(terminator) = &repeat.terminator {
            // An input with no block at all is legal, but is seldom what the statement means.
            let limits = Interval::new((!self.source.is_replay()).into(), Interval::INTEGERS.high);
            self.choose(terminator.counter, limits)?;
        }
        let count = repeat.count.value(&self.values);
        require(count >= 0, place)?;
        let written = match self.budget.is_preview {
            true if self.text.len() > LONG_PREVIEW => count.min(1),
            true => count.min(PREVIEW_ROUNDS),
            false => count,
        };
        let plain = repeat.plain_element(fields);
        let plain = plain.filter(|&id| fields[id].varies());
        let is_at_once = plain.is_some() || repeat.graph.is_some() || !repeat.columns.is_empty();
        self.check_room(written, if is_at_once { written } else { 0 }, place)?;
        let (start, size_before, rounds) = (self.text.len(), self.size(), written as usize);
        if let Some(id) = plain {
            self.plain_array(id, rounds)?;
        } else {
            if let Some(graph) = &repeat.graph {
                let edges = self.choose_edges(graph, count, rounds);
                edges.ok_or(Unsatisfied(place))?;
            }
            for &id in &repeat.columns {
                self.choose_column(id, count, rounds)?;
            }
            self.rounds(repeat, count, rounds)?;
        }
        if written < count {
            let each = (self.size() - size_before) / written as f64;
            self.omit(each * (count - written) as f64, place);
        }
        if let Some(row) = repeat.constrained_row()
            && let Kind::Text(alphabet) = &fields[row].kind
        {
            let (grid, properties) = (&mut self.text[start..], &repeat.grid_properties);
            let pick = &mut |length, index| self.source.offset(length, index);
            forms::repair_text(properties, grid, alphabet, pick).ok_or(Unsatisfied(place))?;
        }
        if let Some(terminator) = &repeat.terminator
            && !terminator.words.is_empty()
            && !(terminator.allows_end_of_input && self.source.omits_terminator())
        {
            self.text.extend(terminator.words.join(" ").bytes());
            self.text.push(b'\n');
        }
        Ok(())
    }

    /// The fast path, for an array of integers that only have a range.
    fn plain_array(&mut self, id: FieldId, count: usize) -> Result {
        let (range, place) = (self.shared_range(id), self.rules.fields[id].place);
        require(count == 0 || !range.is_empty(), place)?;
        self.propose(id, range, count, |value, text| {
            numerals::push_integer(text, range.clamp(value));
            text.push(b' ');
        });
        self.check_room(0, 0, place)
    }

    /// Here and below, `written` is less than `count` only in a preview.
    fn choose_edges(&mut self, graph: &Graph, count: i128, written: usize) -> Option<()> {
        let mut vertices = graph.vertices.value(&self.values).max(0) as usize;
        if (written as i128) < count {
            vertices = vertices.min(written + 1);
        }
        self.work.set(self.work.get() + vertices as u64 / 16);
        let mut edges = self.source.edges(graph, vertices, written);
        graph.kind.repair(&mut edges, vertices)?;
        for (end, id) in graph.ends.into_iter().enumerate() {
            let labels = edges.iter().map(|edge| graph.first + i128::from(edge[end]));
            self.columns[id] = labels.collect();
        }
        Some(())
    }

    fn choose_column(&mut self, id: FieldId, count: i128, written: usize) -> Result {
        let (field, mut range) = (&self.rules.fields[id], self.shared_range(id));
        // The preview of a permutation is a shorter permutation.
        if field.is_distinct() && range.high - range.low + 1 == count {
            range.high = range.low + written as i128 - 1;
        }
        let mut values = Vec::with_capacity(written);
        match field.kind {
            Kind::Parent(root) => values = self.source.parents(root, written),
            _ => self.propose(id, range, written, |value, _| values.push(value)),
        }
        if let Some(property) = &field.list_property {
            let repaired = property.repair(field, &mut values, range);
            repaired.ok_or(Unsatisfied(field.place))?;
        }
        self.columns[id] = values;
        Ok(())
    }

    fn rounds(&mut self, repeat: &Repeat, count: i128, written: usize) -> Result {
        let (outer, sums) = (self.round, &repeat.sum_minimums);
        // What is left of each sum for all the remaining rounds. A round sees only its own share.
        let mut remaining: Vec<i128> = sums.iter().map(|&(sum, _)| self.values[sum]).collect();
        let mut rows = HashSet::new();
        let max_retries = match repeat.has_distinct_rows {
            true => distinct_rows::MAX_RETRIES,
            false => MAX_RETRIES,
        };
        let shares_evenly = self.source.shares_evenly();
        for index in 0..written {
            (self.round.index, self.round.count) = (index, written);
            self.retry(max_retries, |this| {
                let later = count - 1 - index as i128;
                let is_even = shares_evenly && this.round.retries < MAX_RETRIES / 4;
                let share = |left: i128, least: i128| match is_even {
                    true => left / (later + 1),
                    false => left.saturating_sub(later.saturating_mul(least)).max(-1),
                };
                for (&(sum, least), &left) in sums.iter().zip(&remaining) {
                    this.values[sum] = share(left, least);
                }
                let start = this.text.len();
                this.steps(&repeat.steps)?;
                if repeat.has_distinct_rows {
                    require(rows.insert(this.text[start..].to_vec()), repeat.place)?;
                }
                for (&(sum, least), left) in sums.iter().zip(&mut remaining) {
                    *left -= share(*left, least) - this.values[sum];
                }
                Ok(())
            })?;
            self.check_room(0, 0, repeat.place)?;
            self.spend(1, self.last_conflict.unwrap_or(repeat.place))?;
        }
        for (&(sum, _), left) in sums.iter().zip(remaining) {
            self.values[sum] = left;
        }
        self.round = outer;
        Ok(())
    }
}
