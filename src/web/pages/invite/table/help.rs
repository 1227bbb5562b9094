//! Tells what a list can hold, and offers one to start from.

use leptos::prelude::*;

use crate::import::templates::{ROSTER_REPOSITORIES, TEMPLATE, roster, second_week_roster};
use crate::web::browser::files;
use crate::web::components::{Button, Look, when};
use crate::web::state::App;

const HINT: &str = "A list may have name, repository and permission columns. Under Repositories, \
    course/{team} takes a column's value.";

/// `on_sample` gets a file's name, its text, and the repositories that go with it.
#[component]
pub fn ListHelp(on_sample: Callback<(String, String, String)>) -> AnyView {
    let app = App::get();
    let sample = move |label: &'static str, name: &'static str, text: fn() -> String| {
        let load = move || on_sample.run((name.into(), text(), ROSTER_REPOSITORIES.into()));
        view! { <Button label look=Look::Quiet on_press=load /> }
    };
    let samples = move || {
        (
            sample("Load a sample roster", "sample-roster.csv", roster),
            sample("Load its second week", "second-week.csv", second_week_roster),
        )
    };
    view! {
        <div class="list-help">
            <p class="hint">{HINT}</p>
            <Button
                label="Download a template"
                look=Look::Quiet
                on_press=|| files::download("people.csv", TEMPLATE)
            />
            {when(move || app.is_sandbox(), samples)}
        </div>
    }
    .into_any()
}
