//! What is made for pages and exports: wording, counts and searches. It decides nothing, and no
//! other part of `domain` uses it.

pub mod access;
pub mod batch;
pub mod causes;
pub mod csv;
pub mod history;
pub mod joining;
pub mod outcome;
pub mod person;
pub mod question;
pub mod record;
pub mod search;
pub mod tally;
