//! `judge generate`: makes one input.

use anyhow::Result;
use judge_model::text::Text;
use judge_spec::Shape;

use crate::Session;
use crate::problem::Problem;
use crate::toolbox::Toolbox;
use crate::toolbox::generator::{InputSource, Origin};

/// A random input from the generator or the spec. `size` is from 1 to 100.
pub fn random(session: &Session, problem: &Problem, seed: u64, size: u64) -> Result<Text> {
    let (toolbox, mut origin) = (Toolbox::new(session, problem), Origin::nth(seed, 0));
    origin.size = size;
    InputSource::require(&toolbox, "generate")?.random(&origin)
}

/// The spec's extreme input of this shape.
pub fn extreme(session: &Session, problem: &Problem, shape: &Shape) -> Result<Text> {
    let toolbox = Toolbox::new(session, problem);
    toolbox.spec.extreme_input(shape, "--size min or max")
}
