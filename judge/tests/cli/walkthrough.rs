//! The commands in the docs do what the docs say.

use crate::common::*;

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn the_walk_through_ends_in_a_checked_file() {
    let run = Sandbox::empty().follow("walkthrough.md").exits(0);
    run.says("integer overflow at")
        .says("Saved as ../../testdata/a-sum/stress-1.in")
        .says("Ready to submit: problems/a-sum/src/main.rs");
}
