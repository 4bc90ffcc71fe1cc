//! Annotates parsed rules with what generation needs to know about each field.

mod lookahead;
mod roles;

use crate::rules::Rules;

pub fn analyze(rules: &mut Rules) {
    lookahead::prepare(rules);
    roles::assign(rules);
}
