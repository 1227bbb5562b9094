//! What this browser has sent: the list of batches, and each batch's page while it runs and afterwards.

mod batch;
mod controls;
mod notices;
mod page;
mod people;
mod progress;
mod reminders;
mod restore;
mod state;
mod waiting;

pub use self::batch::BatchPage;
pub use self::page::HistoryPage;
pub use self::reminders::Reminders;
