//! The sections of the review's table, and the admin's consent to a line in one of them.

use crate::domain::history::record::Task;

/// The sections are in the order of the table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Section {
    Invite,
    Give,
    Move,
    /// They are on the list, and have more than it gives them.
    Extra,
    /// The list marks them as gone.
    Leaving,
    /// The account matches no address on the list.
    Unlisted,
    /// They had this access or were about to get it, and someone has taken it away.
    GiveBack,
    Unchecked,
    /// They are invited to something that the list does not give them.
    StillInvited,
    #[default]
    LeftOut,
    /// The rows that are left out for this reason.
    LeftOutRows(String),
    Unchanged,
}

/// What the admin saw when they ticked a line. The tick holds only while the line would do just that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Consent(pub(super) Section, pub(super) Vec<Task>);
