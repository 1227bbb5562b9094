//! The forms that take a credential: on the connect page, and wherever one turns out to be missing.

mod in_place;
mod remedy;
mod setup;
mod sign_in;
mod token_form;

pub use self::in_place::AddCredential;
pub use self::remedy::remedy_button;
pub use self::sign_in::{SignInCard, SignInStatus};
pub use self::token_form::{TokenAttempt, TokenForm, TokenProblems};
