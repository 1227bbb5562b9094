//! The pages and their hash URLs, which work on any static host. Released URLs must keep working.

use leptos::ev;
use leptos::prelude::*;

use crate::domain::access::person::Person;
use crate::domain::history::record::{BatchId, RecordId};
use crate::domain::values::repository::{Repository, Slug, Workspace};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Invite,
    Demo,
    Connect,
    Review,
    Batch(BatchId),
    Invitation(RecordId),
    /// With the workspace to open on, if the link names one.
    Access(Option<Workspace>, AccessView),
    History,
    Open,
    Opened,
    NotFound,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum AccessView {
    People,
    Repositories,
    Invitations,
    /// The person with this account or address.
    Person(String),
    Repository(Slug),
}

#[derive(Clone, Copy)]
pub struct Navigation {
    pub page: RwSignal<Page>,
    /// Where to return to after reconnecting.
    pub before_connect: StoredValue<Page>,
    /// Whether this browser has sent anything. If so, History is offered without a connection.
    pub has_history: RwSignal<bool>,
}

impl Page {
    pub const ACCESS: Self = Self::Access(None, AccessView::People);

    pub fn access(workspace: &Workspace) -> Self {
        Self::Access(Some(workspace.clone()), AccessView::People)
    }

    pub fn person(workspace: &Workspace, person: &Person) -> Self {
        Self::Access(Some(workspace.clone()), AccessView::Person(person.id().into()))
    }

    pub fn repository(repository: &Repository) -> Self {
        Self::Access(
            Some(repository.workspace.clone()),
            AccessView::Repository(repository.slug.clone()),
        )
    }

    /// `home` is the page for a URL that names none.
    fn current(home: &Self) -> Self {
        let hash = window().location().hash().unwrap_or_default();
        if hash.is_empty() { home.clone() } else { Self::at(&hash) }
    }

    pub fn at(hash: &str) -> Self {
        match *hash.trim_matches(['#', '/']).split('/').collect::<Vec<_>>() {
            [""] => Self::Invite,
            ["demo"] => Self::Demo,
            ["connect"] => Self::Connect,
            ["review"] => Self::Review,
            ["batch", id] => Self::Batch(id.into()),
            ["invitation", id] => Self::Invitation(id.into()),
            ["history"] => Self::History,
            ["access"] => Self::ACCESS,
            ["pending"] => Self::Access(None, AccessView::Invitations),
            ["access", workspace, ref rest @ ..] => AccessView::at(rest)
                .map_or(Self::NotFound, |view| Self::Access(workspace.parse().ok(), view)),
            ["open"] => Self::Open,
            ["opened"] => Self::Opened,
            _ => Self::NotFound,
        }
    }

    /// The page of the header's menu that this one belongs to.
    pub fn section(&self) -> Self {
        match self {
            Self::Review => Self::Invite,
            Self::Access(..) => Self::ACCESS,
            Self::Batch(_) | Self::Invitation(_) | Self::Open | Self::Opened => Self::History,
            other => other.clone(),
        }
    }

    pub fn href(&self) -> String {
        match self {
            Self::Invite | Self::NotFound => "#/".into(),
            Self::Demo => "#/demo".into(),
            Self::Connect => "#/connect".into(),
            Self::Review => "#/review".into(),
            Self::Batch(id) => format!("#/batch/{id}"),
            Self::Invitation(id) => format!("#/invitation/{id}"),
            Self::History => "#/history".into(),
            Self::Access(None, _) => "#/access".into(),
            Self::Access(Some(workspace), view) => format!("#/access/{workspace}{}", view.path()),
            Self::Open => "#/open".into(),
            Self::Opened => "#/opened".into(),
        }
    }
}

impl AccessView {
    fn at(path: &[&str]) -> Option<Self> {
        Some(match path {
            [] | ["people"] => Self::People,
            ["repositories"] => Self::Repositories,
            ["invitations"] => Self::Invitations,
            ["people", id] => Self::Person(js_sys::decode_uri_component(id).ok()?.into()),
            ["repositories", slug] => Self::Repository(slug.parse().ok()?),
            _ => return None,
        })
    }

    fn path(&self) -> String {
        match self {
            Self::People => String::new(),
            Self::Repositories => "/repositories".into(),
            Self::Invitations => "/invitations".into(),
            Self::Person(id) => {
                format!("/people/{}", String::from(js_sys::encode_uri_component(id)))
            }
            Self::Repository(slug) => format!("/repositories/{slug}"),
        }
    }
}

impl Navigation {
    pub fn new(home: Page) -> Self {
        let navigation = Self {
            page: RwSignal::new(Page::current(&home)),
            before_connect: StoredValue::new(Page::Invite),
            has_history: RwSignal::new(false),
        };
        window_event_listener(ev::hashchange, move |_| navigation.show(Page::current(&home)));
        navigation
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    /// Whether the connect page is shown, by its own URL or in place of a page that needs a connection.
    pub fn shows_connect_page(self, is_connected: bool) -> bool {
        match self.page.get() {
            Page::Connect => true,
            Page::Invite | Page::Review | Page::Access(..) => !is_connected,
            _ => false,
        }
    }

    pub fn go(self, page: &Page) {
        let _ = window().location().set_hash(&page.href());
        self.show(page.clone());
    }

    /// Like [`Self::go`], but Back does not return to the page that is left.
    pub fn replace(self, page: &Page) {
        let _ = window().location().replace(&page.href());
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
