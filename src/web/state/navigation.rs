//! The pages and their hash URLs, which work on any static host. Released URLs must keep working.

use leptos::ev;
use leptos::prelude::*;

use crate::domain::history::record::{BatchId, RecordId};
use crate::domain::values::repository::Workspace;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Invite,
    Connect,
    Review,
    Batch(BatchId),
    Invitation(RecordId),
    /// With the workspace to open on, if the link names one.
    Access(Option<Workspace>),
    History,
    Open,
    Opened,
    NotFound,
}

#[derive(Clone, Copy)]
pub struct Navigation {
    pub page: RwSignal<Page>,
    /// Where to return to after reconnecting.
    pub before_connect: StoredValue<Page>,
}

impl Page {
    fn current() -> Self {
        Self::at(&window().location().hash().unwrap_or_default())
    }

    pub fn at(hash: &str) -> Self {
        match *hash.trim_matches(['#', '/']).split('/').collect::<Vec<_>>() {
            [""] => Self::Invite,
            ["connect"] => Self::Connect,
            ["review"] => Self::Review,
            ["batch", id] => Self::Batch(id.into()),
            ["invitation", id] => Self::Invitation(id.into()),
            ["history"] => Self::History,
            ["access" | "pending"] => Self::Access(None),
            ["access", workspace] => Self::Access(workspace.parse().ok()),
            ["open"] => Self::Open,
            ["opened"] => Self::Opened,
            _ => Self::NotFound,
        }
    }

    pub fn href(&self) -> String {
        match self {
            Self::Invite | Self::NotFound => "#/".into(),
            Self::Connect => "#/connect".into(),
            Self::Review => "#/review".into(),
            Self::Batch(id) => format!("#/batch/{id}"),
            Self::Invitation(id) => format!("#/invitation/{id}"),
            Self::History => "#/history".into(),
            Self::Access(None) => "#/access".into(),
            Self::Access(Some(workspace)) => format!("#/access/{workspace}"),
            Self::Open => "#/open".into(),
            Self::Opened => "#/opened".into(),
        }
    }
}

impl Navigation {
    pub fn new() -> Self {
        let navigation = Self {
            page: RwSignal::new(Page::current()),
            before_connect: StoredValue::new(Page::Invite),
        };
        window_event_listener(ev::hashchange, move |_| navigation.show(Page::current()));
        navigation
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    /// Whether the connect page is shown in place of a page that needs a connection.
    pub fn asks_to_connect(self, is_connected: bool) -> bool {
        !is_connected
            && matches!(
                self.page.get(),
                Page::Invite | Page::Review | Page::Access(_) | Page::Connect
            )
    }

    pub fn go(self, page: &Page) {
        let _ = window().location().set_hash(&page.href());
        self.show(page.clone());
    }

    fn show(self, page: Page) {
        let leaving = self.page.get_untracked();
        if page == leaving {
            return;
        }
        if page == Page::Connect {
            self.before_connect.set_value(leaving);
        }
        self.page.set(page);
    }
}
