//! Tests of the command and the library from outside, as one binary so that they link once.

mod containers;
mod encodings;
mod schemas;
