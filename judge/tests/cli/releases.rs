//! A workspace and a script from the first release work unchanged.
//!
//! `first_release.json` holds the files that the binary of commit cf92e93 made, and the statuses and
//! the JSON that it gave for each command. Figures and wording may change, and stand there as `0` and
//! `""`. Never record it again with a later binary.

use serde_json::Value;

use crate::common::*;

/// Whether a script that expects `old` can go on with `new`.
fn keeps(old: &Value, new: &Value, key: &str) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            (old.iter()).all(|(key, old)| new.get(key).is_some_and(|new| keeps(old, new, key)))
        }
        // A release may add checks.
        (Value::Array(old), Value::Array(new)) if key == "checks" => {
            (old.iter()).all(|old| new.iter().any(|new| keeps(old, new, "")))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| keeps(old, new, ""))
        }
        (Value::String(old), Value::String(_)) if old.is_empty() => true,
        (_, Value::Number(_)) if ["cpu_ms", "wall_ms", "memory_kib"].contains(&key) => true,
        _ => old == new,
    }
}

#[test]
fn its_workspace_and_its_script_work_unchanged() {
    let record: Value = serde_json::from_str(include_str!("../releases/cf92e93.json")).unwrap();
    let (sandbox, files) = (Sandbox::empty(), record["files"].as_object().unwrap());
    for (path, text) in files {
        sandbox.write(path, text.as_str().unwrap());
    }
    for step in record["steps"].as_array().unwrap() {
        let arguments = step["arguments"].as_str().unwrap();
        let run = sandbox.judge_with_input(arguments, step["input"].as_str().unwrap_or_default());
        let run = run.exits(step["status"].as_i64().unwrap() as i32);
        if let Some(old) = step.get("json") {
            let new = serde_json::from_str(&run.stdout).unwrap();
            assert!(
                keeps(old, &new, ""),
                "judge {arguments}\nwas: {old}\nis:  {new}"
            );
        }
    }
    for (path, text) in files {
        let (old, new) = (text.as_str().unwrap(), sandbox.read(path));
        assert!(
            new == old || (path == "judge.toml" && old.lines().all(|line| new.contains(line))),
            "{path}"
        );
    }
}
