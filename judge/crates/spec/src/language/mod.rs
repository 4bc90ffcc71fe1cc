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

use symbols::Symbol;

use super::mistake::{Flaw, Listing};
use super::rules::{Place, Rules};

/// The rules, and whether they are a draft.
pub fn parse(listing: &Listing) -> Result<(Rules, bool), Flaw> {
    let (mut rules, is_draft) = blocks::parse(listing)?;
    if !is_draft {
        refuse_flattened_powers(listing)?;
    }
    lookahead::prepare(&mut rules);
    roles::assign(&mut rules);
    Ok((rules, is_draft))
}

/// Copied from a page, 10⁵ becomes 105, and then no input is large.
fn refuse_flattened_powers(listing: &Listing) -> Result<(), Flaw> {
    for (line, text) in (1..).zip(&listing.lines) {
        for (symbol, column) in symbols::symbols(text, line).unwrap_or_default() {
            let exponent = match symbol {
                Symbol::Number(number @ (105 | 106 | 109), 0) => number - 100,
                Symbol::Number(number @ (1012 | 1018), 0) => number - 1000,
                _ => continue,
            };
            let fix = format!(
                "write `10^{exponent}`; if it is meant, write `(10{}+1)`",
                exponent - 1
            );
            return Err(Place { line, column }
                .flaw("this looks like a power of ten that was pasted flat", fix));
        }
    }
    Ok(())
}
