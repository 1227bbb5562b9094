//! People × repositories, one row each, with what will happen to it.

use std::sync::Arc;

use leptos::prelude::*;

use super::Reviewing;
use super::editor::Editor;
use super::held::Duplicates;
use crate::domain::permission::Permission;
use crate::domain::review::{Action, Row, Skip};
use crate::domain::search::matcher;
use crate::web::browser::time;
use crate::web::components::{
    Button, Card, Look, Select, Table, TextField, Tone, badge, hint, in_range, text_cell,
};
use crate::web::state::Draft;

pub const FILTER: &str = "rows-filter";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filter {
    All,
    NeedingAttention,
    ToSend,
    Skipped,
}

const FILTERS: [(Filter, &str); 4] = [
    (Filter::All, "All rows"),
    (Filter::NeedingAttention, "Needing attention"),
    (Filter::ToSend, "To send"),
    (Filter::Skipped, "Skipped"),
];

impl Filter {
    fn passes(self, row: &Row) -> bool {
        match self {
            Self::All => true,
            Self::NeedingAttention => {
                !row.warnings.is_empty() || row.action == Action::Skip(Skip::Conflict)
            }
            Self::ToSend => !row.is_skipped(),
            Self::Skipped => row.is_skipped(),
        }
    }
}

#[component]
pub fn Rows(page: Reviewing, editor: Editor) -> AnyView {
    let (search, filter, draft) = (RwSignal::new(String::new()), page.filter, page.app.draft);
    let shown = Memo::new_with_compare(
        move |_| {
            let (matches, filter) = (matcher(&search.read()), filter.get());
            let is_shown = |row: &&Arc<Row>| {
                filter.passes(row) && matches(&row.planned.address, &row.planned.target)
            };
            page.review.read().rows.iter().filter(is_shown).cloned().collect::<Vec<_>>()
        },
        |_, _| true,
    );
    view! {
        <Card title="Invitations">
            <div class="filters">
                <TextField id="search" label="Search" kind="search" value=search />
                <Select
                    id=FILTER
                    label="Show"
                    options=FILTERS.map(|(filter, label)| (filter, label.to_owned())).into()
                    chosen=move || filter.get()
                    on_choose=move |it| filter.set(it)
                />
            </div>
            <Table
                label="Invitations"
                headings=&["Person", "Invited to", "Permission", "What happens", "Actions"]
                total=Signal::derive(move || shown.with(Vec::len))
                rows=Callback::new(move |range| {
                    in_range(&shown.read(), range)
                        .map(|(at, row)| cells(at, row, draft, editor))
                        .collect()
                })
                filter=Signal::derive(move || format!("{} {:?}", search.get(), filter.get()))
            />
            <Duplicates page />
        </Card>
    }
    .into_any()
}

fn cells(index: usize, row: &Row, draft: Draft, editor: Editor) -> Vec<AnyView> {
    let planned = &row.planned;
    let (id, pair, is_removed) = (format!("row-{index}"), planned.pair(), planned.removed);
    let about = format!("{} on {}", planned.address, planned.target.label());
    let person = editor.form(&id, &planned.written).unwrap_or_else(|| {
        (text_cell(planned.address.as_str()), hint(planned.note.clone().unwrap_or_default()))
            .into_any()
    });
    let (tone, verdict, reason) = describe(row);
    let warnings = row
        .warnings
        .iter()
        .map(|warning| view! { <p class="warning-text">{warning.to_string()}</p> });
    let toggle = move || draft.amendments.write().set_removed(pair.clone(), !is_removed);
    vec![
        person,
        text_cell(planned.target.label()),
        permission(index, row, &about, draft),
        (badge(tone, verdict), hint(reason), warnings.collect_view()).into_any(),
        view! {
            {editor.button(id, "Edit", planned.written.clone())}
            <Button label=if is_removed { "Restore" } else { "Remove" } look=Look::Quiet about on_press=toggle />
        }
        .into_any(),
    ]
}

fn permission(index: usize, row: &Row, about: &str, draft: Draft) -> AnyView {
    if row.planned.target.repository().is_none() {
        return hint("The group's");
    }
    let pair = row.planned.pair();
    let current = row.planned.conflict.is_empty().then_some(row.planned.permission);
    let blank = current.is_none().then(|| (None, "Choose".to_owned()));
    let levels = Permission::ALL.map(|level| (Some(level), level.label().to_owned()));
    let options = blank.into_iter().chain(levels).collect();
    let chosen = move || current;
    let choose = move |level| {
        if let Some(level) = level {
            draft.amendments.write().set_permission(pair.clone(), level);
        }
    };
    view! {
        <Select
            id=format!("permission-of-{index}")
            label=format!("Permission for {about}")
            hide_label=true
            options
            chosen
            on_choose=choose
        />
    }
    .into_any()
}

fn describe(row: &Row) -> (Tone, &'static str, String) {
    let skipped = |why: String| (Tone::Info, "Skipped", why);
    match &row.action {
        Action::Invite => (Tone::Success, "Invitation", String::new()),
        Action::InviteMember => (
            Tone::Success,
            "Invitation",
            "A member, but their permission could not be read, so there is no direct grant.".into(),
        ),
        Action::Grant { current, .. } => {
            let current = current.map_or("no direct access", Permission::as_str);
            (
                Tone::Success,
                "Direct grant",
                format!("Member: {current} → {}", row.planned.permission),
            )
        }
        Action::Enrol { invited: None } => (Tone::Success, "Invite, then grant", String::new()),
        Action::Enrol { .. } => {
            (Tone::Success, "Direct grant", "Already invited to the organisation.".into())
        }
        Action::Skip(Skip::Conflict) => {
            let levels: Vec<_> = row.planned.conflict.iter().map(|it| it.as_str()).collect();
            (Tone::Warning, "Your choice", format!("Listed with {}.", levels.join(" and ")))
        }
        Action::Skip(Skip::Removed) => (Tone::Info, "Removed", String::new()),
        Action::Skip(Skip::Claimed(claim)) if claim.status().is_open() => {
            skipped("Already in an unfinished batch.".into())
        }
        Action::Skip(Skip::Claimed(claim)) => {
            let level =
                claim.step.permission().map(|it| format!(", with {it}")).unwrap_or_default();
            skipped(format!(
                "In history as “{}”{level}, {}.",
                claim.status().label(),
                time::local(claim.updated_at)
            ))
        }
        Action::Skip(Skip::HasAccess(current)) => {
            skipped(format!("Member: already has {current}."))
        }
        Action::Skip(Skip::PermissionUnreadable) => skipped(
            "A member, but their permission could not be read, and a grant might lower it.".into(),
        ),
        Action::Skip(Skip::GroupsReadOnly) => {
            skipped("On this route, groups are managed at admin.atlassian.com.".into())
        }
    }
}
