//! The form's fields, and what its buttons do.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::groups::Groups;
use super::people::{PEOPLE, People};
use super::repositories::{REPOSITORIES, Repositories};
use super::single::{self, Forecast, LastFailure, UnderWay};
use crate::domain::invite::draft::{Edit, Fault, FormField};
use crate::domain::values::permission::Permission;
use crate::web::components::{
    Actions, Button, Card, Form, Look, ProblemSummary, Problems, RadioCards, Submit, Title, Tone,
    hint, live, notice, when,
};
use crate::web::state::{App, Page};
use crate::web::widgets::{DiscardDraft, DraftStorageNotice, RouteChoice, SentNotice};

const LEAD: &str = "Newcomers get an email from Bitbucket. A sent invitation cannot be recalled.";
const HAS_DECISIONS: &str = "Your decisions in the review are kept.";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Intent {
    /// Sends a single invitation at once. Anything more goes to the review.
    Send,
    Review,
}

#[derive(Clone, Copy)]
struct Submission {
    app: App,
    problems: Problems,
    /// Whether Review was pressed while a file was still being read.
    is_waiting: RwSignal<bool>,
    /// Whether a single invitation is being looked up, confirmed or sent.
    is_sending: RwSignal<bool>,
}

#[component]
pub fn Invite() -> AnyView {
    let (app, problems) = (App::get(), Problems::default());
    let draft = app.draft;
    let submission = Submission::new(app, problems);
    let repositories = Memo::new(move |_| draft.read().repositories().to_owned());
    let headings = Memo::<Vec<String>>::new(move |_| {
        let lists = draft.read().lists();
        lists.all().iter().flat_map(|list| list.headings.texts()).map(str::to_owned).collect()
    });
    let workspaces = Memo::new(move |_| draft.read().workspaces());
    let exceptions = Memo::new(move |_| draft.read().permission_exceptions());
    let permissions = Permission::ALL.map(|level| (level, level.label(), level.allows()));
    view! {
        <Title text="Invite people" lead=LEAD />
        <ProblemSummary problems />
        <LastFailure />
        <LastDraft />
        <DraftStorageNotice />
        <Card>
            <Form on_submit=move || submission.submit(Intent::Send)>
                <People problems repositories=repositories.into() />
                <Repositories
                    value=repositories.into()
                    on_change=Callback::new(move |text| draft.apply(Edit::SetRepositories(text)))
                    headings=headings.into()
                    problems
                />
                <RadioCards
                    name="permission"
                    legend="Permission"
                    options=permissions.into()
                    chosen=move || draft.read().permission()
                    on_choose=move |permission| draft.apply(Edit::SetPermission(permission))
                />
                {live(move || exceptions.get().map(|text| notice(Tone::Warning, text)))}
                <div>
                    <Groups workspaces />
                    <RouteChoice workspaces />
                </div>
                {when(move || draft.read().has_decisions_about_people(), || hint(HAS_DECISIONS))}
                <Buttons submission />
                <Forecast />
                <UnderWay />
            </Form>
        </Card>
    }
    .into_any()
}

#[component]
fn Buttons(submission: Submission) -> AnyView {
    let draft = submission.app.draft;
    let is_single = Memo::new(move |_| draft.read().is_single());
    let label = Signal::derive(move || {
        if is_single.get() { "Send invitation" } else { "Review" }.to_owned()
    });
    let is_busy = Signal::derive(move || {
        draft.sending.read().is_some() || submission.is_waiting.get() || submission.is_sending.get()
    });
    let review = move || submission.submit(Intent::Review);
    view! {
        <Actions>
            <Submit label is_busy />
            {when(
                move || is_single.get(),
                move || view! { <Button label="Check first" look=Look::Quiet on_press=review /> },
            )}
            {when(move || !is_single.get() || draft.read().has_decisions(), DiscardDraft)}
        </Actions>
    }
    .into_any()
}

/// Says what became of the last draft, unless this tab sent it and left nobody out.
#[component]
fn LastDraft() -> AnyView {
    let draft = App::get().draft;
    let sent = Memo::new(move |_| {
        draft
            .read()
            .sent()
            .filter(|sent| sent.batch.is_none() || !sent.left_out.is_empty())
            .cloned()
    });
    live(move || sent.get().map(|sent| view! { <SentNotice sent /> }))
}

impl Submission {
    fn new(app: App, problems: Problems) -> Self {
        let submission = Self {
            app,
            problems,
            is_waiting: RwSignal::new(false),
            is_sending: RwSignal::new(false),
        };
        Effect::new(move || {
            if submission.is_waiting.get() && app.draft.read().file_being_read().is_none() {
                submission.is_waiting.set(false);
                let has_file = app.draft.peek().file().is_some();
                if has_file && app.draft.peek().file_refusal().is_none() {
                    submission.submit(Intent::Review);
                }
            }
        });
        submission
    }

    fn submit(self, intent: Intent) {
        let Self { app, problems, is_waiting, is_sending } = self;
        let draft = app.draft;
        if draft.sending.read_untracked().is_some() || is_sending.get_untracked() {
            return;
        }
        if draft.peek().file_being_read().is_some() {
            return is_waiting.set(true);
        }
        draft.follow_other_tabs();
        draft.read_text();
        draft.last_failure.set(None);
        let faults = draft.plan.get_untracked().err().unwrap_or_default();
        if !problems.report(faults.into_iter().map(with_field_id).collect()) {
            return;
        }
        if intent == Intent::Review || !draft.peek().is_single() {
            return app.navigation.go(&Page::Review);
        }
        is_sending.set(true);
        spawn_local(async move {
            single::send(app).await;
            is_sending.try_set(false);
        });
    }
}

fn with_field_id(Fault { field, message }: Fault) -> (&'static str, String) {
    match field {
        FormField::People => (PEOPLE, message),
        FormField::Repositories => (REPOSITORIES, message),
    }
}
