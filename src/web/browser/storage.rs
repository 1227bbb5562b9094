//! Small values in Web Storage. Each key ends in the version of its format.

use leptos::prelude::window;
use serde::Serialize;
use serde::de::DeserializeOwned;

#[derive(Clone, Copy)]
pub enum Key {
    Pace,
    HourlyPace,
    Connection,
    /// The first release's connection. It is only read, to be moved to [`Self::Connection`].
    ConnectionV1,
    SignIn,
    Organisation,
    RunningBatches,
    PendingCommands,
    OpenedInvitation,
    Draft,
    /// It is only read, and gives way to [`Self::Draft`] at the next change.
    DraftV1,
    DraftParts,
    SentDrafts,
    Routes,
}

impl Key {
    fn place(self) -> Option<(web_sys::Storage, String)> {
        let (storage, name) = match self {
            Self::Pace => (window().local_storage(), "pace.v1"),
            Self::HourlyPace => (window().local_storage(), "hourly.v1"),
            Self::Connection => (window().session_storage(), "connection.v2"),
            Self::ConnectionV1 => (window().session_storage(), "connection.v1"),
            Self::SignIn => (window().session_storage(), "sign-in.v1"),
            Self::Organisation => (window().local_storage(), "organisation.v1"),
            Self::RunningBatches => (window().session_storage(), "running.v1"),
            Self::PendingCommands => (window().session_storage(), "orders.v1"),
            Self::OpenedInvitation => (window().session_storage(), "opened.v1"),
            Self::Draft => (window().session_storage(), "draft.v2"),
            Self::DraftV1 => (window().session_storage(), "draft.v1"),
            Self::DraftParts => (window().local_storage(), "draft-parts.v1"),
            Self::SentDrafts => (window().local_storage(), "sent-drafts.v1"),
            Self::Routes => (window().local_storage(), "routes.v1"),
        };
        Some((storage.ok()??, format!("{}.{name}", super::namespace())))
    }

    pub fn read<T: DeserializeOwned>(self) -> Option<T> {
        serde_json::from_str(&self.read_text()?).ok()
    }

    pub fn read_text(self) -> Option<String> {
        let (storage, name) = self.place()?;
        storage.get_item(&name).ok()?
    }

    /// Returns whether the value was stored.
    pub fn write(self, value: &impl Serialize) -> bool {
        self.write_text(&serde_json::to_string(value).unwrap_or_default())
    }

    /// Returns whether the text was stored.
    pub fn write_text(self, text: &str) -> bool {
        self.place().is_some_and(|(storage, name)| storage.set_item(&name, text).is_ok())
    }

    pub fn remove(self) {
        self.place().inspect(|(storage, name)| drop(storage.remove_item(name)));
    }
}
