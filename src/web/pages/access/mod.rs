//! Who can reach what in a workspace, and who is invited to it. This page needs no history.

mod details;
mod invitations;
mod list;
mod page;
mod revoking;
mod selection;
mod state;

pub use self::page::AccessPage;
