//! The connect page, and the forms that take a credential wherever one turns out to be missing.

mod credential;
mod in_place;
mod outcome;
mod page;
mod remedy;
mod setup;
mod sign_in;
mod token_form;

pub use self::in_place::AddCredential;
pub use self::outcome::{OutcomeNotice, quote, tone};
pub use self::page::ConnectPage;
pub use self::remedy::remedy_button;
