//! The clock, timers, and times in the viewer's zone. The browser knows the zones, so we ship none.

use std::cell::Cell;

use gloo_timers::future::TimeoutFuture;
use js_sys::{Array, Date, Function, Intl};
use wasm_bindgen::JsValue;

use super::options;
use crate::domain::{LATEST_TIME, Millis};

const HOUR: f64 = 3_600_000.0;

thread_local! {
 /// A time that is later than every record in history.
 pub static AFTER_HISTORY: Cell<Millis> = const { Cell::new(0) };
    static LOCAL: Function = formatter(None, &[("dateStyle", "medium".into()), ("timeStyle", "short".into())]);
    static DATE: Function = formatter(None, &[("dateStyle", "medium".into())]);
    /// The Swedish locale is used because it writes `2011-01-11 01:03:31`, as Bitbucket does.
    static AMSTERDAM: Function = formatter(
        Some("sv-SE"),
        &[("dateStyle", "short".into()), ("timeStyle", "medium".into()), ("timeZone", "Europe/Amsterdam".into())],
    );
}

pub fn now() -> Millis {
    Date::now() as Millis
}

/// The present, unless the clock has been set back behind history.
pub fn history_time() -> Millis {
    now().max(AFTER_HISTORY.get())
}

/// Even a sleep of zero lets the page paint and take input.
pub async fn sleep(time: Millis) {
    TimeoutFuture::new(time.min(i32::MAX as Millis) as u32).await;
}

/// Builds the time formatter early. That takes tens of milliseconds, which would delay a long list.
pub fn warm_up() {
    LOCAL.with(|_| ());
}

pub fn local(time: Millis) -> String {
    LOCAL.with(|formatter| format(formatter, time.min(LATEST_TIME) as f64))
}

pub fn date(time: Millis) -> String {
    DATE.with(|formatter| format(formatter, time.min(LATEST_TIME) as f64))
}

pub fn iso(time: Millis) -> String {
    Date::new(&(time.min(LATEST_TIME) as f64).into()).to_iso_string().into()
}

/// Reads one of Bitbucket's times. Without an offset it is Amsterdam local time, unless `is_utc`.
pub fn parse(written: &str, is_utc: bool) -> Option<Millis> {
    let (clock, text) = (written.get(..19)?.replace('T', " "), written.replacen(' ', "T", 1));
    if !clock.chars().all(|c| c.is_ascii_digit() || "-: ".contains(c)) {
        return None;
    }
    let as_utc = Date::parse(&format!("{text}Z"));
    let time = if has_offset(written) {
        Date::parse(&text)
    } else if is_utc || as_utc.is_nan() {
        as_utc
    } else {
        let summer = as_utc - 2.0 * HOUR;
        let is_summer = AMSTERDAM.with(|formatter| format(formatter, summer)) == clock;
        if is_summer { summer } else { as_utc - HOUR }
    };
    (time >= 0.0).then_some(time as Millis)
}

pub fn has_offset(written: &str) -> bool {
    written.get(19..).is_some_and(|rest| rest.contains(['Z', '+', '-']))
}

fn formatter(locale: Option<&str>, style: &[(&str, JsValue)]) -> Function {
    let locales: Array = locale.into_iter().map(JsValue::from).collect();
    Intl::DateTimeFormat::new(&locales, &options(style)).format()
}

fn format(formatter: &Function, time: f64) -> String {
    formatter
        .call1(&JsValue::NULL, &time.into())
        .ok()
        .and_then(|text| text.as_string())
        .unwrap_or_default()
}
