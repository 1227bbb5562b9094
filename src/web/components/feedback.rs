//! Titles, notices and badges: how the panel says things.

use leptos::prelude::*;

use super::link_button;
use crate::domain::outcome::{Cause, Outcome, Status};
use crate::web::browser::focus;
use crate::web::state::Page;

/// Names the page in the tab, and takes the focus so that a screen reader announces it.
#[component]
pub fn Title(text: &'static str, #[prop(optional, into)] lead: Signal<String>) -> AnyView {
    document().set_title(&format!("{text} · Bitbucket Invites"));
    window().scroll_to_with_x_and_y(0.0, 0.0);
    Effect::new(|| focus::now_on(focus::TITLE));
    view! {
        <div>
            <h1 id=focus::TITLE tabindex="-1">{text}</h1>
            <p class="lead">{lead}</p>
        </div>
    }
    .into_any()
}

/// `tone` is `info`, `success`, `warning` or `danger`. With an `id` it can be given the focus.
#[component]
pub fn Notice(
    tone: &'static str,
    #[prop(optional, into)] title: Option<String>,
    #[prop(optional)] id: Option<&'static str>,
    children: Children,
) -> AnyView {
    view! {
        <div class=format!("notice {tone}") id=id tabindex=id.map(|_| "-1") role=(tone == "danger" || id.is_some()).then_some("alert")>
            {title.map(|title| view! { <p class="notice-title">{title}</p> })}
            {children()}
        </div>
    }
    .into_any()
}

pub fn notice(tone: &'static str, text: impl Into<String>) -> AnyView {
    let text = text.into();
    view! { <Notice tone>{paragraph(text)}</Notice> }.into_any()
}

pub fn paragraph(text: impl Into<String>) -> AnyView {
    view! { <p>{text.into()}</p> }.into_any()
}

pub fn hint(text: impl Into<String>) -> AnyView {
    view! { <p class="hint">{text.into()}</p> }.into_any()
}

pub fn bullets(items: impl IntoIterator<Item = String>) -> AnyView {
    fn list(items: Vec<String>) -> AnyView {
        view! { <ul>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }
            .into_any()
    }
    list(items.into_iter().collect())
}

/// Said by a screen reader when it changes, and not shown.
pub fn announcement(text: Signal<String>) -> AnyView {
    let text = Memo::new(move |_| text.get());
    view! { <p class="visually-hidden" role="status">{text}</p> }.into_any()
}

#[component]
pub fn Card(#[prop(optional, into)] title: Option<String>, children: Children) -> AnyView {
    view! { <section class="card stack">{title.map(|title| view! { <h2>{title}</h2> })}{children()}</section> }.into_any()
}

#[component]
pub fn Folded(#[prop(into)] summary: Signal<String>, children: Children) -> AnyView {
    view! { <details><summary>{summary}</summary><div class="stack">{children()}</div></details> }
        .into_any()
}

#[component]
pub fn Actions(children: Children) -> AnyView {
    view! { <div class="actions">{children()}</div> }.into_any()
}

pub fn tone(status: Status) -> &'static str {
    match status {
        Status::Sent | Status::Granted => "success",
        Status::Unknown | Status::Waiting => "warning",
        Status::Failed => "danger",
        _ => "info",
    }
}

pub fn badge(tone: &'static str, label: impl Into<String>) -> AnyView {
    view! { <span class=format!("badge {tone}")>{label.into()}</span> }.into_any()
}

/// What happened, whether anything was sent, what to do next, and the other side's own words.
#[component]
pub fn OutcomeNotice(
    outcome: Outcome,
    #[prop(optional, into)] title: Option<String>,
    #[prop(optional)] id: Option<&'static str>,
    /// For error that concerns no one request: "Nothing was sent" would be untrue of a batch.
    #[prop(optional)]
    is_general: bool,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let told = outcome.explain();
    let reconnecting_helps = outcome.cause.is_some_and(Cause::is_about_credentials);
    let title = title.unwrap_or_else(|| outcome.status.label().to_owned());
    let tone = tone(outcome.status);
    let body = move || {
        view! {
            {paragraph([told.happened, if is_general { "" } else { told.was_sent }, told.next].join(" "))}
            {outcome.quote().map(|quote| view! { <blockquote>{quote}</blockquote> })}
            <Actions>{reconnecting_helps.then(|| link_button(&Page::Connect, "Reconnect"))}{children.map(|it| it())}</Actions>
        }
    };
    match id {
        Some(id) => view! { <Notice tone title id>{body()}</Notice> }.into_any(),
        None => view! { <Notice tone title>{body()}</Notice> }.into_any(),
    }
}
