//! Takes the browser through "Sign in with Bitbucket".
//!
//! A tab that is not connected goes to Bitbucket itself. A connected tab opens a window, since
//! leaving would lose its credentials and its running batch.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;

use super::navigation::{Navigation, Page};
use super::session::Session;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::auth::login::Login;
use crate::bitbucket::auth::oauth::{SignInAttempt, SignInError};
use crate::bitbucket::client::accounts_differ;
use crate::bitbucket::wire::health::OAuthClient;
use crate::web::browser::storage::Key;
use crate::web::browser::{callback, crypto};

/// What this tab stores while it is away at Bitbucket. It holds no token.
#[derive(Serialize, Deserialize)]
struct Departure {
    attempt: SignInAttempt,
    is_kept: bool,
    return_to: String,
}

#[derive(Clone, Default, PartialEq)]
pub enum SignInStage {
    #[default]
    Idle,
    /// The sign-in is going on in a separate window, which was opened at this URL.
    InWindow(String),
    Finishing,
    Failed(SignInError),
}

#[derive(Clone, Copy)]
pub struct SignIn {
    pub stage: RwSignal<SignInStage>,
    /// The kind of credential that was just added to the connection, and the page that says so.
    pub added: RwSignal<Option<(CredentialKind, Page)>>,
    session: Session,
    navigation: Navigation,
    window_attempt: StoredValue<Option<SignInAttempt>>,
}

impl SignIn {
    /// Creates the state, and finishes a sign-in if this tab has just come back from one.
    pub fn new(session: Session, navigation: Navigation) -> Self {
        let this = Self {
            stage: RwSignal::default(),
            added: RwSignal::default(),
            session,
            navigation,
            window_attempt: StoredValue::new(None),
        };
        this.arrive();
        // The Back button on Bitbucket's error page may show this page without loading it again.
        window_event_listener(leptos::ev::pageshow, move |_| this.arrive());
        callback::listen(move |query| {
            let attempt =
                this.window_attempt.write_value().take_if(|attempt| attempt.is_answered_by(&query));
            if let Some(attempt) = attempt {
                spawn_local(this.finish(attempt, query));
            }
        });
        this
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    pub async fn begin(self, oauth_client: OAuthClient) {
        let in_window = self.session.client().is_some();
        let prefix = if in_window { callback::WINDOW_PREFIX } else { "" };
        let attempt = SignInAttempt {
            state: format!("{prefix}{}", crypto::random_token()),
            verifier: crypto::random_token(),
            callback_url: callback::url(),
        };
        let Some(digest) = crypto::sha256(&attempt.verifier).await else {
            return self.fail(SignInError::InsecurePage);
        };
        let url = attempt.authorize_url(&oauth_client, &digest);
        if in_window {
            self.window_attempt.set_value(Some(attempt));
            callback::open_window(&url);
            return self.stage.set(SignInStage::InWindow(url));
        }
        let return_to = match self.navigation.page.get_untracked() {
            Page::Connect => self.navigation.before_connect.get_value().href(),
            page => page.href(),
        };
        let is_kept = untrack(|| self.session.is_kept());
        if Key::SignIn.write(&Departure { attempt, is_kept, return_to }) {
            callback::leave_for(&url);
        } else {
            self.fail(SignInError::Storage);
        }
    }

    /// Connects with a pasted token or a finished sign-in, and returns to the page that needed it.
    pub fn connect(self, login: Login) {
        let before = untrack(|| self.session.logins());
        let (kind, is_confirmed) = (login.kind(), login.identity.is_some());
        self.session.connect(login);
        let after = untrack(|| self.session.logins());
        self.stage.set(SignInStage::Idle);
        self.window_attempt.set_value(None);

        let origin = self.navigation.before_connect.get_value();
        let is_second = after.len() > before.len() && !before.is_empty();
        let is_awaited = matches!(origin, Page::Review | Page::Batch(_) | Page::Invitation(_));
        let has_news_here = accounts_differ(&after) || is_second && !is_awaited;
        let mut page = self.navigation.page.get_untracked();
        if page == Page::Connect && !has_news_here {
            self.navigation.go(&origin);
            page = origin;
        }
        self.added.set((!is_confirmed || !before.is_empty()).then_some((kind, page)));
    }

    fn arrive(self) {
        let departure = Key::SignIn.read::<Departure>();
        Key::SignIn.remove();
        match (departure, callback::take_query()) {
            (Some(Departure { attempt, is_kept, return_to }), query) => {
                self.session.set_kept(is_kept);
                self.navigation.go(&Page::Connect);
                self.navigation.before_connect.set_value(Page::at(&return_to));
                match query {
                    Some(query) => spawn_local(self.finish(attempt, query)),
                    None => self.fail(SignInError::Callback(attempt.callback_url)),
                }
            }
            (None, Some(_)) => {
                self.navigation.go(&Page::Connect);
                self.fail(SignInError::Unexpected);
            }
            (None, None) => {}
        }
    }

    async fn finish(self, attempt: SignInAttempt, query: String) {
        self.stage.set(SignInStage::Finishing);
        let proxy = self.session.proxy.get();
        let login = match attempt.finish(&proxy, &query).await {
            Ok(tokens) => Login::from(tokens),
            Err(error) => return self.fail(error),
        };
        // Bitbucket has just issued the token, so a refusal here can only be for want of a scope.
        let identified = login.clone().identified(&proxy).await;
        self.connect(identified.unwrap_or(login));
    }

    fn fail(self, error: SignInError) {
        self.stage.set(SignInStage::Failed(error));
    }
}
