//! Every field of Bitbucket's reply, and the raw JSON.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::wire::invitation::{FieldValue, Invitation, ReplyField};
use crate::domain::values::phrase::count;
use crate::web::browser::{files, time};
use crate::web::components::{Actions, Button, Card, Folded, external_link, hint, text_cell, when};

#[component]
pub fn InvitationView(json: String) -> AnyView {
    let invitation = Invitation::from_reply(&json);
    let [own, inviter, repository] = invitation.sections();
    let avatar =
        view! { <Avatar name=invitation.inviter().unwrap_or_default() url=invitation.avatar() /> };
    view! {
        <div class="columns">
            {section("Invited by", avatar.into_any(), inviter)}
            {section("Repository", ().into_any(), repository)}
        </div>
        <Card>
            {(!own.is_empty())
                .then(|| view! { <Folded summary="The invitation's fields">{list(own)}</Folded> })}
            <Raw json />
        </Card>
    }
    .into_any()
}

fn section(title: &'static str, picture: AnyView, fields: Vec<ReplyField>) -> Option<AnyView> {
    let is_empty = fields.is_empty();
    let (prominent, rest): (Vec<_>, Vec<_>) =
        fields.into_iter().partition(|field| field.is_prominent);
    let more = (!rest.is_empty())
        .then(|| view! { <Folded summary=count(rest.len(), "more field")>{list(rest)}</Folded> });
    (!is_empty).then(|| view! { <Card title>{picture}{list(prominent)}{more}</Card> }.into_any())
}

fn list(fields: Vec<ReplyField>) -> AnyView {
    let item = |field: ReplyField| {
        view! {
            <div>
                <dt>{field.label}</dt>
                <dd>{value(field.value)}</dd>
            </div>
        }
    };
    view! { <dl class="fields">{fields.into_iter().map(item).collect_view()}</dl> }.into_any()
}

fn value(value: FieldValue) -> AnyView {
    match value {
        FieldValue::Absent => hint("None"),
        FieldValue::Flag(flag) => text_cell(if flag { "Yes" } else { "No" }),
        FieldValue::Text(text) => text_cell(text),
        FieldValue::Link(url) => external_link(url.clone(), url),
        FieldValue::Bytes(bytes) => text_cell(count(bytes, "byte")),
        FieldValue::Nested(fields) => list(fields),
        FieldValue::Time { written, is_utc } => {
            let Some(at) = time::parse(&written, is_utc) else { return text_cell(written) };
            let zone = if time::has_offset(&written) {
                ""
            } else if is_utc {
                " UTC"
            } else {
                " in Amsterdam"
            };
            view! {
                <time datetime=time::iso(at)>{time::local(at)}</time>
                {hint(format!("{written}{zone}"))}
            }
            .into_any()
        }
    }
}

#[component]
fn Avatar(name: String, url: Option<String>) -> AnyView {
    let initials: String =
        name.split_whitespace().filter_map(|word| word.chars().next()).take(2).collect();
    let (is_usable, url) = (RwSignal::new(url.is_some()), url.unwrap_or_default());
    // `referrerpolicy` must precede `src`, since the browser fetches as soon as `src` is set.
    let picture = move || {
        view! {
            <img
                alt=""
                referrerpolicy="no-referrer"
                src=url.clone()
                on:error=move |_| is_usable.set(false)
            />
        }
    };
    view! {
        <div class="avatar" aria-hidden="true">
            {initials.to_uppercase()}
            {when(move || is_usable.get(), picture)}
        </div>
    }
    .into_any()
}

#[component]
fn Raw(json: String) -> AnyView {
    let (indented, json, copied) =
        (files::indent_json(&json), StoredValue::new(json), RwSignal::new(""));
    let copy = move || {
        let json = json.get_value();
        spawn_local(async move {
            copied.try_set(if files::copy(&json).await {
                "Copied."
            } else {
                "The browser would not copy. Select the text instead."
            });
        });
    };
    view! {
        <Folded summary="Raw JSON">
            <Actions>
                <Button label="Copy JSON" on_press=copy />
                <Button
                    label="Download JSON"
                    on_press=move || files::download("invitation.json", &json.get_value())
                />
                <span class="hint" role="status">
                    {copied}
                </span>
            </Actions>
            <pre>{indented}</pre>
        </Folded>
    }
    .into_any()
}
