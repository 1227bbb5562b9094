//! Check before sending: every row, what will happen to it, and what was held back.

mod editor;
mod held;
mod organisation;
mod rows;
mod summary;

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use self::organisation::Organisations;
use crate::domain::ledger::Claims;
use crate::domain::plan::{Plan, Row};
use crate::domain::review::{Review, Totals};
use crate::domain::wording::count;
use crate::web::browser::time;
use crate::web::components::{Actions, Button, Card, Look, ProblemSummary, Problems, Title, when};
use crate::web::state::{App, Lookups, Page, Question};
use crate::web::widgets::link_button;

/// What the parts of this page share.
#[derive(Clone, Copy)]
struct Reviewing {
    app: App,
    lookups: Lookups,
    /// Empty while the draft has a fault.
    plan: Memo<Arc<Plan>>,
    review: Memo<Arc<Review>>,
    filter: RwSignal<rows::Filter>,
    problems: Problems,
}

#[component]
pub fn ReviewPage() -> AnyView {
    let app = App::get();
    let lookups = app.lookups;
    lookups.forget_doubtful();
    on_cleanup(move || lookups.skip());
    // Asking to repeat holds for one look at one list.
    app.draft.choices.write().repeat = false;
    let built = Memo::new_with_compare(move |_| app.draft.plan().map(Arc::new), |_, _| true);
    let plan = Memo::new_with_compare(move |_| built.get().unwrap_or_default(), |_, _| true);
    let claims = Memo::new_with_compare(
        move |_| app.history.with(|ledger| ledger.claims()),
        |old, new| old != new,
    );
    let review = Memo::new_with_compare(
        move |_| Arc::new(assess(app, &plan.get(), &claims.read(), lookups)),
        |_, _| true,
    );
    Effect::new(move || {
        let wanted = |row: &Row| Some((row.address.clone(), row.target.repository()?.clone()));
        lookups.cover(&plan.get().rows.iter().filter_map(wanted).collect::<Vec<_>>());
    });

    let page = Reviewing {
        app,
        lookups,
        plan,
        review,
        filter: RwSignal::new(rows::Filter::All),
        problems: Problems::default(),
    };
    let (organisations, editor) = (Organisations::default(), editor::Editor::new(app.draft));
    Effect::new(move || {
        plan.track();
        page.problems.report(Vec::new());
    });
    let is_empty = move || plan.with(|plan| plan.rows.is_empty() && plan.held.is_empty());
    let label = Signal::derive(move || review.with(|review| send_label(&review.totals)));
    let body = move || {
        view! {
            <summary::Summary page />
            <organisation::OrganisationSettings page organisations />
            <held::Held page editor />
            <rows::Rows page editor />
            <Actions>
                <Button
                    label
                    look=Look::Primary
                    on_press=move || spawn_local(page.send(organisations))
                />
                {link_button(&Page::Invite, "Back to the form")}
            </Actions>
        }
    };
    let nothing = move || {
        let why = move || {
            built.get().err().unwrap_or(
                "There is nothing to review. A list is not kept when the page is reloaded.".into(),
            )
        };
        view! {
            <Card>
                <p>{why}</p>
                <super::invite::people::ColumnChoice />
                <Actions>{link_button(&Page::Invite, "Back to the form")}</Actions>
            </Card>
        }
    };
    view! {
        <Title text="Review" lead="Nothing has been sent yet." />
        <ProblemSummary problems=page.problems />
        {when(is_empty, nothing)}
        {when(move || !is_empty(), body)}
    }
    .into_any()
}

fn assess(app: App, plan: &Plan, claims: &Claims, lookups: Lookups) -> Review {
    Review::new(
        plan,
        claims,
        &lookups.facts.read(),
        app.draft.choices.get(),
        &app.config.get_value().allowed_domains,
    )
}

fn send_label(totals: &Totals) -> String {
    match (totals.invitations + totals.enrolled(), totals.grants) {
        (invitations, 0) => format!("Send {}", count(invitations, "invitation")),
        (0, grants) => format!("Send {}", count(grants, "direct grant")),
        (invitations, grants) => format!(
            "Send {} and {}",
            count(invitations, "invitation"),
            count(grants, "direct grant")
        ),
    }
}

impl Reviewing {
    async fn send(self, organisations: Organisations) {
        let Self { app, problems, .. } = self;
        // A second press finds the page gone.
        let Some(review) = self
            .review
            .try_get_untracked()
            .filter(|_| app.navigation.page.get_untracked() == Page::Review)
        else {
            return;
        };
        let totals = &review.totals;
        let (organisations, mut found) = organisations.check(app, totals);
        if totals.conflicts > 0 {
            found.push((
                rows::FILTER,
                format!(
                    "Choose the permission in {} where the list gives more than one.",
                    count(totals.conflicts, "row")
                ),
            ));
            self.filter.set(rows::Filter::NeedingAttention);
        } else if totals.calls() == 0 {
            found.push((
                rows::FILTER,
                "There is nothing to send: every row is skipped or held back.".into(),
            ));
        }
        let (mut tasks, has_held) =
            (review.tasks(&organisations), !self.plan.with_untracked(|plan| plan.held.is_empty()));
        let what = format!("This gives admin access in {}.", count(totals.admins, "row"));
        let seen_at = time::now();
        if !problems.report(found)
            || totals.admins > 0 && !app.questions.ask(Question::admin_access(&what)).await
        {
            return;
        }
        // With 10,000 rows each of the next steps is worth a task of its own.
        time::sleep(0).await;
        // Another tab may have taken some of these since the page was drawn.
        let (claims, repeat) =
            (app.history.peek(|ledger| ledger.claims()), app.draft.choices.get_untracked().repeat);
        tasks.retain(|task| {
            claims.get(&task.pair()).is_none_or(|claim| {
                repeat && !claim.status().is_open() && claim.updated_at < seen_at
            })
        });
        let Some(started) = app.runner.start(tasks) else { return };
        time::sleep(0).await;
        app.navigation.go(&Page::Batch(started.batch));
        // A list with entries held back stays in the form, to be mended and sent again.
        if !has_held {
            app.draft.set_people(String::new());
        }
    }
}
