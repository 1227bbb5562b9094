//! Titles, notices and badges: how the panel says things.

use leptos::prelude::*;

use super::reactive::effect;
use crate::web::browser::focus;

/// A slug longer than this may wrap, since it would not otherwise fit on a phone.
const LONGEST_UNBROKEN: usize = 28;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Info,
    Success,
    Warning,
    Danger,
}

impl Tone {
    pub fn class(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Success => "success",
            Self::Warning => "warning",
            Self::Danger => "danger",
        }
    }
}

/// Names the page in the tab, and takes the focus so that a screen reader announces it.
#[component]
pub fn Title(
    #[prop(into)] text: Signal<String>,
    #[prop(optional, into)] lead: Signal<String>,
) -> AnyView {
    effect(move || document().set_title(&format!("{} · Bitbucket Invites", text.get())));
    window().scroll_to_with_x_and_y(0.0, 0.0);
    effect(|| focus::now_on(focus::TITLE));
    view! {
        <div>
            <h1 id=focus::TITLE tabindex="-1">
                {text}
            </h1>
            <p class="lead">{lead}</p>
        </div>
    }
    .into_any()
}

/// A boxed message. With an `id`, it can be given the focus.
#[component]
pub fn Notice(
    tone: Tone,
    #[prop(optional, into)] title: Option<String>,
    #[prop(optional)] id: Option<&'static str>,
    children: Children,
) -> AnyView {
    let role = (tone == Tone::Danger || id.is_some()).then_some("alert");
    view! {
        <div class=format!("notice {}", tone.class()) id=id tabindex=id.map(|_| "-1") role=role>
            {title.map(|title| view! { <p class="notice-title">{title}</p> })}
            {children()}
        </div>
    }
    .into_any()
}

pub fn notice(tone: Tone, text: impl Into<String>) -> AnyView {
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

/// Hidden text that a screen reader speaks whenever it changes.
pub fn announcement(text: Signal<String>) -> AnyView {
    let text = Memo::new(move |_| text.get());
    view! {
        <p class="visually-hidden" role="status">
            {text}
        </p>
    }
    .into_any()
}

#[component]
pub fn Card(#[prop(optional, into)] title: Option<String>, children: Children) -> AnyView {
    view! {
        <section class="card stack">
            {title.map(|title| view! { <h2>{title}</h2> })}{children()}
        </section>
    }
    .into_any()
}

#[component]
pub fn Folded(
    #[prop(into)] summary: Signal<String>,
    #[prop(optional)] is_open: bool,
    children: Children,
) -> AnyView {
    view! {
        <details open=is_open>
            <summary>{summary}</summary>
            <div class="stack">{children()}</div>
        </details>
    }
    .into_any()
}

#[component]
pub fn Actions(children: Children) -> AnyView {
    view! { <div class="actions">{children()}</div> }.into_any()
}

pub fn badge(tone: Tone, label: impl Into<String>) -> AnyView {
    view! { <span class=format!("badge {}", tone.class())>{label.into()}</span> }.into_any()
}

/// A name such as `course/team-7`, which breaks after its slash and not within a slug.
pub fn slug(name: &str) -> AnyView {
    let part = |part: &str| {
        let class = (part.len() <= LONGEST_UNBROKEN).then_some("slug");
        view! {
            <span class=class>{part.to_owned()}</span>
            <wbr />
        }
    };
    view! { <span>{name.split_inclusive('/').map(part).collect_view()}</span> }.into_any()
}
