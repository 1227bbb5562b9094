//! Lays out the review's parts, or explains why there is nothing to review.

use leptos::prelude::*;

use super::choices::{Checks, Choices};
use super::left_out::LeftOutRows;
use super::people::People;
use super::problems::ProblemList;
use super::send::{SendBar, Sending};
use super::state::{LOST, ReviewState};
use super::summary::{Comparison, Cost, Summary};
use super::surplus::SurplusCard;
use crate::domain::invite::decisions::Decision;
use crate::web::app::link_button;
use crate::web::app::{App, Page};
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Card, ErrorSummary, FormErrors, Notice, Title, Tone, bullets, live, notice,
    paragraph, when,
};
use crate::web::widgets::{
    DiscardDraft, DraftStorageNotice, ListQuestions, OrganisationForm, OrganisationSettings,
    SentNotice,
};

#[component]
pub fn ReviewPage() -> AnyView {
    let app = App::get();
    let state = ReviewState::new(app);
    let (obstacles, organisations) = (FormErrors::default(), OrganisationForm::new(app));
    let has_plan = Memo::new(move |_| !state.plan.read().is_empty());
    let lead = Signal::derive(move || {
        if has_plan.get() { "Nothing goes out until you press Send." } else { "" }.to_owned()
    });
    let sending = Sending::new(state, obstacles, organisations);
    let newcomers = Memo::new(move |_| state.totals.read().newcomers.clone());
    let body = move || {
        view! {
            <Comparison state />
            <Cost state />
            <AboutTheList />
            <LostDecisions state />
            <ListQuestions folds_answered=true />
            <ProblemList state />
            <Checks state />
            <OrganisationSettings form=organisations newcomers errors=obstacles />
            <People state />
            <SurplusCard state sending />
            <Summary state />
            <Choices state />
            <LeftOutRows state />
            <Actions>{link_button(&Page::Invite, "Back to the form")} <DiscardDraft /></Actions>
            <SendBar sending />
        }
    };
    view! {
        <Title text="Review" lead />
        <ErrorSummary errors=obstacles />
        <DraftStorageNotice />
        {when(move || has_plan.get(), body)}
        {when(move || !has_plan.get(), NoPlan)}
    }
    .into_any()
}

#[component]
fn AboutTheList() -> AnyView {
    let draft = App::get().draft;
    let refusal = Memo::new(move |_| draft.read().file_refusal());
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
        {live(move || refusal.get().map(|why| notice(Tone::Warning, why)))}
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
