//! The form's fields, and what its buttons do.

use leptos::prelude::*;

use super::draft_notices::DiscardDraft;
use super::draft_notices::DraftStorageNotice;
use super::draft_notices::SentNotice;
use super::forecast::ForecastNote;
use super::groups::{GROUPS, Groups};
use super::people::{PEOPLE, People};
use super::repositories::{REPOSITORIES, Repositories};
use super::route::RouteIfNeeded;
use super::single::{LastFailure, Single, UnderWay};
use crate::domain::invite::draft::{Edit, FormError, FormField};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::count;
use crate::web::app::{App, Page};
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Card, ErrorSummary, Form, FormErrors, Look, RadioCards, Submit, Title, Tone,
    effect, hint, live, notice, when,
};

const HAS_DECISIONS: &str = "Your decisions in the review are kept.";

#[derive(Clone, Copy)]
struct Submission {
    app: App,
    errors: FormErrors,
    /// Whether Review was pressed while a file was still being read.
    is_waiting: RwSignal<bool>,
    single: Single,
}

#[component]
pub fn InvitePage() -> AnyView {
    let (app, errors) = (App::get(), FormErrors::default());
    let draft = app.draft;
    let submission = Submission::new(app, errors);
    let repositories = Memo::new(move |_| draft.read().repositories().to_owned());
    let headings = Memo::<Vec<String>>::new(move |_| {
        let lists = draft.read().lists();
        lists.all().iter().flat_map(|list| list.headings.texts()).map(str::to_owned).collect()
    });
    let workspaces = Memo::new(move |_| draft.read().workspaces());
    let exceptions = Memo::new(move |_| draft.read().permission_exceptions());
    let permissions = Permission::ALL.map(|level| (level, level.label(), level.allows()));
    let shows_groups = RwSignal::new(!draft.peek().groups().is_empty());
    let show_groups = move || {
        shows_groups.set(true);
        focus::on(GROUPS);
    };
    let add_group =
        move || view! { <Button label="Add a group" look=Look::Quiet on_press=show_groups /> };
    view! {
        <div class="narrow stack">
            <Title text="Invite people" />
            <ErrorSummary errors />
            <LastFailure />
            <LastDraft />
            <DraftStorageNotice />
            <Card>
                <Form on_submit=move || submission.submit()>
                    <People errors />
                    <div class="form-rest stack">
                        <Repositories
                            value=repositories.into()
                            on_change=Callback::new(move |text| {
                                draft.apply(Edit::SetRepositories(text))
                            })
                            headings=headings.into()
                            errors
                            action=when(move || !shows_groups.get(), add_group)
                        />
                        {when(move || shows_groups.get(), move || view! { <Groups workspaces /> })}
                        <RadioCards
                            name="permission"
                            legend="Permission"
                            options=permissions.into()
                            chosen=move || draft.read().permission()
                            on_choose=move |permission| draft.apply(Edit::SetPermission(permission))
                        />
                        {live(move || exceptions.get().map(|text| notice(Tone::Warning, text)))}
                        <RouteIfNeeded workspaces />
                        {when(
                            move || draft.read().has_decisions_about_people(),
                            || hint(HAS_DECISIONS),
                        )}
                        <ForecastNote single=submission.single />
                        <Buttons submission />
                        <UnderWay />
                    </div>
                </Form>
            </Card>
        </div>
    }
    .into_any()
}

#[component]
fn Buttons(submission: Submission) -> AnyView {
    let draft = submission.app.draft;
    let is_single = Memo::new(move |_| draft.read().is_single());
    let label = Memo::new(move |_| match draft.read().lists().head_count() {
        _ if is_single.get() => "Send invitation".to_owned(),
        (0, _) => "Review".to_owned(),
        (ready, _) => format!("Review {}", count(ready, "person")),
    });
    let is_busy =
        Signal::derive(move || submission.is_waiting.get() || submission.single.is_busy());
    view! {
        <Actions>
            <Submit label is_busy />
            <span class="hint" role="status">
                {live(move || {
                    submission.single.is_waiting().then_some("Checking before it is sent…")
                })}
            </span>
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
    fn new(app: App, errors: FormErrors) -> Self {
        let submission =
            Self { app, errors, is_waiting: RwSignal::new(false), single: Single::new(app) };
        effect(move || {
            if submission.is_waiting.get() && app.draft.read().file_being_read().is_none() {
                submission.is_waiting.set(false);
                let has_file = app.draft.peek().file().is_some();
                if has_file && app.draft.peek().file_error().is_none() {
                    submission.submit();
                }
            }
        });
        submission
    }

    /// Sends a single invitation at once. Anything more goes to the review.
    fn submit(self) {
        let Self { app, errors, is_waiting, single } = self;
        let draft = app.draft;
        if untrack(|| single.is_busy()) {
            return;
        }
        if draft.peek().file_being_read().is_some() {
            return is_waiting.set(true);
        }
        draft.follow_other_tabs();
        draft.read_text();
        draft.last_failure.set(None);
        let found = draft.plan.get_untracked().err().unwrap_or_default();
        if !errors.report(found.into_iter().map(with_field_id).collect()) {
            return;
        }
        if !draft.peek().is_single() {
            return app.navigation.go(&Page::Review);
        }
        single.send();
    }
}

fn with_field_id(FormError { field, message }: FormError) -> (&'static str, String) {
    match field {
        FormField::People => (PEOPLE, message),
        FormField::Repositories => (REPOSITORIES, message),
    }
}
