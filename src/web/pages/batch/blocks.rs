//! Why a batch, or a part of it, has stopped by itself, and what gets it going again.

use leptos::prelude::*;

use super::state::BatchState;
use crate::domain::batch::{Block, Halt, Order, Progress, Remedy};
use crate::domain::history::outcome::Cause;
use crate::domain::values::phrase::count;
use crate::domain::view::access::Link;
use crate::domain::view::batch::{Stage, block_advice, block_explanation, block_title};
use crate::domain::view::outcome::Explain;
use crate::web::browser::focus;
use crate::web::components::{Actions, Button, Notice, Tone, live, paragraph, when};
use crate::web::state::{Page, Question};
use crate::web::widgets::{
    AddCredential, CorrectOrganisation, OutcomeNotice, link_button, link_to, move_to_organisation,
};

const AFTER_UNKNOWN: &str = "Resume once that is over. The batch goes on with one request, and the \
    unknown changes are not sent again.";
const AFTER_STORAGE: &str = "Going on could send to someone twice after a reload. A newer release \
    may be open in another tab. Reload this one: the batch goes on once you are connected.";

#[component]
pub fn Halted(batch: BatchState) -> AnyView {
    let halt = Memo::new(move |_| match batch.progress() {
        Some(Progress::Stopped(halt)) if batch.stage() == Stage::Paused => halt,
        _ => None,
    });
    live(move || halt.get().map(halt_notice))
}

fn halt_notice(halt: Halt) -> AnyView {
    match halt {
        Halt::Credentials(outcome) => {
            view! { <OutcomeNotice outcome is_general=true title="Reconnect to go on" /> }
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
pub fn Blocks(batch: BatchState) -> AnyView {
    let blocks = Memo::new(move |_| batch.summary.read().blocks.clone());
    live(move || {
        blocks.get().into_iter().map(|block| view! { <BlockNotice batch block /> }).collect_view()
    })
}

#[component]
fn BlockNotice(batch: BatchState, block: Block) -> AnyView {
    let (cause, changes) = (block.cause, block.changes);
    // If only these changes are left, Resume and Cancel batch do the job of the buttons below.
    let has_other_changes = move || batch.summary.read().left() > changes;
    let buttons = move || {
        view! {
            <Actions>
                <Button label="Try these again" on_press=move || unblock(batch, cause) />
                <Button label="Cancel these" on_press=move || cancel(batch, cause, changes) />
            </Actions>
        }
    };
    view! {
        <Notice tone=Tone::Danger title=block_title(&block)>
            {paragraph(block_explanation(&block))}
            {block.outcome.quote().map(|quote| view! { <blockquote>{quote}</blockquote> })}
            {paragraph(block_advice(&block))}
            {remedy(batch, cause, block.remedy())}
            {when(has_other_changes, buttons)}
        </Notice>
    }
    .into_any()
}

fn remedy(batch: BatchState, cause: Cause, remedy: Remedy) -> AnyView {
    let button = match remedy {
        Remedy::Connect if batch.summary.read_untracked().alters_access => {
            return view! { <AddCredential offers_sign_in=true /> }.into_any();
        }
        Remedy::UseOrganisation if batch.summary.read_untracked().alters_access => {
            link_to(Link::to_organisation())
        }
        Remedy::Connect => link_button(&Page::Connect, "Add a credential"),
        Remedy::UseOrganisation => {
            let move_changes = move || {
                move_to_organisation(
                    batch.app,
                    batch.records_where(&|row| row.blocked_by() == Some(cause)),
                )
            };
            view! { <Button label="Invite through the organisation" on_press=move_changes /> }
                .into_any()
        }
        Remedy::CorrectOrganisation(organisation) => {
            let on_checked = Callback::new(move |checked| {
                batch.app.runner.order(batch.id(), Order::CorrectOrganisation(checked));
                unblock(batch, cause);
            });
            return view! { <CorrectOrganisation organisation on_checked /> }.into_any();
        }
        Remedy::Elsewhere => return ().into_any(),
    };
    view! { <Actions>{button}</Actions> }.into_any()
}

fn unblock(batch: BatchState, cause: Cause) {
    batch.give(Order::Unblock(cause));
    focus::on(focus::TITLE);
}

fn cancel(batch: BatchState, cause: Cause, changes: usize) {
    let question = Question {
        title: format!("Cancel {}?", count(changes, "blocked change")),
        text: "They stay in the results, where you can try them again. The rest of the batch is not affected.".into(),
        action: "Cancel these changes".into(),
    };
    batch.confirm_and_order(question, Order::CancelBlocked(cause));
}
