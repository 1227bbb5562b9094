//! Lays out the review's parts, or explains why there is nothing to review.

use leptos::prelude::*;

use super::choices::Choices;
use super::send::SendBar;
use super::settings::Settings;
use super::state::{LOST, PEOPLE, ReviewState};
use super::table::People;
use super::warnings::WarningList;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::review::Seats;
use crate::domain::values::phrase::{ago, isolated};
use crate::web::app::{App, Page, link_button};
use crate::web::browser::focus;
use crate::web::invite::DraftStorageNotice;
use crate::web::invite::ListQuestions;
use crate::web::invite::OrganisationForm;
use crate::web::invite::OrganisationSettings;
use crate::web::invite::SentNotice;
use crate::web::ui::{
    Actions, Button, Card, ErrorSummary, FormErrors, Look, Notice, Title, Tone, bullets, clock,
    live, notice, paragraph, when,
};

const SHOWN: usize = 5;

#[component]
pub fn ReviewPage() -> AnyView {
    let app = App::get();
    let state = ReviewState::new(app);
    let (send_errors, organisations) = (FormErrors::default(), OrganisationForm::new(app));
    let has_plan = Memo::new(move |_| !state.plan.read().is_empty());
    let title = Memo::new(move |_| {
        app.draft
            .read()
            .file()
            .map_or("Review".into(), |file| format!("Review {}", isolated(&file.name)))
    });
    let newcomers = Memo::new(move |_| state.totals.read().newcomers.clone());
    let free_limit = move || {
        let seats = if state.is_checking.get() { Vec::new() } else { state.seats.get() };
        let warnings = seats.iter().filter_map(Seats::warning).take(SHOWN);
        Vec::from_iter(warnings.map(|text| notice(Tone::Warning, text)))
    };
    let body = move || {
        view! {
            <Settings state />
            <AboutTheList />
            <LostDecisions state />
            <ListQuestions is_file=true folds_answered=true />
            <ListQuestions is_file=false folds_answered=true />
            <WarningList state />
            <FailedChecks state />
            {live(free_limit)}
            <OrganisationSettings form=organisations newcomers errors=send_errors />
            <section class="card flush people" id=PEOPLE tabindex="-1">
                <People state />
                <SendBar state send_errors organisations />
            </section>
            <Choices state />
        }
    };
    view! {
        <Title text=title />
        {when(move || has_plan.get(), move || view! { <Comparison state /> })}
        <ErrorSummary errors=send_errors />
        <DraftStorageNotice />
        {when(move || has_plan.get(), body)}
        {when(move || !has_plan.get(), NoPlan)}
    }
    .into_any()
}

/// The opening sentence, and how old the comparison is.
#[component]
fn Comparison(state: ReviewState) -> AnyView {
    let (lookups, now) = (state.app.lookups, clock());
    let sentence = move || match state.is_checking.get() {
        true => "Comparing with Bitbucket…".into(),
        false => state.review.read().sentence(),
    };
    let age = move || {
        let age = now.get().saturating_sub(lookups.snapshot.read().began_at);
        let is_compared = !state.is_checking.get() && state.is_fully_checked();
        if is_compared { format!(" Compared with Bitbucket {}.", ago(age)) } else { String::new() }
    };
    view! {
        <p class="comparison">
            <span role="status">{sentence}</span>
            {age}
            <Button label="Compare again" look=Look::Quiet on_press=move || state.compare_again() />
        </p>
    }
    .into_any()
}

#[component]
fn FailedChecks(state: ReviewState) -> AnyView {
    let lines = move || {
        let skipped = state.are_checks_skipped.get().then(|| "You skipped the checks.".to_owned());
        bullets(skipped.into_iter().chain(state.app.lookups.errors.get()).take(SHOWN))
    };
    let check_again = move || {
        state.compare_again();
        focus::on(focus::TITLE);
    };
    when(
        move || !state.is_fully_checked(),
        move || {
            view! {
                <Notice tone=Tone::Warning title="Some checks were not made">
                    {live(lines)}
                    <Actions>
                        <Button label="Check again" on_press=check_again />
                    </Actions>
                </Notice>
            }
        },
    )
}

#[component]
fn AboutTheList() -> AnyView {
    let draft = App::get().draft;
    let error = Memo::new(move |_| draft.read().file_error());
    let reasons = Memo::new(move |_| draft.read().failure_reasons().to_vec());
    let failed_before = move || {
        view! {
            <Notice tone=Tone::Info title="These did not go through before">
                {live(move || bullets(reasons.get()))}
                <p>"Put that right below, then send."</p>
            </Notice>
        }
    };
    view! {
        {live(move || error.get().map(|why| notice(Tone::Warning, why)))}
        {when(move || !reasons.read().is_empty(), failed_before)}
    }
    .into_any()
}

#[component]
fn LostDecisions(state: ReviewState) -> AnyView {
    let sentences = Memo::new(move |_| {
        Vec::from_iter(state.plan.read().lost.iter().map(|lost| lost.sentence.clone()))
    });
    let acknowledge = move || {
        state.app.draft.decide(Decision::Acknowledge(sentences.get_untracked()));
        focus::on(focus::TITLE);
    };
    let warning = move || {
        view! {
            <Notice tone=Tone::Warning id=LOST title="These decisions do not fit the changed list">
                {live(move || bullets(sentences.get()))}
                <p>"Check below that everyone gets what you meant."</p>
                <Actions>
                    <Button label="Go on without them" on_press=acknowledge />
                </Actions>
            </Notice>
        }
    };
    when(move || !sentences.read().is_empty(), warning)
}

#[component]
fn NoPlan() -> AnyView {
    let draft = App::get().draft;
    let why = move || {
        let errors = draft.plan.get().err().unwrap_or_default();
        let draft = draft.read();
        match draft.sent().cloned() {
            Some(sent) => view! { <SentNotice sent /> }.into_any(),
            None if !draft.has_people() => paragraph("There is nothing to review."),
            None => {
                errors.into_iter().map(|error| paragraph(error.message)).collect_view().into_any()
            }
        }
    };
    view! {
        <Card>
            <div role="status">{live(why)}</div>
            <Actions>{link_button(&Page::Invite, "Back to the form")}</Actions>
        </Card>
    }
    .into_any()
}
