//! Every field of Bitbucket's reply, and the raw JSON.

use leptos::prelude::*;

use crate::bitbucket::wire::invitation::{FieldValue, Invitation, ReplyField};
use crate::domain::Millis;
use crate::domain::values::phrase::count;
use crate::web::browser::{files, time};
use crate::web::ui::{Actions, Button, CopyButton, Folded, external_link, hint, text_cell};

#[component]
pub fn ReplyFold(json: String) -> AnyView {
    let (fields, indented) = (Invitation::from_reply(&json).fields(), files::indent_json(&json));
    let json = StoredValue::new(json);
    let download = move || files::download("invitation.json", &json.get_value());
    view! {
        <section class="card divided">
            <Folded summary="Every field of Bitbucket's reply, and its JSON">
                {list(fields)} <Actions>
                    <Button label="Download JSON" on_press=download />
                    <CopyButton label="Copy JSON" text=Callback::new(move |()| json.get_value()) />
                </Actions> <pre>{indented}</pre>
            </Folded>
        </section>
    }
    .into_any()
}

/// `None` unless the field is a time that can be read.
pub fn time_of(value: &FieldValue) -> Option<Millis> {
    let FieldValue::Time { written, is_utc } = value else { return None };
    time::parse(written, *is_utc)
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
