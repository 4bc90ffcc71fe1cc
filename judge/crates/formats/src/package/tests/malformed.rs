//! Packages that are broken, too large, or reach outside themselves.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[test]
fn a_broken_file_is_named_with_the_cause() {
    let (deep, huge) = ("- ".repeat(50_000), "#".repeat(5 << 20));
    for (place, text, cause) in [
        (
            "problem.yaml",
            "name: a\nb: c: d",
            "line 2: it is not valid YAML",
        ),
        ("problem.yaml", "just words", "it is not a map"),
        ("problem.yaml", "limits: 5", "line 1: `limits`"),
        (
            "problem.yaml",
            "limits:\n memory: -1",
            "line 2: `limits.memory`",
        ),
        (
            "problem.yaml",
            "limits: {time_limit: 1e99}",
            "`1e99` is not valid",
        ),
        (
            "problem.yaml",
            "validator_flags: float_tolerance",
            "`float_tolerance`",
        ),
        ("problem.yaml", &huge, "larger than 4 MiB"),
        (".timelimit", "NaN", "`NaN` is not valid"),
        ("domjudge-problem.ini", "timelimit=0", "`timelimit`"),
        ("data/secret/testdata.yaml", &deep, "nested over"),
        ("data/secret/1.yaml", "args: [[a]]", "it is nested"),
        (
            "submissions/submissions.yaml",
            &format!("'{}':", "{a,b}".repeat(40)),
            "too many",
        ),
    ] {
        let error = error(&with_one_case(&[(place, text)]));
        assert!(error.starts_with(place) && error.contains(cause), "{error}");
    }
}

#[test]
fn broken_xml_is_named_with_the_cause() {
    let entity = r#"<!DOCTYPE a [<!ENTITY e "x">]><problem url="&e;"/>"#;
    for (text, cause) in [
        ("", "not valid XML"),
        ("<problem>\n<a></b>", "line 2"),
        ("<problem/>", "no <judging>"),
        (entity, "entities"),
        (&"<a>".repeat(500_000), "nodes limit"),
        (
            &format!("<a{}/>", " b=''".repeat(60_000)),
            "too many attributes",
        ),
        (&"<a xmlns:b='c'>".repeat(1000), "too many attributes"),
    ] {
        let error = error(&folder(&[("problem.xml", text)]));
        assert!(
            error.starts_with("problem.xml: ") && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_folder_that_is_not_one_usable_package_is_refused() {
    let deep = format!("data/secret/{}1.in", "a/".repeat(30));
    assert!(error(&folder(&[(&deep, "")])).contains("folders deep"));
    assert!(error(&folder(&[("1.in", "")])).contains("no problem.yaml or problem.xml"));
    assert!(error(&folder(&[("problem.yaml", "")])).contains("no case"));
    let contest = folder(&[("a/problem.yaml", ""), ("b/problem.xml", "")]);
    assert!(error(&contest).contains("2 packages, such as a"));
}

#[cfg(unix)]
#[test]
fn only_links_that_stay_inside_are_followed() {
    let outside = folder(&[("1.in", "private")]);
    let folder = with_one_case(&[]);
    let link = |target: &Path, name: &str| {
        std::os::unix::fs::symlink(target, folder.path().join("data/secret").join(name)).unwrap();
    };
    link("1.in".as_ref(), "2.in");
    link("1.ans".as_ref(), "2.ans");
    link(&outside.path().join("1.in"), "3.in");
    link(outside.path(), "away");
    link("..".as_ref(), "circle");
    link("nothing".as_ref(), "dangling");
    let package = read(folder.path()).unwrap();
    assert_eq!(case_names(&package), ["secret/1", "secret/2"]);
    assert_eq!(package.cases[0].inputs, package.cases[1].inputs);
    assert_eq!(
        omitted(&package),
        [(Effect::WrongMayPass, "data/secret/3.in")]
    );
    assert_eq!(package.omissions[0].other_paths, 3);
}

fn settings() -> impl Strategy<Value = String> {
    let line = "(on_reject: (break|continue)|grader_flags: (min|avg|sum|max|always_accept)\
        |(accept_score|max_score): (0|7|-1)|range: 0 (90|inf)|require_pass: (sample|a|b)\
        |score_aggregation: (min|sum)|output_validator_flags: (case_sensitive)?)\n";
    prop::collection::vec(line, 0..3).prop_map(|lines| lines.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_settings_give_consistent_groups_or_an_error_with_a_file(
        kind in "(problem_format_version: draft|validation: custom score)?",
        settings in prop::collection::vec(settings(), 5),
        inputs in prop::collection::vec("[12]", 5),
    ) {
        let folders = ["sample", "secret", "secret/a", "secret/b", "secret/b/c"];
        let mut files = vec![("problem.yaml".into(), format!("type: scoring\n{kind}"))];
        for ((name, yaml), input) in folders.iter().zip(settings).zip(inputs) {
            files.push((format!("data/{name}/testdata.yaml"), yaml));
            if *name != "secret" {
                files.push((format!("data/{name}/1.in"), input));
            }
        }
        let files: Vec<(&str, &str)> = files.iter().map(|(a, b)| (&**a, &**b)).collect();
        match read(folder(&files).path()) {
            Ok(package) => assert_consistent(&package),
            Err(error) => prop_assert!(error.to_string().contains("testdata.yaml: line")),
        }
    }
}

fn assert_consistent(package: &Package) {
    let groups = all_groups(package);
    for (index, group) in groups.iter().enumerate() {
        let (earlier, cases) = (&groups[..index], cases_of(package, group));
        let is_earlier = |name: &String| earlier.iter().any(|other| other.name == *name);
        assert!(!is_earlier(&group.name) && group.requires.iter().all(is_earlier));
        assert!(!cases.is_empty());
        for (position, case) in cases.iter().enumerate() {
            assert!(!cases[..position].contains(case));
            let others = earlier
                .iter()
                .filter(|other| cases_of(package, other).contains(case));
            for theirs in others.filter_map(Group::comparison) {
                assert!(group.comparison().is_none_or(|ours| ours == theirs));
            }
        }
    }
    let config = Config::parse(String::new()).unwrap();
    let written = config.with_settings("a", &[&package.settings]).unwrap();
    assert_eq!(written.entry("a"), Some(&package.settings));
}
