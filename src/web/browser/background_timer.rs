//! A timer that keeps time in a background tab, where the page's own may fire only once a minute.

use std::cell::RefCell;
use std::pin::pin;

use futures::channel::oneshot;
use futures::future::select;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::{options, time};
use crate::domain::Millis;

#[derive(Default)]
struct Timers {
    worker: Option<Worker>,
    last_id: u32,
    pending: Vec<(u32, oneshot::Sender<()>)>,
}

thread_local! {
    static TIMERS: RefCell<Timers> = RefCell::default();
}

/// Starts the worker unless it is running. Call this while online, since its script is fetched.
pub fn start() {
    if TIMERS.with_borrow(|timers| timers.worker.is_some()) {
        return;
    }
    let Ok(worker) = Worker::new("timer-worker.js") else { return };
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        let fired = event.data().as_f64();
        TIMERS.with_borrow_mut(|timers| {
            timers.pending.retain(|(id, _)| Some(f64::from(*id)) != fired)
        });
    });
    let on_error =
        Closure::<dyn Fn()>::new(|| TIMERS.with_borrow_mut(|timers| timers.worker = None));
    worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
    TIMERS.with_borrow_mut(|timers| timers.worker = Some(worker));
}

/// Sleeps on the worker's timer. The page's timer runs too, in case there is no worker.
pub async fn sleep(delay: Millis) {
    // Dropping the sender wakes the receiver.
    let (sender, fired) = oneshot::channel();
    let _kept_without_worker = TIMERS.with_borrow_mut(|timers| {
        let Some(worker) = &timers.worker else { return Some(sender) };
        timers.last_id = timers.last_id.wrapping_add(1);
        let timer = options(&[("id", timers.last_id.into()), ("delay", (delay as f64).into())]);
        let _ = worker.post_message(&timer);
        timers.pending.push((timers.last_id, sender));
        None
    });
    select(fired, pin!(time::sleep(delay))).await;
}
