//! The parts that an invitation from history and one from pasted JSON have in common.

use leptos::prelude::*;

use super::reply::{ReplyFold, time_of};
use crate::bitbucket::wire::invitation::{FieldValue, Invitation};
use crate::domain::values::repository::Repository;
use crate::web::browser::time;
use crate::web::ui::{Avatar, Card, Title, Tone, badge, external_link, hint, live};

/// `children` are the page's actions.
#[component]
pub fn Heading(name: String, lead: Signal<String>, children: Children) -> AnyView {
    view! {
        <div class="page-heading">
            <Avatar name=name.clone() />
            <Title text=name lead />
            <div class="actions">{children()}</div>
        </div>
    }
    .into_any()
}

/// `children` stand in the main card. The reply's inviter is preferred to `sender`.
#[component]
pub fn Body(
    json: Signal<Option<String>>,
    repository: Option<Repository>,
    sender: Signal<String>,
    /// The title of the sender's card.
    sender_title: Signal<&'static str>,
    children: Children,
) -> AnyView {
    let aside = move || {
        let reply = Invitation::from_reply(&json.get().unwrap_or_default());
        (
            repository.as_ref().map(|repository| repository_card(repository, &reply)),
            sender_card(sender_title.get(), sender.get(), &reply),
        )
    };
    view! {
        <div class="columns">
            <div class="stack">
                <section class="card divided">{children()}</section>
                {live(move || json.get().map(|json| view! { <ReplyFold json /> }))}
            </div>
            <div class="stack">{live(aside)}</div>
        </div>
    }
    .into_any()
}

fn repository_card(repository: &Repository, reply: &Invitation) -> AnyView {
    let text = |key| match reply.repository_field(key) {
        FieldValue::Text(text) => Some(text),
        other => time_of(&other).map(time::date),
    };
    let visibility = match reply.repository_field("is_private") {
        FieldValue::Flag(is_private) => {
            Some(badge(Tone::Info, if is_private { "Private" } else { "Public" }))
        }
        _ => None,
    };
    let fact = |(label, key): (&'static str, &'static str)| {
        Some(view! {
            <dt>{label}</dt>
            <dd>{text(key)?}</dd>
        })
    };
    let facts = [("Language", "language"), ("Updated", "last_updated")].map(fact);
    let (name, description) =
        (external_link(repository.web_url(), repository.to_string()), text("description"));
    view! {
        <Card title="Repository">
            <p>{name} " " {visibility}</p>
            {description.map(hint)}
            <dl class="facts">{facts}</dl>
        </Card>
    }
    .into_any()
}

fn sender_card(title: &'static str, sender: String, reply: &Invitation) -> AnyView {
    let (name, url) = (reply.inviter().unwrap_or(sender), reply.avatar());
    let nickname = reply.inviter_nickname().map(|nickname| hint(format!("@{nickname}")));
    view! {
        <Card title>
            <div class="person">
                <Avatar name=name.clone() nostrip:url=url />
                <div>
                    <p>{name}</p>
                    {nickname}
                </div>
            </div>
        </Card>
    }
    .into_any()
}
