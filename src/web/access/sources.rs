//! The table with one line for each source of access.

use std::sync::Arc;

use leptos::prelude::*;

use super::dialog::change_access;
use super::parts::link_to;
use crate::domain::access::person::Person;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::source::{Source, SourceKind};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::web::app::{App, Page, link};
use crate::web::ui::{Button, Look, Menu, fixed_table, hint, live, text_cell};

/// A line names this many people or repositories before it folds the rest.
const NAMED: usize = 2;

/// One source, with the people or the repositories that it leads to.
pub struct SourceLine {
    pub source: Source,
    pub links: Vec<(Page, String)>,
    /// The person whose source it is, if the line offers to change it.
    pub person: Option<Person>,
}

pub fn source_table(
    headings: &'static [&'static str],
    lines: Vec<SourceLine>,
    reading: Arc<AccessReading>,
) -> AnyView {
    let app = App::get();
    fixed_table("Sources of access", headings, lines, move |line| cells(app, line, &reading))
}

fn cells(
    app: App,
    SourceLine { source, links, person }: &SourceLine,
    reading: &Arc<AccessReading>,
) -> Vec<AnyView> {
    let (label, permission) = (text_cell(source.label()), source.permission_label());
    let change = person.as_ref().and_then(|person| {
        Some((person, source.target()?, AccessRequest::of_source(person, source)?))
    });
    let Some((person, target, request)) = change else {
        return vec![
            label,
            folded_links(links),
            text_cell(permission),
            source.link().map(link_to).into_any(),
        ];
    };
    let about = format!("{} from {}", person.full_label(), target.label());
    let subject = StoredValue::new((request, reading.clone()));
    let ask = move |level| {
        let (request, shared) = subject.get_value();
        change_access(app, request.with_level(level), Some(shared));
    };
    let others = Permission::ALL.into_iter().filter(|level| source.step(Some(*level)).is_some());
    let others: Vec<_> = others.map(|level| view! { <Button label=format!("Change to {}", level.label()) on_press=move || ask(Some(level)) /> }.into_any()).collect();
    let (permission, action) = match source.kind {
        SourceKind::Direct(_) => {
            (view! { <Menu label=permission>{others}</Menu> }.into_any(), "Remove")
        }
        SourceKind::Invitation(..) => (text_cell(permission), "Revoke"),
        SourceKind::Unsent(_) => (text_cell(permission), "Stop"),
        _ => (text_cell(permission), "Remove"),
    };
    vec![
        label,
        folded_links(links),
        permission,
        view! { <Button label=action look=Look::QuietDanger about on_press=move || ask(None) /> }
            .into_any(),
    ]
}

/// Such as "api, web and 4 more", where the last words unfold the rest.
fn folded_links(links: &[(Page, String)]) -> AnyView {
    if links.is_empty() {
        return hint("None");
    }
    let (links, is_unfolded) = (links.to_vec(), RwSignal::new(links.len() <= NAMED + 1));
    live(move || {
        let shown = if is_unfolded.get() { links.len() } else { NAMED };
        let mut parts: Vec<_> =
            links[..shown].iter().map(|(page, name)| link(page, name)).collect();
        if shown < links.len() {
            let label = format!("{} more", number(links.len() - shown));
            parts.push(
                view! { <Button label look=Look::Quiet on_press=move || is_unfolded.set(true) /> }
                    .into_any(),
            );
        }
        let last = parts.len() - 1;
        let joined = |(place, part)| {
            (
                if place == 0 {
                    ""
                } else if place == last {
                    " and "
                } else {
                    ", "
                },
                part,
            )
                .into_any()
        };
        Vec::from_iter(parts.into_iter().enumerate().map(joined))
    })
}
