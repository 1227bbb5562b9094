//! Badges and a bar that show who has joined.

use leptos::prelude::*;

use crate::domain::history::ledger::Removals;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::Repository;
use crate::domain::view::joining::{Joining, JoiningNote};
use crate::domain::view::tally::Tally;
use crate::web::browser::time;
use crate::web::components::{Segment, StackedBar, Tone, badge, external_link, hint};

fn tone(joining: Joining) -> Option<Tone> {
    match joining {
        Joining::Joined => Some(Tone::Success),
        Joining::CannotTell => Some(Tone::Warning),
        Joining::Removed => Some(Tone::Info),
        Joining::NotYet | Joining::NotChecked => None,
    }
}

/// A badge, and a note of what the last check found and when. `None` before the first check.
pub fn joining_note(record: &Record, removals: &Removals) -> Option<(AnyView, AnyView)> {
    let JoiningNote { joining, label, detail } = JoiningNote::of(record, removals, time::now())?;
    let checked = match joining {
        Joining::Removed => None,
        _ => Some(hint(format!("Checked {}.", time::local(record.check?.at)))),
    };
    Some((badge(tone(joining).unwrap_or_default(), label), (hint(detail), checked).into_any()))
}

#[component]
pub fn JoiningBar(tally: Signal<Tally>) -> AnyView {
    let segment = move |joining: Joining| {
        let size = tally.read().count(joining);
        Segment {
            size,
            tone: tone(joining),
            label: format!("{} {}", number(size), joining.label().to_lowercase()),
        }
    };
    let label = Signal::derive(move || tally.read().headline());
    view! {
        <p class="joining-headline">{label}</p>
        <StackedBar label segments=Signal::derive(move || Joining::SHOWN.map(segment).into()) />
    }
    .into_any()
}

pub fn access_settings_link(repository: &Repository) -> AnyView {
    external_link(
        format!("{}/admin/permissions", repository.web_url()),
        format!("Access settings of {repository}"),
    )
}
