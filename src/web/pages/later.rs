//! The part of the panel that the connect page and the empty invite form can be shown without.
//!
//! With the `split` feature, whatever is reachable only through [`Later`] goes into a second wasm
//! file, fetched when it is first needed. Calling such code directly still works; it only moves
//! that code into the first download, which a test weighs.

use std::rc::Rc;

use futures::future::{LocalBoxFuture, join};
use futures::lock::Mutex;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::invite::{groups, people, single, submit};
use super::{alerts, shell};
use crate::web::browser::time;
use crate::web::components::{Problems, live};
use crate::web::state::{App, Draft, Page, Source};

#[derive(Clone, Copy)]
pub struct Later {
    pub page: fn(Page) -> AnyView,
    pub reminders: fn() -> AnyView,
    pub column_choice: fn() -> AnyView,
    pub group_list: fn() -> AnyView,
    pub last_failure: fn() -> AnyView,
    pub under_way: fn() -> AnyView,
    pub read_text: fn(Draft),
    pub read_file: fn(File) -> LocalBoxFuture<'static, Result<Source, String>>,
    pub submit: fn(App, Problems, submit::Intent),
    start: fn(App, Owner) -> LocalBoxFuture<'static, ()>,
}

impl Later {
    fn new() -> Self {
        Self {
            page: shell::later_page,
            reminders: alerts::Reminders,
            column_choice: people::ColumnChoice,
            group_list: groups::GroupList,
            last_failure: single::LastFailure,
            under_way: single::UnderWay,
            read_text: Draft::read_text,
            read_file: |file| Box::pin(people::read(file)),
            submit: submit::submit,
            // History is read before any of this can be used, so nothing is sent in ignorance of it.
            start: |app, owner| {
                Box::pin(async move {
                    join(app.history.open(), async { time::warm_up() }).await;
                    app.draft.read_text();
                    owner.with(|| app.runner.recover());
                })
            },
        }
    }
}

#[cfg(feature = "split")]
#[wasm_split_helpers::wasm_split(later, fallible)]
fn fetch() -> Result<Later, wasm_split_helpers::SplitLoaderError> {
    Ok(Later::new())
}

#[cfg(not(feature = "split"))]
async fn fetch() -> Result<Later, std::convert::Infallible> {
    Ok(Later::new())
}

#[derive(Clone, Copy)]
pub struct Loader {
    pub later: RwSignal<Option<Later>>,
    pub has_failed: RwSignal<bool>,
    app: App,
    /// The shell's, which outlives every page. Locked while loading.
    owner: StoredValue<Rc<Mutex<Owner>>, LocalStorage>,
}

impl Loader {
    pub fn provide(app: App) -> Self {
        let owner =
            StoredValue::new_local(Rc::new(Mutex::new(Owner::current().unwrap_or_default())));
        let loader =
            Self { later: RwSignal::new(None), has_failed: RwSignal::new(false), app, owner };
        provide_context(loader);
        loader
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// `None` if it could not be fetched, which the shell then says.
    pub async fn load(self) -> Option<Later> {
        let owner = self.owner.get_value();
        let owner = owner.lock().await;
        if self.later.with_untracked(Option::is_none) {
            let fetched = fetch().await.ok();
            self.has_failed.set(fetched.is_none());
            (fetched?.start)(self.app, owner.clone()).await;
            self.later.set(fetched);
        }
        self.later.get_untracked()
    }

    pub fn prefetch(self) {
        if self.later.with_untracked(Option::is_none) {
            spawn_local(async move {
                self.load().await;
            });
        }
    }

    /// Shows one of its views once it is there.
    pub fn view(self, pick: fn(Later) -> fn() -> AnyView) -> AnyView {
        live(move || self.later.get().map(|later| pick(later)()))
    }
}
