//! What Bitbucket has beyond the list: the losses of "Match this list", and open invitations.

use leptos::prelude::*;

use super::send::Sending;
use super::state::{ReviewState, SURPLUS};
use crate::domain::invite::draft::Edit;
use crate::domain::invite::review::COMPARISON_LIMIT;
use crate::domain::view::comparison::unmatched_sentence;
use crate::web::access::{Changes, MissingCredential, remaining_table};
use crate::web::ui::{Actions, Card, Folded, Tone, hint, live, notice, paragraph, when};

const TITLE: &str = "Access beyond this list";
const EXPLANATION: &str = "Send leaves all of this as it is. “Match this list” sends, and also makes \
    the changes that are ticked here. It covers only direct access, on the repositories that the list names.";

/// It is folded for a list of newcomers alone, which is seldom everyone who should have access.
#[component]
pub fn SurplusCard(state: ReviewState, sending: Sending) -> AnyView {
    let review = state.review;
    let is_rerun = Memo::new(move |_| review.read().is_rerun());
    let card = move || {
        if is_rerun.get() {
            return view! {
                <Card>
                    <h2 id=SURPLUS tabindex="-1">
                        {TITLE}
                    </h2>
                    <Contents state sending />
                </Card>
            };
        }
        view! {
            <Card>
                <Folded summary=TITLE>
                    <Contents state sending />
                    <Actions>{sending.match_button()}</Actions>
                </Folded>
            </Card>
        }
    };
    let is_unread = move || {
        is_rerun.get() && !review.read().surplus.is_complete && !state.app.lookups.is_pending()
    };
    let unread = || {
        let text = format!(
            "Who else has access could not be read in full, so this list cannot be matched, and \
             nothing is removed. Matching needs a workspace admin, a reply to every check, and at \
             most {COMPARISON_LIMIT} repositories beside those of members."
        );
        notice(Tone::Info, text)
    };
    view! {
        {when(is_unread, unread)}
        {when(move || !review.read().surplus.is_empty(), move || live(card))}
    }
    .into_any()
}

#[component]
fn Contents(state: ReviewState, sending: Sending) -> AnyView {
    let (review, draft) = (state.review, state.app.draft);
    let changes = Memo::new(move |_| review.read().surplus.losses.clone());
    let losses = move || {
        view! {
            {hint(EXPLANATION)}
            {live(move || unmatched_sentence(&review.read().surplus).map(paragraph))}
            <Changes
                label="Losses"
                changes=changes.into()
                selection=Signal::derive(move || draft.read().ticks().clone())
                on_change=Callback::new(move |ticks| draft.apply(Edit::SetTicks(ticks)))
            />
            <MissingCredential missing=sending.missing_credential />
        }
    };
    let invitations = move || {
        let lines =
            Some(review.read().surplus.invitations.clone()).filter(|lines| !lines.is_empty())?;
        let table = remaining_table("Open invitations", lines);
        Some(view! {
            <h3>"Open invitations to revoke on Bitbucket"</h3>
            {table}
        })
    };
    view! {
        {when(move || !changes.read().is_empty(), losses)}
        {live(invitations)}
    }
    .into_any()
}
