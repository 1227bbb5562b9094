//! The connect page, and the page that takes its place once there is a connection.

mod diagnosis;
mod first;
mod manage;

pub use self::first::ConnectPage;
pub use self::manage::ConnectionPage;
