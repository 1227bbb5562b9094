//! The browser as the client's transport.

use futures::future::LocalBoxFuture;
use leptos::prelude::window;

use super::{crypto, fetch, pace, time};
use crate::bitbucket::transport::{HttpHeader, Transport};
use crate::bitbucket::wire::reply::Reply;
use crate::bitbucket::wire::request::Request;
use crate::domain::Millis;

pub struct BrowserTransport {
    /// The proxy's URL, without a slash at the end.
    pub proxy_url: String,
}

impl BrowserTransport {
    fn url(&self, request: &Request) -> String {
        format!("{}{}", self.proxy_url, request.path_and_query())
    }
}

impl Transport for BrowserTransport {
    fn send<'a>(
        &'a self,
        request: &'a Request,
        headers: &'a [HttpHeader],
    ) -> LocalBoxFuture<'a, Option<Reply>> {
        Box::pin(async move {
            if request.is_read() && headers.is_empty() {
                return fetch::get(&self.url(request)).await;
            }
            fetch::send(&self.url(request), request, headers).await
        })
    }

    fn is_answered<'a>(&'a self, request: &'a Request) -> LocalBoxFuture<'a, bool> {
        Box::pin(async move { fetch::is_answering(&self.url(request)).await })
    }

    fn is_online(&self) -> bool {
        window().navigator().on_line()
    }

    fn now(&self) -> Millis {
        time::now()
    }

    fn history_time(&self) -> Millis {
        time::history_time()
    }

    fn random_id(&self) -> String {
        crypto::random_token()
    }

    fn reserve_hourly(&self) -> Result<(), Millis> {
        pace::reserve_hourly()
    }

    fn hourly_room(&self) -> usize {
        pace::hourly_room()
    }

    fn spawn(&self, task: LocalBoxFuture<'static, ()>) {
        wasm_bindgen_futures::spawn_local(task);
    }
}
