//! Each cause of trouble in a batch, said once, with its remedy.

use std::sync::Arc;

use indexmap::IndexSet;
use leptos::prelude::*;

use super::state::BatchState;
use crate::bitbucket::auth::remedy::{CredentialRemedy, expired_kind, kind_for};
use crate::domain::access::read_warning::Link;
use crate::domain::batch::block_wording::{block_advice, block_explanation, block_title};
use crate::domain::batch::lines::LineState;
use crate::domain::batch::summary::Stage;
use crate::domain::batch::{Block, Command, Halt, Progress, Remedy};
use crate::domain::history::outcome::{ErrorCause, Status};
use crate::domain::history::record::Record;
use crate::domain::values::phrase::{count, number};
use crate::web::access::link_to;
use crate::web::app::Question;
use crate::web::browser::focus;
use crate::web::connect::quote;
use crate::web::connect::{AddCredential, remedy_button};
use crate::web::invite::CorrectFailed;
use crate::web::invite::CorrectOrganisation;
use crate::web::invite::organisation_button;
use crate::web::records::repeat_records;
use crate::web::ui::{Actions, Button, Look, Notice, Tone, live, paragraph, when};

const AFTER_UNKNOWN: &str = "Resume once that is over. The batch goes on with one request, and the \
    unknown changes are not sent again.";
const COME_BACK: &str = "They must accept Atlassian's mail first, and even then get nothing until you \
    come back. Open the panel again in this browser: it checks who has joined, and offers one button.";
const AFTER_STORAGE: &str = "Going on could send to someone twice after a reload. A newer release \
    may be open in another tab. Reload this one: the batch goes on once you are connected.";

#[component]
pub fn Halted(batch: BatchState) -> AnyView {
    let halt = Memo::new(move |_| match batch.progress() {
        Some(Progress::Stopped(halt)) if batch.stage() == Stage::Paused => halt,
        _ => None,
    });
    live(move || halt.get().map(|halt| halt_notice(batch, halt)))
}

fn halt_notice(batch: BatchState, halt: Halt) -> AnyView {
    match halt {
        Halt::Credentials(outcome) => {
            let kind = expired_kind(outcome.cause, &untrack(|| batch.app.session.settled_kinds()));
            view! {
                <Notice tone=Tone::Danger title="Reconnect to go on">
                    {paragraph(outcome.explain().happened)}
                    {quote(&outcome)}
                </Notice>
                <AddCredential kind />
            }
            .into_any()
        }
        Halt::Unanswered(outcome) => view! {
            <Notice tone=Tone::Warning title="Stopped after a run of unknown outcomes">
                {paragraph(outcome.summary())}
                {paragraph(AFTER_UNKNOWN)}
            </Notice>
        }
        .into_any(),
        Halt::Storage => view! {
            <Notice tone=Tone::Danger title="Stopped, because history cannot be saved">
                {paragraph(AFTER_STORAGE)}
            </Notice>
        }
        .into_any(),
        Halt::Paused | Halt::Cancelled | Halt::Disconnected => ().into_any(),
    }
}

#[component]
pub fn Troubles(batch: BatchState) -> AnyView {
    let (unknown, cancelled) = match batch.summary.read_untracked().invites {
        true => ("Send unknown again", "Send cancelled"),
        false => ("Retry unknown", "Retry cancelled"),
    };
    Vec::from([
        trouble(batch, Status::Failed, LineState::Failed, "Retry failed"),
        trouble(batch, Status::Unknown, LineState::Unknown, unknown),
        trouble(batch, Status::Waiting, LineState::Waiting, "Try giving access now"),
        trouble(batch, Status::Cancelled, LineState::Cancelled, cancelled),
    ])
    .into_any()
}

fn trouble(batch: BatchState, status: Status, state: LineState, retry: &'static str) -> AnyView {
    let has_status = move |record: &Record| record.status() == status;
    let size = move || {
        batch
            .summary
            .read()
            .lines
            .iter()
            .filter(|line| line.records.iter().any(|own| has_status(own)))
            .count()
    };
    let text = move || {
        let records = batch.records.read();
        let sentences = |record: &Arc<Record>| {
            let explanation = record.outcome.explain();
            (
                record.outcome.remark(),
                if status == Status::Waiting { COME_BACK } else { explanation.next },
            )
        };
        let causes: IndexSet<_> =
            records.iter().filter(|own| has_status(own)).map(sentences).collect();
        let causes =
            Vec::from_iter(causes.iter().map(|(happened, next)| format!(" {happened} {next}")));
        view! {
            <p>
                <strong>{format!("{} {}.", number(size()), state.label().to_lowercase())}</strong>
                {causes.concat()}
            </p>
        }
    };
    let can_retry = move || {
        let is_open = |own: &Arc<Record>| {
            has_status(own) && own.outcome.cause != Some(ErrorCause::AccessChanged)
        };
        batch.stage() != Stage::InAnotherTab && batch.records.read().iter().any(is_open)
    };
    let repeat = move || repeat_records(batch.app, batch.records_where(&has_status));
    let notice = move || {
        let tone = if status == Status::Cancelled { Tone::Info } else { Tone::Warning };
        view! {
            <Notice tone>
                <div class="trouble">
                    {live(text)}
                    {when(
                        can_retry,
                        move || view! { <Button label=retry look=Look::Quiet on_press=repeat /> },
                    )}
                    {(status == Status::Failed)
                        .then(|| view! { <CorrectFailed records=batch.records.into() /> })}
                </div>
            </Notice>
        }
    };
    when(move || size() > 0, notice)
}

#[component]
pub fn Blocks(batch: BatchState) -> AnyView {
    let blocks = Memo::new(move |_| batch.summary.read().blocks.clone());
    live(move || {
        blocks.get().into_iter().map(|block| view! { <BlockNotice batch block /> }).collect_view()
    })
}

#[component]
fn BlockNotice(batch: BatchState, block: Block) -> AnyView {
    let (cause, changes) = (block.cause, block.changes);
    let session = batch.app.session;
    // The last kind is the one that was refused. An invitation to the organisation may be blocked only
    // because its grant is.
    let (step, remedy) = (block.kinds.last().copied(), block.remedy());
    let credential =
        Memo::new(move |_| CredentialRemedy::of(cause, step, &session.settled_kinds()));
    let actions = move || {
        let fix = match credential.get() {
            Some(_) if batch.summary.read_untracked().changes_access => {
                step.map(|step| view! { <AddCredential kind=kind_for(step) /> }.into_any())
            }
            Some(credential) => Some(remedy_button(credential)),
            None => other_remedy(batch, cause, remedy.clone()),
        };
        let look = if fix.is_some() { Look::Quiet } else { Look::Primary };
        // If only these changes are left, "Cancel batch" does the same.
        let has_others = move || batch.summary.read().left > changes;
        view! {
            <Actions>
                {fix} <Button label="Try these again" look on_press=move || unblock(batch, cause) />
                {when(
                    has_others,
                    move || {
                        view! {
                            <Button
                                label="Cancel these"
                                look=Look::Quiet
                                on_press=move || cancel(batch, cause, changes)
                            />
                        }
                    },
                )}
            </Actions>
        }
    };
    view! {
        <Notice tone=Tone::Danger title=block_title(&block)>
            {paragraph(block_explanation(&block))}
            {quote(&block.outcome)}
            {paragraph(block_advice(&block))}
            {live(actions)}
        </Notice>
    }
    .into_any()
}

fn other_remedy(batch: BatchState, cause: ErrorCause, remedy: Remedy) -> Option<AnyView> {
    Some(match remedy {
        Remedy::UseOrganisation if batch.summary.read_untracked().changes_access => {
            link_to(Link::to_organisation())
        }
        Remedy::UseOrganisation => {
            organisation_button(None, batch.records_where(&|row| row.blocked_by() == Some(cause)))
        }
        Remedy::CorrectOrganisation(organisation) => {
            let on_checked = Callback::new(move |checked| {
                batch.app.runner.command(batch.id(), Command::CorrectOrganisation(checked));
                unblock(batch, cause);
            });
            view! { <CorrectOrganisation organisation on_checked /> }.into_any()
        }
        Remedy::Connect | Remedy::Elsewhere => return None,
    })
}

fn unblock(batch: BatchState, cause: ErrorCause) {
    batch.give(Command::Unblock(cause));
    focus::on(focus::TITLE);
}

fn cancel(batch: BatchState, cause: ErrorCause, changes: usize) {
    let question = Question {
        title: format!("Cancel {}?", count(changes, "blocked change")),
        text: "They stay in the results, where you can try them again. The rest of the batch is not affected.".into(),
        action: "Cancel these changes".into(),
    };
    batch.confirm_and_command(question, Command::CancelBlocked(cause));
}
