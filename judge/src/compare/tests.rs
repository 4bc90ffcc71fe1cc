//! Properties of the comparison, against definitions that hold both texts in memory.

use std::io::BufReader;

use proptest::prelude::*;

use super::diff::Kind;
use super::*;
use crate::testing::seeded;

const START: Position = Position {
    offset: 0,
    breaks: 0,
};

#[derive(Debug, PartialEq)]
enum Outcome {
    Same,
    Layout,
    Wrong,
}

fn text(content: &str) -> Text {
    Text::Memory(content.into())
}

fn outcome(answer: &str, output: &str, rules: Rules) -> Outcome {
    match compare(&text(answer), &text(output), START, rules).unwrap() {
        None => Outcome::Same,
        Some(difference) if difference.is_layout_only => Outcome::Layout,
        Some(_) => Outcome::Wrong,
    }
}

fn plain(mode: Mode) -> Rules {
    Rules {
        mode,
        ..Rules::default()
    }
}

fn trimmed_lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// A text and a slightly changed one: two random texts would hardly ever be near a match.
fn near_pair() -> impl Strategy<Value = (String, String)> {
    let edit = (any::<prop::sample::Index>(), 0..2usize, "[ \n\t\r1aA.]?");
    ("[12aA. \n\n]{0,40}", prop::collection::vec(edit, 0..3)).prop_map(|(answer, edits)| {
        let mut output = answer.clone();
        for (place, removed, added) in edits {
            let start = place.index(output.len() + 1);
            output.replace_range(start..output.len().min(start + removed), &added);
        }
        (answer, output)
    })
}

fn any_rules() -> impl Strategy<Value = Rules> {
    let modes = prop::sample::select(&[Mode::Exact, Mode::Lines, Mode::Tokens][..]);
    (modes, any::<bool>(), prop::option::of(Just(0.5))).prop_map(
        |(mode, ignore_case, tolerance)| Rules {
            mode,
            ignore_case: ignore_case && mode != Mode::Exact,
            absolute_tolerance: tolerance.filter(|_| mode != Mode::Exact),
            relative_tolerance: None,
        },
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_result_never_depends_on_where_buffers_split(
        (answer, output) in near_pair(), rules in any_rules(), left in 1..9usize, right in 1..9usize,
    ) {
        let (answer, output) = (answer.as_bytes(), output.as_bytes());
        let split = scan::first_mismatch(
            BufReader::with_capacity(left, answer), BufReader::with_capacity(right, output), START, rules);
        prop_assert_eq!(split.unwrap(), scan::first_mismatch(answer, output, START, rules).unwrap());
    }

    #[test]
    fn the_result_never_depends_on_how_much_is_known_to_agree(
        (answer, output) in near_pair(), rules in any_rules(), known in any::<prop::sample::Index>(),
    ) {
        let split = known.index(1 + crate::text::common_prefix(answer.as_bytes(), output.as_bytes()));
        let agreed = Position { offset: split as u64, breaks: output[..split].matches('\n').count() as u64 };
        let joined = text(&answer).continued(agreed.offset, text(&output[split..])).unwrap();
        prop_assert_eq!(joined.slice(0..99).unwrap(), output.as_bytes());
        let message = |output, agreed| compare(&text(&answer), output, agreed, rules).unwrap().map(|found| found.message);
        let whole = text(&output);
        prop_assert_eq!(message(&joined, agreed), message(&whole, START));
    }

    #[test]
    fn each_mode_agrees_with_its_definition((answer, output) in near_pair()) {
        let same_tokens = answer.split_whitespace().eq(output.split_whitespace());
        let expect = |is_same| match (is_same, same_tokens) {
            (true, _) => Outcome::Same,
            (false, true) => Outcome::Layout,
            (false, false) => Outcome::Wrong,
        };
        let (mut expected, mut got) = (trimmed_lines(&answer), trimmed_lines(&output));
        prop_assert_eq!(outcome(&answer, &output, plain(Mode::Exact)), expect(answer == output));
        prop_assert_eq!(outcome(&answer, &output, plain(Mode::Lines)), expect(expected == got));
        prop_assert_eq!(outcome(&answer, &output, plain(Mode::Tokens)), expect(same_tokens));
        expected.sort_unstable();
        got.sort_unstable();
        let unordered = outcome(&answer, &output, plain(Mode::UnorderedLines));
        prop_assert_eq!(unordered == Outcome::Same, expected == got);
    }

    #[test]
    fn a_diff_shows_a_change_and_only_real_lines((answer, output) in near_pair(), rules in any_rules()) {
        let (expected, got) = (text(&answer), text(&output));
        if let Some(difference) = compare(&expected, &got, START, rules).unwrap() {
            let diff = difference.diff(&expected, &got, rules).unwrap();
            prop_assert!(diff.rows.iter().any(|row| matches!(row.kind, Kind::Expected | Kind::Got)));
            let mut last_of_output = 0;
            for row in diff.rows.iter().filter(|row| row.kind != Kind::Skip) {
                let source = if row.kind == Kind::Expected { &answer } else { &output };
                let line = source.split('\n').nth(row.number as usize - 1);
                prop_assert_eq!(line.map(str::as_bytes), Some(&row.bytes[..]));
                if row.kind != Kind::Expected {
                    prop_assert!(row.number > last_of_output);
                    last_of_output = row.number;
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 60, ..seeded() })]

    #[test]
    fn shown_and_counted_lines_add_up(wrong in prop::collection::btree_set(0..1500usize, 1..700)) {
        let line = |index, is_wrong| format!("{index}{}\n", if is_wrong { "x" } else { "" });
        let answer: String = (0..1500).map(|index| line(index, false)).collect();
        let output: String = (0..1500).map(|index| line(index, wrong.contains(&index))).collect();
        let (answer, output, rules) = (text(&answer), text(&output), plain(Mode::Lines));
        let difference = compare(&answer, &output, START, rules).unwrap().unwrap();
        let diff = difference.diff(&answer, &output, rules).unwrap();
        let shown = diff.rows.iter().filter(|row| row.kind == Kind::Got).count();
        prop_assert_eq!(shown + diff.more as usize, wrong.len());
    }

    #[test]
    fn one_missing_line_is_one_change(missing in 0..1500usize) {
        let lines = |skip| (0..1500).filter(move |&index| index != skip).map(|index| format!("{index}\n"));
        let answer = text(&lines(usize::MAX).collect::<String>());
        let output = text(&lines(missing).collect::<String>());
        let rules = plain(Mode::Lines);
        let difference = compare(&answer, &output, START, rules).unwrap().unwrap();
        let diff = difference.diff(&answer, &output, rules).unwrap();
        let changes: Vec<_> = diff.rows.iter().filter(|row| row.kind != Kind::Context).collect();
        prop_assert_eq!((changes.len(), diff.more), (1, 0));
        prop_assert_eq!(changes[0].number as usize, missing + 1);
    }
}
