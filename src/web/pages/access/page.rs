//! The frame of the Access page: the workspace, how far it has been read, and the search.

use leptos::prelude::*;

use super::details::Details;
use super::invitations::Invitations;
use super::list::DirectoryTable;
use super::state::AccessState;
use crate::domain::Millis;
use crate::domain::access::account::Someone;
use crate::domain::values::address::Address;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::domain::view::directory::{DirectoryEntry, Grouping, directory_csv};
use crate::web::browser::{files, time};
use crate::web::ui::{
    Actions, Button, Card, Select, TextField, Title, announcement, hint, live, loaded, when,
};
use crate::web::widgets::{Gaps, WorkspaceChoice};

/// A whole address is looked up once typing has paused for this long.
const PAUSE: Millis = 300;

#[component]
pub fn AccessPage(workspace: Option<Workspace>) -> AnyView {
    let workspace = RwSignal::new(workspace);
    let chosen = Memo::new(move |_| workspace.get());
    view! {
        <Title
            text="Access"
            lead="Who can reach what, as Bitbucket has it, whoever gave them access."
        />
        <div class="workspace-choice">
            <WorkspaceChoice workspace />
        </div>
        {live(move || chosen.get().map(|workspace| view! { <Contents workspace /> }))}
    }
    .into_any()
}

#[component]
fn Contents(workspace: Workspace) -> AnyView {
    let state = AccessState::new(workspace);
    let grouping = RwSignal::new(Grouping::People);
    let by_address = Memo::new(move |_| state.search.read().contains('@'));
    let sought = loaded(move || {
        let address = state.search.read().parse::<Address>().ok();
        async move {
            time::sleep(PAUSE).await;
            Some(DirectoryEntry::Person(Someone::of_address(address?)))
        }
    });
    Effect::new(move || {
        state.search.track();
        state.opened.set(None);
    });
    let details = Memo::new(move |_| state.opened.get().or(sought.get()));
    let shows_list = move || details.read().is_none() && !by_address.get();
    let awaits_address = move || details.read().is_none() && by_address.get();
    let gaps = Memo::new(move |_| if state.is_reading() { Vec::new() } else { state.gaps() });
    let groupings = vec![
        (Grouping::People, "People".to_owned()),
        (Grouping::Repositories, "Repositories".to_owned()),
    ];
    let choose = move |chosen| {
        grouping.set(chosen);
        state.opened.set(None);
    };
    view! {
        <Card>
            <div class="filters">
                <TextField
                    id="search"
                    label="Search"
                    hint="A name, a repository or a whole address."
                    kind="search"
                    value=state.search
                />
                <Select
                    id="grouping"
                    label="List"
                    options=groupings
                    chosen=move || grouping.get()
                    on_choose=choose
                />
            </div>
            {live(move || details.get().map(|entry| view! { <Details state entry /> }))}
            {when(
                awaits_address,
                || hint(
                    "Type the whole address. Bitbucket confirms addresses, and cannot search them.",
                ),
            )}
            <div class="stack" hidden=move || !shows_list()>
                <ReadingStatus state />
                {live(move || view! { <Gaps gaps=gaps.get() /> })}
                <DirectoryTable state grouping=grouping.into() />
            </div>
        </Card>
        <Invitations state />
    }
    .into_any()
}

#[component]
fn ReadingStatus(state: AccessState) -> AnyView {
    let text = move || {
        let reading = state.reading.get();
        let permissions = count(reading.directory.permission_count(), "permission");
        match state.is_reading() {
            true => format!("Reading… {permissions} so far."),
            false => format!("{permissions}, read {}.", time::local(reading.known.began_at)),
        }
    };
    let label =
        Signal::derive(move || if state.is_reading() { "Stop" } else { "Read again" }.to_owned());
    let export_note = move || {
        (!state.is_reading() && !state.search.read().is_empty())
            .then_some(" The export has all of them, whatever the search.")
    };
    let stop_or_read = move || if state.is_reading() { state.stop() } else { state.read() };
    view! {
        <Actions>
            <Button label on_press=stop_or_read />
            {when(
                move || !state.is_reading(),
                move || view! { <Button label="Export CSV" on_press=move || export(state) /> },
            )}
            <span class="hint">{text} {export_note}</span>
        </Actions>
        {announcement(
            Signal::derive(move || if state.is_reading() { String::new() } else { text() }),
        )}
    }
    .into_any()
}

fn export(state: AccessState) {
    let (reading, gaps) = (state.reading.get(), state.gaps());
    let name = format!(
        "access-{}{}.csv",
        state.workspace.get_value(),
        if gaps.is_empty() { "" } else { "-partial" }
    );
    files::download(
        &name,
        &directory_csv(
            &reading.directory,
            &reading.known,
            &time::iso(reading.known.began_at),
            &gaps,
        ),
    );
}
