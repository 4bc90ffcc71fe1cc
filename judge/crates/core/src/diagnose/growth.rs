//! Explains a TLE on an extreme input, by measuring how the time grows with the size.

use std::time::Duration;

use judge_model::text::Text;
use judge_model::units::Time;
use judge_model::verdict::Verdict;
use judge_spec::{Shape, Spec};

use crate::grade::Grader;
use crate::report::{CaseReport, Diagnosis};
use crate::test_data::TestData;

/// A time below this, in seconds, says more about the clock than about the solution.
const MEASURABLE: f64 = 0.012;
/// Measuring stops at a run of this many seconds.
const ENOUGH: f64 = 0.15;
/// The first size is the full one divided by this, and each further one is about twice the last.
const FIRST_DIVISOR: f64 = 1048576.0;
/// How often the step is made finer when the time leaps from unmeasurable to over the limit.
const MAX_REFINEMENTS: usize = 2;

/// A size, and how many more CPU seconds it takes than the smallest size.
#[derive(Clone, Copy)]
struct Point {
    size: f64,
    seconds: f64,
}

pub fn measure(
    grader: &Grader,
    spec: &Spec,
    test: &TestData,
    report: &CaseReport,
) -> Option<Diagnosis> {
    let is_slow = report.verdict == Verdict::TimeLimit;
    let shape = test.shape.as_ref().filter(|_| is_slow)?;
    let size = spec.extreme(shape, 1.0).ok()?.size;
    let (name, full) = size.filter(|(_, size)| *size > 4)?;
    let limit = grader.toolbox.problem.settings.time_limit.0.as_secs_f64();
    let message = match sample(grader, spec, shape, limit)? {
        Timings::SlowAtSmallest(size) => format!(
            "it is slow even at {name} = {size}, so look at the values, or for an endless loop"
        ),
        Timings::Points(points) => describe(&points, &name, full as f64, limit)?,
    };
    Some(Diagnosis::new(message))
}

enum Timings {
    /// The times at growing sizes.
    Points(Vec<Point>),
    /// Even this size, the smallest, is slow.
    SlowAtSmallest(u64),
}

fn sample(grader: &Grader, spec: &Spec, shape: &Shape, limit: f64) -> Option<Timings> {
    let (mut points, mut base): (Vec<Point>, _) = (Vec::new(), None);
    let (mut scale, mut factor, mut refinements) = (1.0 / FIRST_DIVISOR, 2.0_f64, 0);
    let mut last_passed = scale;
    while scale < 1.0 {
        let can_refine =
            |points: &[Point], done| measurable(points).len() < 2 && done < MAX_REFINEMENTS;
        if let Ok(extreme) = spec.extreme(shape, scale)
            && let Some((_, size)) = extreme.size
            && points.last().is_none_or(|last| size as f64 > last.size)
        {
            let graded = grader.time(&Text::Memory(extreme.text)).ok()?;
            let cpu = graded.usage.cpu.as_secs_f64();
            match graded.verdict() {
                Verdict::TimeLimit if points.is_empty() => {
                    return Some(Timings::SlowAtSmallest(size));
                }
                Verdict::Accepted if points.is_empty() && cpu > limit / 4.0 => {
                    return Some(Timings::SlowAtSmallest(size));
                }
                Verdict::TimeLimit if can_refine(&points, refinements) => {
                    (scale, factor, refinements) =
                        (last_passed, factor.powf(0.25), refinements + 1);
                }
                Verdict::Accepted => {
                    let (size, seconds) = (size as f64, cpu - *base.get_or_insert(cpu));
                    points.push(Point { size, seconds });
                    last_passed = scale;
                    if seconds > ENOUGH && measurable(&points).len() >= 2 {
                        break;
                    }
                }
                _ => break,
            }
        }
        // The full size is already known to be too slow, so take finer steps towards it.
        if scale * factor >= 1.0 && can_refine(&points, refinements) {
            (scale, factor, refinements) = (last_passed, factor.powf(0.25), refinements + 1);
        }
        scale *= factor;
    }
    Some(Timings::Points(points))
}

/// Up to three of the last points, as far as their times are measurable.
fn measurable(points: &[Point]) -> &[Point] {
    let last = points.iter().rev().take(3);
    let count = last.take_while(|point| point.seconds > MEASURABLE).count();
    &points[points.len() - count..]
}

fn describe(points: &[Point], name: &str, full: f64, limit: f64) -> Option<String> {
    let last = points.last()?;
    let took = Time(Duration::from_secs_f64(last.seconds.max(0.0)));
    let at_last = format!("{took} at {name} = {}", last.size);
    let sudden =
        format!("it takes only {at_last}, so what is slow happens only near {name} = {full}");
    let [first, .., _] = measurable(points) else {
        return Some(sudden);
    };
    let (power, law) = match (last.seconds / first.seconds).ln() / (last.size / first.size).ln() {
        ..1.25 => (1.0, format!("about like {name}")),
        ..1.7 => (1.5, format!("like {name}√{name}")),
        ..2.5 => (2.0, format!("like {name}²")),
        ..3.5 => (3.0, format!("like {name}³")),
        ..4.5 => (4.0, format!("like {name}⁴")),
        _ => {
            return Some(format!(
                "grows faster than {name}⁴, perhaps exponentially: {at_last} already"
            ));
        }
    };
    let estimate = last.seconds * (full / last.size).powf(power);
    if estimate < limit / 2.0 {
        return Some(sudden);
    }
    let estimate = roughly(estimate);
    Some(format!(
        "grows {law}: about {estimate} at {name} = {full} ({at_last})"
    ))
}

/// Writes a duration with one or two significant digits.
fn roughly(seconds: f64) -> String {
    let units = [(86400.0, "days"), (3600.0, "hours"), (60.0, "min")];
    let fitting = units
        .into_iter()
        .find(|(length, _)| seconds >= 3.0 * length);
    let (length, unit) = fitting.unwrap_or((1.0, "s"));
    match seconds / length {
        amount @ ..3.0 => format!("{amount:.1} {unit}"),
        amount @ ..1e4 => format!("{amount:.0} {unit}"),
        amount => format!("{amount:.0e} {unit}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(law: fn(f64) -> f64, sizes: [f64; 3]) -> String {
        let points = sizes.map(|size| Point {
            size,
            seconds: law(size),
        });
        describe(&points, "n", 200_000.0, 2.0).unwrap()
    }

    #[test]
    fn the_growth_is_named_and_extrapolated_to_the_full_size() {
        let sizes = [6250.0, 12_500.0, 25_000.0];
        assert!(
            described(|n| n * n / 1e9, sizes)
                .starts_with("grows like n²: about 40 s at n = 200000")
        );
        assert!(
            described(|n| n * n.ln() / 1e6, sizes).starts_with("grows about like n: about 2.0 s")
        );
        assert!(described(|n| n / 2e5 * 0.5, sizes).contains("only near n = 200000"));
        assert!(described(|n| n.exp2() / 1e8, [22.0, 24.0, 26.0]).contains("exponentially"));
    }
}
