//! "Add access" and "Add people": giving members a repository or a group by name.

use std::sync::Arc;

use leptos::prelude::*;

use super::dialog::MissingCredential;
use super::parts::permission_choice;
use super::selected_rows::SelectedRows;
use crate::domain::access::addition::{Addition, as_form};
use crate::domain::access::reading::AccessReading;
use crate::domain::history::record::Task;
use crate::domain::invite::draft::Edit;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::web::app::{App, Page};
use crate::web::ui::{
    Actions, Button, ErrorSummary, FormErrors, Look, Modal, SearchField, Table, Tone, effect, hint,
    in_range, notice, when,
};

const ADMIN: &str = "An admin can change settings and access, and delete the repository.";

pub fn add_button(
    label: &'static str,
    title: String,
    additions: Vec<Addition>,
    reading: Arc<AccessReading>,
) -> AnyView {
    let (is_open, additions) = (RwSignal::new(false), StoredValue::new(additions));
    view! {
        <Button label look=Look::Primary on_press=move || is_open.set(true) />
        {when(
            move || is_open.get(),
            move || {
                view! {
                    <AddDialog title=title.clone() additions reading=reading.clone() is_open />
                }
            },
        )}
    }
    .into_any()
}

#[component]
fn AddDialog(
    title: String,
    additions: StoredValue<Vec<Addition>>,
    reading: Arc<AccessReading>,
    is_open: RwSignal<bool>,
) -> AnyView {
    let (app, errors) = (App::get(), FormErrors::default());
    let (search, level) = (RwSignal::new(String::new()), RwSignal::new(Permission::Read));
    let found = Memo::new(move |_| Addition::find(&additions.read_value(), &search.read()));
    // A tick outlives the search that found its line, so several searches can add up.
    let selection = SelectedRows::new(move || {
        (0..additions.read_value().len()).map(|place| place.to_string()).collect()
    });
    let rows = Callback::new(move |range| {
        let cells = |(_, &place): (usize, &usize)| {
            let Addition { label, detail, .. } = additions.read_value()[place].clone();
            vec![selection.checkbox(place.to_string(), label, false), hint(detail)]
        };
        in_range(&found.read(), range).map(cells).collect()
    });
    let chosen = Memo::new(move |_| {
        let additions = additions.read_value();
        let ticked =
            additions.iter().enumerate().filter(|(place, _)| selection.has(&place.to_string()));
        Vec::<Task>::from_iter(
            ticked.filter_map(|(_, addition)| addition.task(level.get(), &reading.known)),
        )
    });
    let missing = Memo::new(move |_| app.session.abilities().first_refused(&chosen.read()));
    effect(move || {
        chosen.track();
        errors.report(Vec::new());
    });
    let give = move || {
        let nothing =
            chosen.read().is_empty().then(|| ("modal-title", "Tick at least one line.".to_owned()));
        if errors.report(Vec::from_iter(nothing)) && is_open.get() {
            let tasks = chosen.get();
            is_open.set(false);
            app.start_batch(tasks);
        }
    };
    let invite = move || {
        if !app.draft.peek().has_people() {
            let (addresses, repositories) = as_form(&chosen.read());
            app.draft.type_text(addresses.into());
            app.draft.apply(Edit::SetRepositories(repositories));
            app.draft.apply(Edit::SetPermission(level.get()));
        }
        app.navigation.go(&Page::Invite);
    };
    let names_a_repository = move || {
        chosen.read().is_empty()
            || chosen.read().iter().any(|task| task.step.repository().is_some())
    };
    let summary = move || match chosen.read().len() {
        0 => "Members get access at once, with no mail.".into(),
        size => format!("{} ticked. Members get access at once, with no mail.", number(size)),
    };
    view! {
        <Modal title on_close=move || is_open.set(false)>
            <ErrorSummary errors />
            <SearchField label="Search by name" value=search />
            <div class="picker">
                <Table
                    label="Choices"
                    headings=&["Name", "Access"]
                    total=Signal::derive(move || found.read().len())
                    rows
                    filter=search
                />
            </div>
            {when(names_a_repository, move || permission_choice("Permission", level))}
            {when(
                move || names_a_repository() && level.get() == Permission::Admin,
                || notice(Tone::Warning, ADMIN),
            )}
            <p>
                <Button label="Invite by email" look=Look::Quiet on_press=invite />
                " if the person is not a member, or if your credentials cannot give access."
            </p>
            <MissingCredential missing />
            <Actions>
                <span class="hint">{summary}</span>
                <Button label="Cancel" on_press=move || is_open.set(false) />
                {when(
                    move || missing.get().is_none(),
                    move || {
                        view! { <Button label="Give access" look=Look::Primary on_press=give /> }
                    },
                )}
            </Actions>
        </Modal>
    }
    .into_any()
}
