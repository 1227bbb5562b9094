//! The connect page, and the page that takes its place once there is a connection.

mod diagnosis;
mod first;
mod help;
mod manage;
mod sign_in;
mod token_form;

pub use self::first::ConnectPage;
pub use self::manage::ConnectionPage;
