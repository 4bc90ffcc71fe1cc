//! What messages are made of: text that is safe to print, and suggestions.

mod suggest;
pub mod trouble;
pub mod visible;

pub use suggest::{closest, suggestion};
