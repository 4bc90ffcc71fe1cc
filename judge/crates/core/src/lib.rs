//! Builds solutions, grades them, checks them before a submission, and hunts for failing inputs.

pub mod build;
pub mod cache;
pub mod check;
pub mod compare;
pub mod diagnose;
pub mod events;
pub mod grade;
pub mod problem;
pub mod stress;
pub mod suite;
