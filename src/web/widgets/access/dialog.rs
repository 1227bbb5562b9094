//! The dialog in which every change of access is read, shown and confirmed.

use std::sync::Arc;

use leptos::prelude::*;

use super::changes::Changes;
use super::reading::read_access;
use super::report::{Gaps, holding_table};
use crate::bitbucket::auth::remedy::kind_for;
use crate::domain::BATCH_LIMIT;
use crate::domain::access::proposal::Proposal;
use crate::domain::access::request::{AccessRequest, Depth};
use crate::domain::access::ticks::Ticks;
use crate::domain::history::step::StepKind;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::count;
use crate::domain::view::access::gaps;
use crate::domain::view::causes::credential_advice;
use crate::domain::view::holdings::HoldingLine;
use crate::domain::view::proposal::{own_access_sentence, removal_title};
use crate::web::app::{Alteration, App, Page, Session};
use crate::web::connect::AddCredential;
use crate::web::ui::{Actions, Button, Look, RadioCards, Tone, hint, live, notice, when};

/// `about` completes the label for a screen reader, where a table has many buttons of one name.
pub fn alter_button(
    label: impl Into<String>,
    about: Option<String>,
    alteration: Alteration,
    request: impl Fn() -> AccessRequest + Send + Sync + 'static,
) -> AnyView {
    let app = App::get();
    let look = match (&about, alteration) {
        (Some(_), _) => Look::Quiet,
        (None, Alteration::Change) => Look::Plain,
        (None, Alteration::Remove) => Look::Danger,
    };
    let open = move || app.alteration.set(Some((alteration, Arc::new(request()))));
    view! { <Button label=label.into() look nostrip:about=about on_press=open /> }.into_any()
}

#[component]
pub fn AccessDialog() -> AnyView {
    let app = App::get();
    Effect::new(move || {
        app.navigation.page.track();
        app.alteration.set(None);
    });
    live(move || {
        app.alteration
            .get()
            .map(|(alteration, request)| view! { <Confirmation alteration request /> })
    })
}

#[component]
fn Confirmation(alteration: Alteration, request: Arc<AccessRequest>) -> AnyView {
    let (app, element) = (App::get(), NodeRef::<leptos::html::Dialog>::new());
    Effect::new(move || drop(element.get().map(|dialog| dialog.show_modal())));
    let close = move || element.get().iter().for_each(|dialog| dialog.close());

    let level = RwSignal::new((alteration == Alteration::Change).then_some(Permission::Read));
    let title = match alteration {
        Alteration::Change => "Change access?".into(),
        Alteration::Remove => removal_title(&request),
    };
    let request = Signal::stored(request);
    let (snapshot, status) = read_access(request, Depth::Extent);
    let proposal = Memo::new(move |_| {
        let known = snapshot.get()?;
        Some(Arc::new(
            app.history.peek(|ledger| Proposal::new(&request.read(), level.get(), &known, ledger)),
        ))
    });
    let ticks = RwSignal::new(Ticks::default());
    let chosen = move || {
        proposal.get().map(|proposal| ticks.read().tasks(&proposal.changes)).unwrap_or_default()
    };
    let missing = Memo::new(move |_| app.session.abilities().first_refused(&chosen()));

    let body = move || {
        let (proposal, known) = (proposal.get()?, snapshot.get_untracked()?);
        let lookups =
            app.history.peek(|ledger| request.read().lookups(Depth::Extent, &known, ledger));
        let kept: Vec<_> =
            proposal.kept.iter().map(|(person, item)| HoldingLine::new(person, item)).collect();
        Some(view! {
            <Gaps gaps=gaps(&lookups, &known) />
            {own_access_sentence(&proposal, &known).map(|text| notice(Tone::Info, text))}
            {(!kept.is_empty())
                .then(|| notice(
                    Tone::Warning,
                    "Some of this stays as it is. It is listed below the changes.",
                ))}
            {(!request.read().is_for_everything())
                .then(|| hint(
                    "Whatever else gives them access stays, such as a group. The result says what remains.",
                ))}
            <Changes
                label="Changes"
                changes=Signal::stored(proposal.changes.clone())
                ticks=ticks.into()
                on_change=Callback::new(move |next| ticks.set(next))
            />
            {holding_table("Left as it is", kept)
                .map(|table| {
                    view! {
                        <h3>"The panel cannot change this"</h3>
                        {table}
                    }
                })}
        })
    };
    let confirm = move || {
        let tasks = chosen();
        // Without its snapshot the dialog proposes nothing, so a second press starts nothing.
        snapshot.set(None);
        close();
        if let Some(started) = app.runner.start(tasks) {
            app.navigation.go(&Page::Batch(started.batch));
        }
    };
    let size = Memo::new(move |_| chosen().len());
    let button = move || {
        let label = Signal::derive(move || format!("Make {}", count(size.get(), "change")));
        view! { <Button label look=Look::Danger on_press=confirm /> }
    };
    let too_many = || notice(Tone::Danger, "One batch takes at most 10,000 changes. Choose fewer.");

    // The button that confirms comes only after the reading, so an Enter too many confirms nothing.
    view! {
        <dialog
            class="wide"
            node_ref=element
            aria-labelledby="alteration"
            on:close=move |_| app.alteration.set(None)
        >
            <div class="stack">
                <h2 id="alteration">{title}</h2>
                {(alteration == Alteration::Change).then(|| view! { <LevelChoice level /> })}
                <div class="stack" aria-live="polite">
                    {status}
                    {live(body)}
                </div>
                {when(move || size.get() > BATCH_LIMIT, too_many)}
                <MissingCredential missing />
                <Actions>
                    <Button label="Cancel" on_press=close />
                    {when(
                        move || (1..=BATCH_LIMIT).contains(&size.get()) && missing.get().is_none(),
                        button,
                    )}
                </Actions>
            </div>
        </dialog>
    }
    .into_any()
}

#[component]
fn LevelChoice(level: RwSignal<Option<Permission>>) -> AnyView {
    let options = Permission::ALL.map(|level| (Some(level), level.label(), level.allows()));
    view! {
        <RadioCards
            name="new-permission"
            legend="New permission"
            options=options.into()
            chosen=move || level.get()
            on_choose=move |chosen| level.set(chosen)
        />
    }
    .into_any()
}

/// `missing` is a kind of step that the credentials at hand cannot make.
#[component]
pub fn MissingCredential(missing: Memo<Option<StepKind>>) -> AnyView {
    let session = Session::get();
    let needed = Memo::new(move |_| {
        if session.is_connected() { missing.get() } else { Some(StepKind::AccessRemoval) }
    });
    live(move || {
        let kind = needed.get()?;

        Some(view! {
            {notice(
                Tone::Warning,
                format!("{} Nothing has been changed.", credential_advice(kind)),
            )}
            <AddCredential kind=kind_for(kind) />
        })
    })
}
