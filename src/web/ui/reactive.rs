//! Signals that follow the clock or a request, and views that follow a signal.

use std::time::Duration;

use futures::future::abortable;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::Millis;
use crate::web::browser::time;

/// Runs `load` whenever a signal that it reads changes; `None` until that run has its answer. An
/// older run is dropped, so it can never overwrite a newer one. For reads only, never for writes.
pub fn loaded<T, Loading>(load: impl Fn() -> Loading + 'static) -> RwSignal<Option<T>>
where
    T: Send + Sync + 'static,
    Loading: Future<Output = Option<T>> + 'static,
{
    let value = RwSignal::new(None);
    effect(move || {
        value.set(None);
        let (loading, handle) = abortable(load());
        on_cleanup(move || handle.abort());
        spawn_local(async move {
            if let Ok(answer) = loading.await {
                value.try_set(answer);
            }
        });
    });
    value
}

/// A signal of the current time, updated once a second.
pub fn clock() -> RwSignal<Millis> {
    let now = RwSignal::new(time::now());
    if let Ok(timer) =
        set_interval_with_handle(move || now.set(time::now()), Duration::from_secs(1))
    {
        on_cleanup(move || timer.clear());
    }
    now
}

/// Shows `view` while `condition` holds. The view is rebuilt only when the condition flips.
pub fn when<View: IntoAny>(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    view: impl Fn() -> View + Send + Sync + 'static,
) -> AnyView {
    // The closures are boxed, so that this function is compiled once and not for every caller.
    fn erased(
        condition: Box<dyn Fn() -> bool + Send + Sync>,
        view: Box<dyn Fn() -> AnyView + Send + Sync>,
    ) -> AnyView {
        let holds = Memo::new(move |_| condition());
        live(move || holds.get().then(&view))
    }
    erased(Box::new(condition), Box::new(move || view().into_any()))
}

/// A view that follows the signals it reads. Its type is erased, which keeps the wasm file small.
pub fn live<View: IntoAny>(view: impl Fn() -> View + Send + Sync + 'static) -> AnyView {
    fn erased(view: Box<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
        (move || view()).into_any()
    }
    erased(Box::new(move || view().into_any()))
}

/// Like [`live`], but builds every element again instead of updating the last view.
pub fn anew(view: impl Fn() -> Option<AnyView> + Send + Sync + 'static) -> AnyView {
    let is_second = StoredValue::new(false);
    live(move || {
        is_second.update_value(|is_second| *is_second ^= true);
        if is_second.get_value() { (None, view()) } else { (view(), None) }
    })
}

/// Runs `run` now, and again whenever a signal that it reads changes. It is boxed, so that Leptos's effect is
/// compiled once and not for every caller.
pub fn effect(run: impl FnMut() + 'static) {
    fn erased(run: Box<dyn FnMut()>) {
        Effect::new(run);
    }
    erased(Box::new(run));
}

/// The value of an attribute such as `aria-expanded`, which is the word "true" or "false". As a signal it
/// shares its code with every other, which a closure would not.
pub fn aria(condition: impl Fn() -> bool + Send + Sync + 'static) -> Signal<String> {
    Signal::derive(move || condition().to_string())
}

/// Like [`effect`], and tells `run` whether it has run before.
pub fn effect_again(mut run: impl FnMut(bool) + 'static) {
    let mut has_run = false;
    effect(move || run(std::mem::replace(&mut has_run, true)));
}
