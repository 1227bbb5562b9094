//! Who has what on Bitbucket, who has joined, and taking access away.

pub mod joining;
pub mod removal;
pub mod survey;
