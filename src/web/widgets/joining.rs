//! Badges and a bar that show who has joined.

use leptos::prelude::*;

use crate::domain::history::record::Record;
use crate::domain::values::phrase::number;
use crate::domain::view::joining::{Joining, JoiningNote};
use crate::domain::view::tally::Tally;
use crate::web::browser::time;
use crate::web::ui::{Segment, StackedBar, Tone, badge, hint};

fn tone(joining: Joining) -> Option<Tone> {
    match joining {
        Joining::Joined => Some(Tone::Success),
        Joining::CannotTell => Some(Tone::Warning),

        Joining::NotYet | Joining::NotChecked => None,
    }
}

/// A badge, and a note of what the last check found and when. `None` before the first check.
pub fn joining_note(record: &Record) -> Option<(AnyView, AnyView)> {
    let JoiningNote { joining, detail } = JoiningNote::of(record, time::now())?;
    let checked = hint(format!("Checked {}.", time::local(record.check?.at)));
    Some((
        badge(tone(joining).unwrap_or_default(), joining.label()),
        (hint(detail), checked).into_any(),
    ))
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
