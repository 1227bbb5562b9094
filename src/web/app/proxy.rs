//! The proxy, with its last health report as a signal.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::proxy::Proxy;
use crate::bitbucket::wire::health::{Health, OAuthClient};
use crate::domain::history::outcome::Outcome;
use crate::web::browser::transport::BrowserTransport;

#[derive(Clone, Copy)]
pub struct ProxyState {
    pub url: StoredValue<String>,
    /// The result of the last health check, or `None` before the first.
    pub health: RwSignal<Option<Result<Health, Outcome>>>,
    /// The report of the last check that succeeded, which holds while the proxy restarts.
    pub last_report: Memo<Option<Health>>,
    proxy: StoredValue<Arc<Proxy>>,
}

impl ProxyState {
    pub fn new(url: String) -> Self {
        let health = RwSignal::new(None::<Result<Health, Outcome>>);
        let on_check = move |checked: &Result<Health, Outcome>| {
            if health.with_untracked(|known: &Option<_>| known.as_ref() != Some(checked)) {
                health.set(Some(checked.clone()));
            }
        };
        let last_report = Memo::new(move |before: Option<&Option<Health>>| {
            health.get().and_then(Result::ok).or_else(|| before.cloned().flatten())
        });
        let transport = BrowserTransport { proxy_url: url.clone() };
        let proxy = Proxy::new(Arc::new(transport), Box::new(on_check));
        Self {
            url: StoredValue::new(url),
            health,
            last_report,
            proxy: StoredValue::new(Arc::new(proxy)),
        }
    }

    pub fn get(self) -> Arc<Proxy> {
        self.proxy.get_value()
    }

    /// The proxy's health report, or `None` unless the last check succeeded.
    pub fn healthy(self) -> Option<Health> {
        self.health.get()?.ok()
    }

    pub fn oauth_client(self) -> Option<OAuthClient> {
        self.last_report.get()?.oauth_client
    }

    pub fn check_soon(self) {
        spawn_local(async move { drop(self.get().check().await) });
    }
}
