//! From the form to the changes that a batch will make.
//!
//! A [`draft`] holds what the admin typed, with their [`decisions`]. Its [`plan`] says who is to
//! get what. The [`review`] says what each change will do, given history and who has access.
//! A [`single`] invitation needs no review, and goes straight from the form.

pub mod decisions;
pub mod draft;
pub mod group_wording;
pub mod plan;
pub mod review;
pub mod single;
