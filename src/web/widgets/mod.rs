//! Parts that several pages share, and that know the application.

mod checks;
mod countdown;
mod dialog;
mod draft;
mod list_questions;
mod not_used;
mod organisation;
mod outcome;
mod reminders;
mod retry;
mod review_again;
mod route_choice;
mod waiting;
mod workspace_choice;

pub use self::checks::save_checks;
pub use self::countdown::Countdown;
pub use self::dialog::Dialog;
pub use self::draft::{DiscardDraft, DraftStorageNotice, LeftOutOfBatch, SentNotice};
pub use self::list_questions::ListQuestions;
pub use self::organisation::{
    CorrectOrganisation, OrganisationForm, OrganisationSettings, UNVERIFIED,
};
pub use self::outcome::{OutcomeNotice, quote, tone};
pub use self::reminders::Reminders;
pub use self::retry::{OtherRoute, organisation_button, repeat_records};
pub use self::review_again::CorrectFailed;
pub use self::route_choice::RouteChoice;
pub use self::workspace_choice::WorkspaceChoice;
