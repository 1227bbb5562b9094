//! The table of pending invitations: search, sort, select and export.

use leptos::prelude::*;

use super::changes::{revoke, send_again};
use crate::domain::access::group::OpenInvitation;
use crate::domain::values::address::Address;
use crate::domain::values::phrase::duration;
use crate::domain::values::repository::Workspace;
use crate::domain::view::invitations::{SortOrder, arrange, group_names, invitations_csv};
use crate::web::browser::{files, time};
use crate::web::components::{
    Actions, Button, Checkbox, Look, Select, Table, TextField, hint, in_range, text_cell, when,
};
use crate::web::state::App;

#[derive(Clone, Copy)]
struct Selection {
    shown: Memo<Vec<OpenInvitation>>,
    ticked: RwSignal<Vec<Address>>,
}

impl Selection {
    /// What a search has hidden is not revoked unseen.
    fn invitations(self) -> Vec<OpenInvitation> {
        let mut invitations = self.shown.get();
        invitations.retain(|invitation| self.ticked.read().contains(&invitation.address));
        invitations
    }

    fn shown_addresses(self) -> Vec<Address> {
        self.shown.read().iter().map(|invitation| invitation.address.clone()).collect()
    }

    fn is_whole(self) -> bool {
        self.invitations().len() == self.shown.read().len().max(1)
    }

    fn tick(self, address: &Address, is_on: bool) {
        let mut ticked = self.ticked.write();
        ticked.retain(|other| other != address);
        ticked.extend(is_on.then(|| address.clone()));
    }

    fn tick_all(self, is_on: bool) {
        self.ticked.set(if is_on { self.shown_addresses() } else { Vec::new() });
    }
}

#[component]
pub fn List(workspace: Workspace, pending: Memo<Vec<OpenInvitation>>) -> AnyView {
    let app = App::get();
    let (search, order) = (RwSignal::new(String::new()), RwSignal::new(SortOrder::Newest));
    let shown = Memo::new(move |_| arrange(pending.get(), &search.read(), order.get()));
    let (selection, workspace) =
        (Selection { shown, ticked: RwSignal::default() }, StoredValue::new(workspace));
    let row = move |(_, invitation): (usize, &OpenInvitation)| {
        let mut cells = cells(invitation, selection);
        cells.push(actions(app, workspace, invitation.clone()));
        cells
    };
    let revoke_selected = move || {
        view! {
            <Button
                label=Signal::derive(move || {
                    format!("Revoke {} selected", selection.invitations().len())
                })
                look=Look::Danger
                on_press=move || revoke(app, &workspace.get_value(), &selection.invitations())
            />
        }
    };
    view! {
        <div class="filters">
            <TextField id="search" label="Search" kind="search" value=search />
            <Select
                id="order"
                label="Sort by"
                options=SortOrder::ALL.map(|order| (order, order.label().to_owned())).into()
                chosen=move || order.get()
                on_choose=move |chosen| order.set(chosen)
            />
        </div>
        <Table
            label="Pending invitations"
            headings=&["Person", "Groups", "Invited by", "Sent", "Actions"]
            total=Signal::derive(move || shown.with(Vec::len))
            rows=Callback::new(move |range| in_range(&shown.read(), range).map(row).collect())
            filter=Signal::derive(move || format!("{} {:?}", search.get(), order.get()))
        />
        <Actions>
            <Checkbox
                label="Select all"
                is_checked=Signal::derive(move || selection.is_whole())
                on_change=move |is_on: bool| selection.tick_all(is_on)
            />
            <Button
                label="Export CSV"
                on_press=move || files::download("pending-invitations.csv", &invitations_csv(&shown.get(), time::iso))
            />
            {when(move || !selection.invitations().is_empty(), revoke_selected)}
        </Actions>
    }
    .into_any()
}

fn cells(invitation: &OpenInvitation, selection: Selection) -> Vec<AnyView> {
    let (label, address) =
        (invitation.address.to_string(), StoredValue::new(invitation.address.clone()));
    let is_checked =
        Signal::derive(move || selection.ticked.read().contains(&address.read_value()));
    let tick = move |is_on: bool| selection.tick(&address.read_value(), is_on);
    let groups = if invitation.groups.is_empty() {
        hint("None: perhaps a repository invitation, which the API may not revoke.")
    } else {
        text_cell(group_names(invitation))
    };
    let age = |at| {
        (
            text_cell(format!("{} ago", duration(time::now().saturating_sub(at)))),
            hint(time::local(at)),
        )
    };
    vec![
        view! { <Checkbox label is_checked on_change=tick /> }.into_any(),
        groups,
        text_cell(&invitation.inviter),
        invitation.sent_at.map(age).into_any(),
    ]
}

fn actions(app: App, workspace: StoredValue<Workspace>, invitation: OpenInvitation) -> AnyView {
    let (address, has_groups) = (invitation.address.clone(), !invitation.groups.is_empty());
    let only = [invitation.clone()];
    let send_again = move || send_again(app, &workspace.get_value(), &invitation);
    let (about, about_again) = (address.to_string(), address.to_string());
    let revoke = move || revoke(app, &workspace.get_value(), &only);
    view! {
        {has_groups
            .then(|| {
                view! {
                    <Button
                        label="Send again"
                        look=Look::Quiet
                        about=about_again
                        on_press=send_again
                    />
                }
            })}
        <Button label="Revoke" look=Look::Quiet about on_press=revoke />
    }
    .into_any()
}
