//! Who has joined: what Bitbucket shows about each row, and how far a batch has come.
//!
//! Accepting an invitation makes an explicit grant, so that is the evidence. Access through a group,
//! or a grant that may have been there anyway, proves nothing.

mod evidence;
mod findings;
mod lookups;
mod report;

#[cfg(test)]
mod tests;

pub use self::evidence::Evidence;
pub use self::lookups::{
    account_of, followed, has_reached, joining_lookups, member_of, outstanding, outstanding_in,
};
pub use self::report::CheckReport;
