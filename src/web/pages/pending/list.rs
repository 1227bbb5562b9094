//! The table of pending invitations: search, sort, select and export.

use leptos::prelude::*;

use super::changes::Changes;
use crate::bitbucket::lookup::Pending;
use crate::domain::address::Address;
use crate::domain::report;
use crate::domain::repository::Workspace;
use crate::domain::target::Target;
use crate::domain::wording::duration;
use crate::web::browser::{files, time};
use crate::web::components::{
    Actions, Button, Checkbox, Look, Select, Table, TextField, hint, in_range, text_cell, when,
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum SortOrder {
    Newest,
    Oldest,
    Address,
    Inviter,
}

const ORDERS: [(SortOrder, &str); 4] = [
    (SortOrder::Newest, "Newest first"),
    (SortOrder::Oldest, "Oldest first"),
    (SortOrder::Address, "Address"),
    (SortOrder::Inviter, "Inviter"),
];

#[component]
pub fn List(
    workspace: RwSignal<Option<Workspace>>,
    pending: Memo<Vec<Pending>>,
    changes: Changes,
) -> AnyView {
    let (search, order, ticked) = (
        RwSignal::new(String::new()),
        RwSignal::new(SortOrder::Newest),
        RwSignal::new(Vec::<Address>::new()),
    );
    let shown = Memo::new(move |_| arrange(pending.get(), &search.read(), order.get()));
    // What a search has hidden is not revoked unseen.
    let selected = move || {
        shown.get().into_iter().filter(|it| ticked.read().contains(&it.address)).collect::<Vec<_>>()
    };
    let revoke = move |invitations: Vec<Pending>| {
        workspace.get().into_iter().for_each(|it| changes.revoke(it, invitations.clone()))
    };

    let cells = move |(_, invitation): (usize, &Pending)| {
        let (about, own) = (invitation.address.to_string(), StoredValue::new(invitation.clone()));
        let address = move || own.get_value().address;
        let tick = move |is_on: bool| {
            ticked.write().retain(|it| *it != address());
            ticked.write().extend(is_on.then(address));
        };
        let is_checked = ticked.read().contains(&invitation.address);
        let send_again = move || {
            workspace.get().into_iter().for_each(|it| changes.send_again(it, own.get_value()))
        };
        let (has_groups, again) = (!invitation.groups.is_empty(), about.clone());
        let label = about.clone();
        let age = time::parse(&invitation.utc_sent_on, true).map(|at| {
            (
                text_cell(format!("{} ago", duration(time::now().saturating_sub(at)))),
                hint(time::local(at)),
            )
        });
        vec![
            view! { <Checkbox label is_checked on_change=tick /> }.into_any(),
            if has_groups { text_cell(groups(invitation)) } else { hint("None: perhaps a repository invitation, which the API may not revoke.") },
            text_cell(&invitation.inviter),
            age.into_any(),
            view! {
                {has_groups.then(|| view! { <Button label="Send again" look=Look::Quiet about=again on_press=send_again /> })}
                <Button label="Revoke" look=Look::Quiet about on_press=move || revoke(vec![own.get_value()]) />
            }
            .into_any(),
        ]
    };
    let tick_all = move |is_on: bool| {
        ticked.set(shown.get().into_iter().filter(|_| is_on).map(|it| it.address).collect())
    };
    let revoke_selected = move || {
        view! {
            <Button
                label=Signal::derive(move || format!("Revoke {} selected", selected().len()))
                look=Look::Danger
                on_press=move || revoke(selected())
            />
        }
    };
    view! {
        <div class="filters">
            <TextField id="search" label="Search" kind="search" value=search />
            <Select
                id="order"
                label="Sort by"
                options=ORDERS.map(|(order, label)| (order, label.to_owned())).into()
                chosen=move || order.get()
                on_choose=move |it| order.set(it)
            />
        </div>
        <Table
            label="Pending invitations"
            headings=&["Person", "Groups", "Invited by", "Sent", "Actions"]
            total=Signal::derive(move || shown.with(Vec::len))
            rows=Callback::new(move |range| in_range(&shown.read(), range).map(cells).collect())
            filter=Signal::derive(move || format!("{} {:?}", search.get(), order.get()))
        />
        <Actions>
            <Checkbox
                label="Select all"
                is_checked=Signal::derive(move || selected().len() == shown.with(Vec::len).max(1))
                on_change=tick_all
            />
            <Button
                label="Export CSV"
                on_press=move || files::download("pending-invitations.csv", &csv(&shown.get()))
            />
            {when(move || !selected().is_empty(), revoke_selected)}
        </Actions>
    }
    .into_any()
}

fn groups(invitation: &Pending) -> String {
    invitation.groups.iter().map(|group| group.slug.as_str()).collect::<Vec<_>>().join(", ")
}

fn arrange(mut pending: Vec<Pending>, search: &str, order: SortOrder) -> Vec<Pending> {
    let search = search.trim().to_lowercase();
    pending.retain(|it| {
        format!("{} {} {}", it.address, groups(it), it.inviter).to_lowercase().contains(&search)
    });
    pending.sort_by(|a, b| match order {
        SortOrder::Newest => b.utc_sent_on.cmp(&a.utc_sent_on),
        SortOrder::Oldest => a.utc_sent_on.cmp(&b.utc_sent_on),
        SortOrder::Inviter => a.inviter.cmp(&b.inviter),
        SortOrder::Address => a.address.folded().cmp(b.address.folded()),
    });
    pending
}

/// One row for each group, so that the file reads back in as a list.
fn csv(pending: &[Pending]) -> String {
    let rows = pending.iter().flat_map(|it| {
        let targets = it.groups.iter().map(|group| Target::Group(group.clone()).to_string());
        let targets = targets.chain(it.groups.is_empty().then(String::new));
        targets.map(|target| {
            [it.address.to_string(), target, it.inviter.clone(), it.utc_sent_on.clone()]
        })
    });
    report::csv(["email", "repository", "invited_by", "time"], rows)
}
