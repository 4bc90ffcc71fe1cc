//! Why it is slow: how the time grows with the size of an extreme input.

use std::time::Duration;

use judge_model::text::Text;
use judge_model::units::Time;
use judge_model::verdict::Verdict;
use judge_spec::{Shape, Spec};

use crate::grade::{CaseReport, Diagnosis, Grader, Material};

/// Less than this says more about the clock than about the solution.
const MEASURABLE: f64 = 0.012;
/// A run this long, in seconds, is enough to go by.
const ENOUGH: f64 = 0.15;
/// The first size is the full one divided by this, and each next is about twice the last.
const FIRST_DIVISOR: f64 = 1048576.0;
/// How often the step is made finer where the time leaps from nothing to too much.
const REFINEMENTS: usize = 6;

/// A size, and the CPU seconds that it takes more than the smallest.
#[derive(Clone, Copy)]
struct Point {
    size: f64,
    seconds: f64,
}

pub fn measure(
    grader: &Grader,
    spec: &Spec,
    material: &Material,
    report: &CaseReport,
) -> Option<Diagnosis> {
    let shape = material
        .shape
        .as_ref()
        .filter(|_| report.verdict == Verdict::TimeLimit)?;
    let (name, full) = spec
        .extreme(shape, 1.0)
        .ok()?
        .size
        .filter(|(_, size)| *size > 4)?;
    let limit = grader.toolbox.problem.settings.time_limit.0.as_secs_f64();
    let message = match sample(grader, spec, shape, limit)? {
        Err(size) => format!(
            "it is slow even at {name} = {size}, so look at the values, or for an endless loop"
        ),
        Ok(points) => describe(&points, &name, full as f64, limit)?,
    };
    Some(Diagnosis {
        message,
        source_line: None,
        input: None,
    })
}

/// The times at growing sizes; or the smallest size, where even that is slow.
fn sample(
    grader: &Grader,
    spec: &Spec,
    shape: &Shape,
    limit: f64,
) -> Option<Result<Vec<Point>, u64>> {
    let (mut points, mut base): (Vec<Point>, _) = (Vec::new(), None);
    let (mut scale, mut factor, mut refinements) = (1.0 / FIRST_DIVISOR, 2.0_f64, 0);
    let mut reached = scale;
    while scale < 1.0 {
        let extreme = spec.extreme(shape, scale).ok();
        let size = extreme
            .as_ref()
            .and_then(|extreme| Some(extreme.size.as_ref()?.1));
        let is_new = |size: &u64| points.last().is_none_or(|last| *size as f64 > last.size);
        if let Some((extreme, size)) = extreme.zip(size.filter(is_new)) {
            let graded = grader.time(&Text::Memory(extreme.text)).ok()?;
            match graded.failure.map(|failure| failure.verdict) {
                Some(Verdict::TimeLimit) if points.is_empty() => return Some(Err(size)),
                Some(Verdict::TimeLimit)
                    if measurable(&points).len() < 2 && refinements < REFINEMENTS =>
                {
                    (scale, factor, refinements) = (reached, factor.powf(0.25), refinements + 3);
                }
                Some(_) => break,
                None => {
                    let cpu = graded.usage.cpu.as_secs_f64();
                    if base.is_none() && cpu > limit / 4.0 {
                        return Some(Err(size));
                    }
                    let seconds = cpu - *base.get_or_insert(cpu);
                    points.push(Point {
                        size: size as f64,
                        seconds,
                    });
                    reached = scale;
                    if seconds > ENOUGH && measurable(&points).len() >= 2 {
                        break;
                    }
                }
            }
        }
        // The full size is known to be too slow.
        if scale * factor >= 1.0 && measurable(&points).len() < 2 && refinements < REFINEMENTS {
            (scale, factor, refinements) = (reached, factor.powf(0.25), refinements + 3);
        }
        scale *= factor;
    }
    Some(Ok(points))
}

/// The last few points, which are long enough to go by.
fn measurable(points: &[Point]) -> &[Point] {
    let count = points
        .iter()
        .rev()
        .take(3)
        .take_while(|point| point.seconds > MEASURABLE)
        .count();
    &points[points.len() - count..]
}

fn describe(points: &[Point], name: &str, full: f64, limit: f64) -> Option<String> {
    let last = points.last()?;
    let took = Time(Duration::from_secs_f64(last.seconds.max(0.0)));
    let sudden = format!(
        "it takes only {took} at {name} = {}, so what is slow happens only near {name} = {full}",
        last.size
    );
    let [first, .., _] = measurable(points) else {
        return Some(sudden);
    };
    let power = (last.seconds / first.seconds).ln() / (last.size / first.size).ln();
    let law = match power {
        ..1.25 => format!("about like {name}"),
        ..1.7 => format!("like {name}√{name}"),
        ..2.5 => format!("like {name}²"),
        ..3.5 => format!("like {name}³"),
        ..4.5 => format!("like {name}⁴"),
        _ => {
            return Some(format!(
                "grows faster than {name}⁴, perhaps exponentially: {took} at {name} = {} already",
                last.size
            ));
        }
    };
    let rounded = if (1.25..1.7).contains(&power) {
        1.5
    } else {
        power.round().max(1.0)
    };
    let estimate = last.seconds * (full / last.size).powf(rounded);
    Some(match estimate < limit / 2.0 {
        true => sudden,
        false => format!(
            "grows {law}: about {} at {name} = {full} ({took} at {name} = {})",
            roughly(estimate),
            last.size
        ),
    })
}

/// To one or two digits.
fn roughly(seconds: f64) -> String {
    let units = [
        (86400.0, "days"),
        (3600.0, "hours"),
        (60.0, "min"),
        (0.0, "s"),
    ];
    let (worth, unit) = units
        .into_iter()
        .find(|(worth, _)| seconds >= 3.0 * worth)
        .unwrap_or(units[3]);
    match seconds / f64::max(worth, 1.0) {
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
    fn a_law_is_named_and_carried_to_the_full_size() {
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
