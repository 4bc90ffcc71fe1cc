//! Tests of descriptions as a whole.
