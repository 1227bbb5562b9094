//! The sentence above Send, with its notes and warnings.

use leptos::prelude::*;

use super::other_route::organisation_button;
use super::single::Single;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::single::{Forecast, SendWarning};
use crate::web::app::{App, Page, link};
use crate::web::browser::time;
use crate::web::ui::{Actions, Button, Look, Notice, Tone, hint, live, paragraph, when};

#[component]
pub fn ForecastNote(single: Single) -> AnyView {
    let draft = App::get().draft;
    // While the invitation is being sent, history has it already, and would call it a repeat.
    let shown = Memo::new(move |before: Option<&Option<Forecast>>| match draft.sending.get() {
        Some(_) => before.cloned().flatten(),
        None => single.forecast.get(),
    });
    view! {
        <div class="forecast" role="status">
            {live(move || shown.get().map(|forecast| note(single, forecast)))}
        </div>
    }
    .into_any()
}

fn note(single: Single, forecast: Forecast) -> AnyView {
    let Forecast { sentence, notes, warnings, task, earlier, .. } = forecast;
    let app = App::get();
    let tone = if warnings.is_empty() { Tone::Info } else { Tone::Warning };
    let stopped = if task.is_some() {
        "Nothing was sent. Press Send again to send it anyway."
    } else {
        "Nothing was sent."
    };
    let earlier = earlier.map(|record| {
        let again = move || app.draft.apply(Edit::RepeatUntil(Some(time::history_time())));
        let again = (!record.status().is_open()).then(
            || view! { <Button label="Invite them again" look=Look::Quiet on_press=again /> },
        );
        view! {
            <Actions>
                {link(&Page::Invitation(record.id.clone()), "See that invitation")} {again}
            </Actions>
        }
    });
    view! {
        <Notice tone>
            <p>
                <strong>{sentence}</strong>
            </p>
            {warnings.into_iter().map(warning).collect_view()}
            {hint(notes.join(" "))}
            {earlier}
            {when(
                move || single.was_stopped.get(),
                move || {
                    view! {
                        <p>
                            <strong>{stopped}</strong>
                        </p>
                    }
                },
            )}
        </Notice>
    }
    .into_any()
}

fn warning(warning: SendWarning) -> AnyView {
    let text = paragraph(warning.to_string());
    let SendWarning::Managed(workspace) = warning else { return text };
    view! {
        {text}
        <Actions>{organisation_button(Some(workspace), Vec::new())}</Actions>
    }
    .into_any()
}
