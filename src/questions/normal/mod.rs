//! Normal forms, and the test of equivalence. docs/normal-forms.md defines the forms, which must never change.

pub mod entry;
pub mod lattice;
pub mod polytope;
