//! Drafts of the usual formats, and that any draft reads the samples that it was made from.

use judge_model::testing::seeded;
use proptest::prelude::*;

use super::*;
use crate::Spec;

/// In both the samples and the result, ` / ` stands for a line break.
fn guessed(samples: &[&str]) -> String {
    let samples: Vec<_> = samples
        .iter()
        .map(|sample| sample.replace(" / ", "\n"))
        .collect();
    let samples: Vec<_> = samples.iter().map(String::as_bytes).collect();
    let draft = guess(&samples).unwrap();
    assert_reads(&draft, &samples);
    let lines: Vec<_> = draft
        .strip_prefix(HEADER)
        .unwrap()
        .lines()
        .map(str::trim)
        .collect();
    lines.join(" / ")
}

fn assert_reads(draft: &str, samples: &[&[u8]]) {
    let spec = Spec::parse(draft, "input.spec").unwrap_or_else(|error| panic!("{draft}{error}"));
    assert!(spec.is_draft());
    for sample in samples {
        assert!(
            spec.validate_strictly(sample).is_ok(),
            "{draft}{}",
            sample.escape_ascii()
        );
    }
}

#[test]
fn the_usual_formats_are_recognised() {
    for (sample, format) in [
        ("4 70 / 5 -8 20 3", "n: 1..10, k: 1..100 / a[n]: -100..100"),
        (
            "3 / 1 / 9 / 4 / 7 7 2 8 / 2 / 50 6",
            "t: 1..10 / repeat t: / n: 1..10 / a[n]: 1..100",
        ),
        (
            "2 5 / ..#.. / #...#",
            "n: 1..10, m: 1..10 / repeat n: / s: string m of \"#.\"",
        ),
        ("3 / 4 9 8 8 1 5", "n: 1..10 / a[2*n]: 1..10"),
        (
            "6 / 001101 / pear 0.25",
            "n: 1..10 / s: string n of \"01\" / s2: string 1..10 of a-z, x: real 0..10 digits 2",
        ),
        (
            "4 / 1 2 30 / 4 2 9 / 3 2 11",
            "n: 1..10 / tree n: / u, v: vertex, w: 1..100",
        ),
        (
            "4 / 1 2 / 2 3 / 3 1",
            "n: 1..10 / repeat n-1: / x: 1..10, y: 1..10",
        ),
        (
            "4 5 / 0 1 / 1 2 / 3 2 / 0 3 / 2 0",
            "n: 1..10, m: 1..10 / graph n, m: / u, v: vertex from 0",
        ),
        (
            "4 / 1 5 6 / 2 7 / 1 8 8 / 2 9",
            "q: 1..10 / repeat q: / either: / 1, x: 1..10, y: 1..10 / or: / 2, x: 1..10",
        ),
        (
            "70 81 / 95 12 / 44 60 / 0 0",
            "repeat until 0 0: / x: 1..100, y: 1..100",
        ),
        (
            "70 81 / 95 12 / 44 60 / 31 18 / 27 90",
            "repeat until end: / x: 1..100, y: 1..100",
        ),
    ] {
        assert_eq!(guessed(&[sample]), format);
    }
}

#[test]
fn a_second_sample_settles_which_value_is_the_count() {
    assert_eq!(
        guessed(&["4 4 / 9 9 7 8", "9 2 / 6 6"]),
        "x: 1..10, n: 1..10 / a[n]: 1..10"
    );
}

#[test]
fn a_sample_as_windows_saves_it_gives_the_same_draft() {
    assert_eq!(
        guess(&[b"\xef\xbb\xbf4\r\n7 7 2 8\r\n\r\n"]),
        guess(&[b"4\n7 7 2 8"])
    );
}

#[test]
fn a_long_sample_is_recognised() {
    let sample = format!("100000\n{}", "500 700\n".repeat(100_000));
    assert_eq!(
        guessed(&[&sample]),
        "n: 1..10^5 / repeat n: / x: 1..1000, y: 1..1000"
    );
}

#[test]
fn where_nothing_fits_the_draft_is_a_starter() {
    let huge = vec![b'1'; MAX_BYTES + 1];
    let sets: [&[&[u8]]; 5] = [
        &[],
        &[b" \n"],
        &[b"\0\xff\x01"],
        &[&huge],
        &[b"some words", b"a few more words"],
    ];
    for samples in sets {
        assert_eq!(guess(samples), None);
        assert_reads(STARTER, &[]);
    }
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 60, ..seeded() })]

    #[test]
    fn any_draft_parses_and_reads_its_own_samples(
        samples in prop::collection::vec("((([0-3]|[0-3]|-?[0-9]{1,20}|[0-9]\\.[0-9]{1,20}|[!-~]{1,3}) ){1,3}\n){1,6}", 1..3),
    ) {
        let samples: Vec<_> = samples.iter().map(String::as_bytes).collect();
        if let Some(draft) = guess(&samples) {
            assert_reads(&draft, &samples);
        }
    }
}
