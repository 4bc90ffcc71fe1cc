//! Stored `.gen` cases hold only a seed or a shape, so the inputs that those give must never change.
//!
//! Each line of `golden.txt` has a digest and a spec, in which `;` stands for a line break. The
//! digests come from released code. Add a line for each new form, and never edit an old one.

use judge_spec::{Spec, draft};

/// Shapes that users may write, but that few lists of extremes hold.
const SHAPES: [&str; 3] = [
    "sizes:middle values:prime graph:caterpillar branch:alternating",
    "sizes:random tests:one values:high scalars:few ranges:narrow",
    "sizes:7 values:spike graph:binary labels:shuffled",
];

/// Hashes random inputs, their choices, a draft, the list of extremes and the extreme inputs.
fn digest(spec: &Spec) -> u64 {
    let mut parts = Vec::new();
    for size in [1, 8, 30, 100, 60] {
        let input = spec.generate(size * 31, size).unwrap();
        parts.push(format!("{:?}", spec.read(&input).unwrap().choices).into_bytes());
        parts.push(input);
    }
    let draft = draft::guess(&[parts.last().unwrap()]).unwrap_or_default();
    let rules = draft.lines().filter(|line| !line.starts_with('#'));
    parts.extend(rules.map(Vec::from));
    let written = SHAPES.map(|shape| shape.parse().unwrap());
    for shape in spec.extremes().unwrap().iter().chain(&written) {
        parts.push(shape.to_string().into_bytes());
        for scale in [1.0, 0.3] {
            parts.extend(spec.extreme(shape, scale).map(|extreme| extreme.text));
        }
    }
    let fnv = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    parts.join(&0).iter().fold(0, fnv)
}

#[test]
fn seeds_and_shapes_keep_their_inputs() {
    let changed = include_str!("golden.txt").lines().filter_map(|line| {
        let (_, text) = line.split_once(' ').unwrap();
        let spec = Spec::parse(&text.replace(';', "\n"), "input.spec").unwrap();
        Some(format!("{:016x} {text}", digest(&spec))).filter(|actual| actual != line)
    });
    let changed: Vec<String> = changed.collect();
    assert!(changed.is_empty(), "now:\n{}", changed.join("\n"));
}
