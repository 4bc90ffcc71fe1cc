//! Turns the text of a description into rules.

mod blocks;
mod cursor;
mod domains;
mod formulas;
mod heads;
mod lines;
mod lookahead;
mod roles;
mod scope;
mod sums;
mod symbols;

use super::mistake::{Flaw, Listing};
use super::rules::Rules;

/// The rules, and whether they are a draft.
pub fn parse(listing: &Listing) -> Result<(Rules, bool), Flaw> {
    let (mut rules, is_draft) = blocks::parse(listing)?;
    lookahead::prepare(&mut rules);
    roles::assign(&mut rules);
    Ok((rules, is_draft))
}
