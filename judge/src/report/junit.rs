//! `--format junit`: a test suite a problem, a test case a case.

use std::io;

use judge_core::grade::ProblemReport;
use judge_model::printable;
use judge_model::verdict::Verdict;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::failure;

struct Test {
    name: String,
    seconds: f64,
    /// `None` where it was not judged.
    verdict: Option<Verdict>,
    message: String,
    details: String,
}

impl Test {
    /// Stands for a whole problem that ran no case.
    fn whole(verdict: Option<Verdict>, message: &str) -> Test {
        Test {
            name: "(problem)".into(),
            seconds: 0.0,
            verdict,
            message: message.into(),
            details: message.into(),
        }
    }

    fn element(&self) -> Option<&'static str> {
        match self.verdict {
            Some(Verdict::Accepted) => None,
            Some(Verdict::JudgeError) => Some("error"),
            Some(_) => Some("failure"),
            None => Some("skipped"),
        }
    }
}

pub fn document(reports: &[ProblemReport], skipped: &[String], error: Option<&str>) -> String {
    let mut suites: Vec<(&str, Vec<Test>)> = reports
        .iter()
        .map(|report| (&*report.name, tests(report)))
        .collect();
    suites.extend(
        skipped
            .iter()
            .map(|name| (&**name, vec![Test::whole(None, "not judged")])),
    );
    suites
        .extend(error.map(|error| ("judge", vec![Test::whole(Some(Verdict::JudgeError), error)])));
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    write(&mut writer, &suites).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&writer.into_inner()).into_owned()
}

fn tests(report: &ProblemReport) -> Vec<Test> {
    let whole = report
        .failure
        .iter()
        .map(|failure| Test::whole(Some(failure.verdict), &failure.message));
    let cases = report.cases.iter().map(|case| {
        let details =
            (!case.verdict.passed()).then(|| failure::details(report, case, 120).join("\n"));
        Test {
            name: case.name.clone(),
            seconds: case.usage.map_or(0.0, |usage| usage.wall.as_secs_f64()),
            verdict: Some(case.verdict),
            message: case.message.clone().unwrap_or_default(),
            details: anstream::adapter::strip_str(&details.unwrap_or_default()).to_string(),
        }
    });
    // No case fails where a tool merely gives fewer points.
    let shortfall = report
        .score
        .as_ref()
        .filter(|score| !score.is_full() && report.failed_cases().next().is_none());
    let shortfall = shortfall.map(|score| {
        Test::whole(
            Some(report.verdict()),
            &format!("{} of {} points", score.earned(), score.points()),
        )
    });
    whole.chain(cases).chain(shortfall).collect()
}

fn totals<'a>(
    name: &str,
    tests: impl Iterator<Item = &'a Test> + Clone,
) -> [(&'static str, String); 6] {
    let count = |element| {
        tests
            .clone()
            .filter(|test| test.element() == Some(element))
            .count()
            .to_string()
    };
    [
        ("name", printable::line(name)),
        ("tests", tests.clone().count().to_string()),
        ("failures", count("failure")),
        ("errors", count("error")),
        ("skipped", count("skipped")),
        (
            "time",
            format!(
                "{:.3}",
                tests.clone().map(|test| test.seconds).sum::<f64>().abs()
            ),
        ),
    ]
}

fn borrowed<'a>(attributes: &'a [(&'a str, String)]) -> impl Iterator<Item = (&'a str, &'a str)> {
    attributes.iter().map(|(key, value)| (*key, value.as_str()))
}

/// All text passes through `visible`, which leaves no character that XML forbids.
fn write(writer: &mut Writer<Vec<u8>>, suites: &[(&str, Vec<Test>)]) -> io::Result<()> {
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let mut all = totals("judge", suites.iter().flat_map(|(_, tests)| tests)).to_vec();
    // Strict schemas allow it on a suite alone.
    all.retain(|(name, _)| *name != "skipped");
    let root = writer
        .create_element("testsuites")
        .with_attributes(borrowed(&all));
    root.write_inner_content(|writer| {
        for (name, tests) in suites {
            let own = totals(name, tests.iter());
            let suite = writer
                .create_element("testsuite")
                .with_attributes(borrowed(&own));
            suite.write_inner_content(|writer| {
                tests
                    .iter()
                    .try_for_each(|test| write_test(writer, name, test))
            })?;
        }
        Ok(())
    })?;
    Ok(())
}

fn write_test(writer: &mut Writer<Vec<u8>>, suite: &str, test: &Test) -> io::Result<()> {
    let attributes = [
        ("name", printable::line(&test.name)),
        ("classname", printable::line(suite)),
        ("time", format!("{:.3}", test.seconds)),
    ];
    let case = writer
        .create_element("testcase")
        .with_attributes(borrowed(&attributes));
    let Some(element) = test.element() else {
        return case.write_empty().map(drop);
    };
    let mut attributes = vec![(
        "message",
        printable::line(test.message.lines().next().unwrap_or_default()),
    )];
    attributes.extend(test.verdict.map(|verdict| ("type", verdict.code().into())));
    case.write_inner_content(|writer| {
        let reason = writer
            .create_element(element)
            .with_attributes(borrowed(&attributes));
        reason
            .write_text_content(BytesText::new(&printable::block(&test.details)))
            .map(drop)
    })?;
    Ok(())
}
