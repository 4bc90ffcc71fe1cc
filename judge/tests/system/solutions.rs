//! `check` and `stress` on the five solutions, which take too long for `cargo test --workspace`.

use crate::common::*;

#[test]
fn each_passes_check_and_stress() {
    for name in [
        "caravan",
        "escape-plan",
        "jills-tour-paths",
        "mr-hu",
        "trucking",
    ] {
        let sandbox = Sandbox::untimed_copy_of(name);
        sandbox
            .judge(&format!("check {name}"))
            .exits(0)
            .says("every input is valid");
        sandbox
            .judge(&format!(
                "stress {name} --seed 1 --inputs 300 --seconds 600"
            ))
            .exits(0)
            .says("300 inputs");
    }
}
