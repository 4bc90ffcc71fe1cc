//! The part of the `judge` command that builds, runs and compares. It is a crate of its own so that only
//! this part is optimised. It is no public interface: any release may change it.

pub mod build;
mod bundle;
pub mod cache;
pub mod compare;
pub mod config;
pub mod diagnose;
pub mod draft;
pub mod events;
pub mod exit;
pub mod files;
pub mod grade;
pub mod layouts;
pub mod manifest;
pub mod paths;
pub mod problem;
pub mod run;
mod shrink;
pub mod spec;
pub mod stress;
pub mod suite;
pub mod sys;
#[cfg(test)]
mod testing;
pub mod text;
pub mod units;
pub mod words;
pub mod yaml;
