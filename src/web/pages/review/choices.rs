//! What history and the look-ups found, and the choices that follow for many changes at once.

use leptos::prelude::*;

use super::state::ReviewState;
use crate::domain::invite::draft::Edit;
use crate::domain::values::phrase::count;
use crate::web::app::Page;
use crate::web::app::link;
use crate::web::browser::{focus, time};
use crate::web::ui::{Actions, Button, Checkbox, Notice, Tone, bullets, live, notice, when};

const FAILURES_SHOWN: usize = 5;
const UNCHECKED: &str = "You can still send. But someone who has access may be counted as new and \
    mailed, and a wrong repository shows only when it fails.";

/// Warns of look-ups that failed or that the admin skipped.
#[component]
pub fn Checks(state: ReviewState) -> AnyView {
    let (lookups, is_skipped) = (state.app.lookups, state.are_checks_skipped);
    let check_again = move || {
        state.compare_again();
        focus::on(focus::TITLE);
    };
    let lines = move || {
        let skipped = is_skipped.get().then(|| "You skipped the checks.".to_owned());
        bullets(skipped.into_iter().chain(lookups.problems.get()).take(FAILURES_SHOWN))
    };
    let shortfall = move || {
        view! {
            <Notice tone=Tone::Warning title="Some checks were not made">
                {live(lines)}

                <p>{UNCHECKED}</p>
                <Actions>
                    <Button label="Check again" on_press=check_again />
                </Actions>
            </Notice>
        }
    };
    when(move || is_skipped.get() || !lookups.problems.read().is_empty(), shortfall)
}

#[component]
pub fn Choices(state: ReviewState) -> AnyView {
    let ReviewState { app, review, totals, .. } = state;
    let draft = app.draft;
    let is_repeating = Signal::derive(move || draft.read().choices().repeat_until.is_some());
    let mails_members = move || draft.read().choices().mail_members;

    let has_choice = move || review.get().has_choice_for_members(&draft.read().choices().routes);

    let repeats = move || {
        let text = move || match is_repeating.get() {
            true => "Changes that history shows as already sent will be sent again.".into(),
            false => format!(
                "Not repeating {} that history shows as already sent.",
                count(totals.read().already_sent, "change")
            ),
        };
        let repeat = move |is_on: bool| draft.apply(Edit::RepeatUntil(is_on.then(time::now)));
        view! {
            <Notice tone=Tone::Info>
                <p>{text}</p>
                <Checkbox
                    label="Include those already sent"
                    is_checked=is_repeating
                    on_change=repeat
                />
            </Notice>
        }
    };
    let unfinished = move || {
        let changes = totals.read().in_unfinished_batches;
        let text = format!(
            "Leaving out {} that an unfinished batch has yet to send.",
            count(changes, "change")
        );
        (changes > 0).then(|| notice(Tone::Info, text))
    };
    let members = move || {
        view! {
            <Notice tone=Tone::Info>
                <p>"Some of these people are already members. Send lowers nobody's access."</p>
                <Checkbox
                    label="Give members access directly, in place of a mail"
                    is_checked=Signal::derive(move || !mails_members())
                    on_change=move |is_on: bool| draft.apply(Edit::MailMembers(!is_on))
                />
            </Notice>
        }
    };
    let no_grants = || {
        view! {
            <Notice tone=Tone::Info>
                <p>
                    "Members get a mail too, since only an API token can give access directly. "
                    {link(&Page::Connect, "Add an API token")}
                </p>
            </Notice>
        }
    };
    view! {
        {when(move || totals.read().already_sent > 0 || is_repeating.get(), repeats)}
        {live(unfinished)}
        {when(has_choice, members)}
        {when(move || review.read().mails_members_for_lack_of_token(), no_grants)}
    }
    .into_any()
}
