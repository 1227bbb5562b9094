//! The two rate-limit pools, kept in `localStorage` so that all tabs and reloads share them.

use std::cell::RefCell;

use super::storage::Key;
use super::time;
use crate::domain::Millis;
use crate::domain::batch::pace::{HourlyPace, Limits, MinutePace, Workload};

thread_local! {
    // These hold this tab's copy of each pool while `localStorage` cannot be written.
    static OWN_MINUTE: RefCell<Option<MinutePace>> = RefCell::default();
    static OWN_HOURLY: RefCell<Option<HourlyPace>> = RefCell::default();
}

/// Counts one request under `/2.0/repositories`, or gives the time at which it may go.
pub fn reserve_hourly() -> Result<(), Millis> {
    let mut hourly = read_hourly();
    let reserved = hourly.reserve(time::now());
    write_hourly(hourly);
    reserved
}

pub fn hourly_room() -> usize {
    read_hourly().room(time::now())
}

/// Roughly how long the work would take if it began now.
pub fn estimate(workload: &Workload) -> Millis {
    read().estimate(workload, time::now())
}

/// Writes only the pools that `change` changed, so as not to undo what another tab did meanwhile.
pub fn update<T>(change: impl FnOnce(&mut Limits) -> T) -> T {
    let before = read();
    let mut limits = before.clone();
    let result = change(&mut limits);
    if limits.minute != before.minute {
        OWN_MINUTE.set((!Key::Pace.write(&limits.minute)).then_some(limits.minute));
    }
    if limits.hourly != before.hourly {
        write_hourly(limits.hourly);
    }
    result
}

fn read() -> Limits {
    let minute = OWN_MINUTE.with_borrow(Clone::clone).or_else(|| Key::Pace.read());
    Limits { minute: minute.unwrap_or_default(), hourly: read_hourly() }
}

fn read_hourly() -> HourlyPace {
    OWN_HOURLY.with_borrow(Clone::clone).or_else(|| Key::HourlyPace.read()).unwrap_or_default()
}

fn write_hourly(hourly: HourlyPace) {
    OWN_HOURLY.set((!Key::HourlyPace.write(&hourly)).then_some(hourly));
}
