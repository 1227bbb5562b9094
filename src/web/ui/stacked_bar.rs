//! A bar that shows how a whole divides, with a legend that says the same in words.

use leptos::prelude::*;

use super::feedback::{Actions, Tone, badge};
use super::reactive::live;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub size: usize,
    /// The colour, or `None` for work that is still to come, which is drawn unfilled.
    pub tone: Option<Tone>,
    /// The legend's text, including the count, as in "87 joined".
    pub label: String,
}

/// Segments of size 0 are not drawn.
#[component]
pub fn StackedBar(#[prop(into)] label: Signal<String>, segments: Signal<Vec<Segment>>) -> AnyView {
    let each = move |draw: fn(Segment) -> AnyView| {
        live(move || {
            segments.get().into_iter().filter(|segment| segment.size > 0).map(draw).collect_view()
        })
    };
    view! {
        <div class="stacked-bar" role="img" aria-label=label>
            {each(part)}
        </div>
        <Actions>{each(legend)}</Actions>
    }
    .into_any()
}

fn part(segment: Segment) -> AnyView {
    let class = segment.tone.map_or("unfilled", Tone::class);
    view! { <span class=class style:flex-grow=segment.size.to_string()></span> }.into_any()
}

fn legend(segment: Segment) -> AnyView {
    badge(segment.tone.unwrap_or_default(), segment.label)
}
