//! The invite form, for one person or ten thousand.

mod draft_notices;
mod forecast;
mod form;
mod groups;
mod list_questions;
mod not_used;
mod organisation;
mod other_route;
mod people;
mod repositories;
mod review_again;
mod route;
mod route_choice;
mod single;
mod suggestions;
mod table;

pub use self::draft_notices::{DiscardDraft, DraftStorageNotice, LeftOutOfBatch, SentNotice};
pub use self::form::InvitePage;
pub use self::list_questions::ListQuestions;
pub use self::organisation::{
    CorrectOrganisation, OrganisationForm, OrganisationSettings, UNVERIFIED,
};
pub use self::other_route::{OtherRoute, organisation_button};
pub use self::review_again::CorrectFailed;
pub use self::route_choice::RouteChoice;
