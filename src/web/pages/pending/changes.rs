//! Revoking, and sending again. Leaving the page stops a revocation after its current request.

use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::wire::lookup::Pending;
use crate::bitbucket::write::revocation::{Report, Revocation, revoke_all};
use crate::domain::history::record::{BatchId, StoredRecord};
use crate::domain::values::address::Address;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::web::browser::{focus, time};
use crate::web::components::{Actions, Button, Notice, Tone, bullets, live, when};
use crate::web::state::{App, Page, Question};
use crate::web::widgets::link_button;

const REPORT: &str = "report";

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Idle,
    /// A change for one person, which has no point at which to stop.
    Busy,
    RevokingMany,
    Stopping,
}

#[derive(Clone, Copy)]
pub struct Changes {
    app: App,
    /// Fires when the list has to be read again.
    pub reload: Trigger,
    stage: RwSignal<Stage>,
    progress: RwSignal<String>,
    report: RwSignal<Option<Report>>,
    /// The batch that "Send again" has made.
    batch: RwSignal<Option<BatchId>>,
}

impl Changes {
    pub fn new(app: App) -> Self {
        Self {
            app,
            reload: Trigger::new(),
            stage: RwSignal::new(Stage::Idle),
            progress: RwSignal::default(),
            report: RwSignal::new(None),
            batch: RwSignal::new(None),
        }
    }

    pub fn revoke(self, workspace: Workspace, addresses: Vec<Address>) {
        let what = match &*addresses {
            [only] => format!("the invitation of {only}"),
            _ => count(addresses.len(), "invitation"),
        };
        let question = Question {
            title: format!("Revoke {what}?"),
            text: "The link in the mail will stop working.".into(),
            action: "Revoke".into(),
        };
        let work = async move { self.revoke_now(&workspace, &addresses).await.report() };
        spawn_local(self.confirmed(question, Box::pin(work)));
    }

    pub fn send_again(self, workspace: Workspace, invitation: Pending) {
        let question = Question {
            title: format!("Send {} a new invitation?", invitation.address),
            text: "The pending one is revoked first, so the link in the earlier mail will stop working.".into(),
            action: "Revoke and send again".into(),
        };
        spawn_local(
            self.confirmed(question, Box::pin(self.revoke_and_send(workspace, invitation))),
        );
    }

    /// One change at a time, and only after a yes.
    async fn confirmed(self, question: Question, work: LocalBoxFuture<'static, Report>) {
        if self.stage.get_untracked() != Stage::Idle || !self.app.questions.ask(question).await {
            return;
        }
        // The page may have been left while the question was open.
        if self.stage.try_set(Stage::Busy).is_some() {
            return;
        }
        self.report.set(None);
        self.batch.set(None);
        let report = work.await;
        if self.stage.try_set(Stage::Idle).is_none() {
            self.report.set(Some(report));
            self.reload.notify();
            focus::on(REPORT);
        } else if !report.is_success {
            // The page has been left, and bad news must still arrive.
            self.app.runner.refusal.set(Some(format!(
                "{}. {}",
                report.title,
                report.lines.join(" ")
            )));
        }
    }

    async fn revoke_now(self, workspace: &Workspace, addresses: &[Address]) -> Revocation {
        let Some(client) = self.app.session.client() else {
            return Revocation { total: addresses.len(), ..Revocation::default() };
        };
        if addresses.len() > 1 {
            self.stage.set(Stage::RevokingMany);
        }
        let on_progress = |so_far: &Revocation| {
            if let Some(address) = so_far.revoked.last() {
                self.note_in_history(workspace, address);
            }
            self.progress.try_set(format!(
                "Revoking {} of {}…",
                so_far.total.min(so_far.done() + 1),
                so_far.total
            ));
            self.stage.try_get_untracked().is_some_and(|stage| stage != Stage::Stopping)
        };
        revoke_all(&client, workspace, addresses, &on_progress).await
    }

    /// Or history would go on skipping this person as already invited.
    fn note_in_history(self, workspace: &Workspace, address: &Address) {
        let history = self.app.history;
        let revoked = history.peek(|ledger| ledger.revoked(workspace, address, time::now()));
        spawn_local(history.save(revoked.into_iter().map(StoredRecord::from).collect()));
    }

    async fn revoke_and_send(self, workspace: Workspace, invitation: Pending) -> Report {
        let revocation =
            self.revoke_now(&workspace, std::slice::from_ref(&invitation.address)).await;
        let mut rows = Vec::new();
        if !revocation.revoked.is_empty()
            && let Some(started) = self.app.runner.start(invitation.tasks())
        {
            self.progress.try_set("Revoked. Sending the new invitation…".into());
            self.batch.try_set(Some(started.batch.clone()));
            let _ = started.stopped.await;
            rows = self.app.history.peek(|ledger| ledger.batch(&started.batch));
        }
        Report::of_resending(&invitation.address, &revocation, &rows)
    }

    fn batch_link(self) -> Option<AnyView> {
        Some(link_button(&Page::Batch(self.batch.get()?), "Open the new invitation"))
    }
}

#[component]
pub fn ChangeNotice(changes: Changes) -> AnyView {
    view! {
        {when(move || changes.stage.get() != Stage::Idle, move || view! { <Progress changes /> })}
        {live(move || changes.report.get().map(|report| result(report, changes)))}
    }
    .into_any()
}

#[component]
fn Progress(changes: Changes) -> AnyView {
    let stop = move || view! { <Button label="Stop" on_press=move || changes.stage.set(Stage::Stopping) /> };
    focus::on("revoking");
    view! {
        <Notice tone=Tone::Info id="revoking">
            <p aria-live="off">{changes.progress}</p>
            <Actions>
                {when(move || changes.stage.get() == Stage::RevokingMany, stop)}
                {live(move || changes.batch_link())}
            </Actions>
        </Notice>
    }
    .into_any()
}

fn result(Report { is_success, title, lines }: Report, changes: Changes) -> AnyView {
    let tone = if is_success { Tone::Success } else { Tone::Danger };
    view! {
        <Notice tone title id=REPORT>
            {bullets(lines)}
            <Actions>{changes.batch_link().filter(|_| !is_success)}</Actions>
        </Notice>
    }
    .into_any()
}
