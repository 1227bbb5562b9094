//! Who has accepted an invitation of ours.
//!
//! Accepting gives direct access, so that is the evidence. Access through a group, or direct access
//! that may have been there anyway, proves nothing.

mod evidence;
mod lookups;
mod report;
mod status;
#[cfg(test)]
mod tests;
mod wording;

pub use self::lookups::{followed, joining_lookups, outstanding};
pub use self::report::CheckReport;
pub use self::status::{InvitationStatus, next_check, status_lookups};
pub use self::wording::IF_NO_MAIL_CAME;
