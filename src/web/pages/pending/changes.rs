//! Revoking, and sending again. Both run to their end even if the page is left.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::client::Client;
use crate::bitbucket::lookup::Pending;
use crate::bitbucket::request;
use crate::domain::address::Address;
use crate::domain::outcome::{Cause, Outcome, Status};
use crate::domain::record::{BatchId, Record, StoredRecord, Task};
use crate::domain::repository::Workspace;
use crate::domain::step::Step;
use crate::domain::wording::count;
use crate::web::browser::{focus, time};
use crate::web::components::{Actions, Notice, Tone, bullets, live};
use crate::web::state::{App, Page, Question};
use crate::web::widgets::link_button;

const REPORT: &str = "report";

#[derive(Clone, Default)]
struct Report {
    tone: Tone,
    title: String,
    lines: Vec<String>,
    batch: Option<BatchId>,
}

#[derive(Clone, Copy)]
pub struct Changes {
    app: App,
    /// Fires when the list has to be read again.
    pub reload: Trigger,
    report: RwSignal<Option<Report>>,
    is_busy: StoredValue<bool>,
}

impl Changes {
    pub fn new(app: App) -> Self {
        Self {
            app,
            reload: Trigger::new(),
            report: RwSignal::new(None),
            is_busy: StoredValue::new(false),
        }
    }

    pub fn report(self) -> AnyView {
        let show = |Report { tone, title, lines, batch }| {
            view! {
                <Notice tone title id=REPORT>
                    {bullets(lines)}
                    <Actions>
                        {batch
                            .map(|batch| link_button(
                                &Page::Batch(batch),
                                "Open the new invitation",
                            ))}
                    </Actions>
                </Notice>
            }
        };
        live(move || self.report.get().map(show))
    }

    pub fn revoke(self, workspace: Workspace, invitations: Vec<Pending>) {
        let what = match &*invitations {
            [only] => format!("the invitation of {}", only.address),
            _ => count(invitations.len(), "invitation"),
        };
        let question = Question {
            title: format!("Revoke {what}?"),
            text: "The link in the mail will stop working.".into(),
            action: "Revoke".into(),
        };
        self.confirmed(question, move |client| async move {
            let (mut revoked, mut lines) = (0, Vec::new());
            for (done, Pending { address, .. }) in invitations.iter().enumerate() {
                let title = format!("Revoking {} of {}…", done + 1, invitations.len());
                self.report.try_set(Some(Report { tone: Tone::Info, title, ..Report::default() }));
                let Err(outcome) = self.revoke_one(&client, &workspace, address).await else {
                    revoked += 1;
                    continue;
                };
                lines.push(format!("{address}: {} {}", not_revoked(&outcome), outcome.summary()));
                if outcome.cause == Some(Cause::RateLimit) {
                    lines.push("The rest were not tried.".into());
                    break;
                }
            }
            let title = format!("Revoked {revoked} of {}", count(invitations.len(), "invitation"));
            Report {
                tone: if lines.is_empty() { Tone::Success } else { Tone::Danger },
                title,
                lines,
                batch: None,
            }
        });
    }

    /// Bitbucket has no way to resend, so this revokes and then invites to the same groups.
    pub fn send_again(self, workspace: Workspace, Pending { address, groups, .. }: Pending) {
        let question = Question {
            title: format!("Send {address} a new invitation?"),
            text: "The pending one is revoked first, so the link in the earlier mail will stop working.".into(),
            action: "Revoke and send again".into(),
        };
        self.confirmed(question, move |client| async move {
            if let Err(outcome) = self.revoke_one(&client, &workspace, &address).await {
                let line = format!("The old one: {} {}", not_revoked(&outcome), outcome.summary());
                return Report { tone: Tone::Danger, title: format!("No new invitation was sent to {address}"), lines: vec![line], batch: None };
            }
            let half = Report { tone: Tone::Danger, title: format!("Only half done: the invitation of {address} was revoked, but the new one is not confirmed as sent"), ..Report::default() };
            let task = |group| Task { address: address.clone(), step: Step::GroupInvitation(group), account_id: None, prior: None };
            let Some(started) = self.app.runner.start(groups.into_iter().map(task).collect()) else { return half };
            let batch = Some(started.batch.clone());
            self.report.try_set(Some(Report { tone: Tone::Info, title: "Revoked. Sending the new invitation…".into(), batch: batch.clone(), ..Report::default() }));
            let _ = started.stopped.await;

            let unsent = self.app.history.peek(|ledger| ledger.batch(&started.batch)).into_iter().filter(|it| it.status() != Status::Sent);
            let lines: Vec<_> = unsent.map(|it| format!("{}: {}. {}", it.step.target().label(), it.status().label(), it.outcome.summary())).collect();
            if lines.is_empty() {
                return Report { tone: Tone::Success, title: format!("Sent a new invitation to {address}"), ..Report::default() };
            }
            Report { lines, batch, ..half }
        });
    }

    /// One change at a time, and only after a yes.
    fn confirmed<Work: Future<Output = Report>>(
        self,
        question: Question,
        work: impl FnOnce(Client) -> Work + 'static,
    ) {
        spawn_local(async move {
            if self.is_busy.get_value() || !self.app.questions.ask(question).await {
                return;
            }
            let Some(client) = self.app.session.client() else { return };
            self.is_busy.try_set_value(true);
            let report = work(client).await;
            self.is_busy.try_set_value(false);
            match self.report.try_set(Some(report)).flatten() {
                // The page has been left, and bad news must still arrive.
                Some(unseen) if unseen.tone == Tone::Danger => self
                    .app
                    .runner
                    .refusal
                    .set(Some(format!("{}. {}", unseen.title, unseen.lines.join(" ")))),
                Some(_) => {}
                None => {
                    self.reload.notify();
                    focus::on(REPORT);
                }
            }
        });
    }

    /// History must learn of it too, or it would go on skipping this person as already invited.
    async fn revoke_one(
        self,
        client: &Client,
        workspace: &Workspace,
        address: &Address,
    ) -> Result<(), Outcome> {
        client.json(&request::revoke(address, workspace)).await.map_err(|error| error.outcome())?;
        let is_revoked = |record: &&Arc<Record>| {
            let is_here = matches!(&record.step, Step::GroupInvitation(group) if group.workspace == *workspace);
            is_here
                && record.address == *address
                && record.status().claims_pair()
                && !record.status().is_open()
        };
        let mut records: Vec<_> =
            self.app.history.peek(|ledger| ledger.all().filter(is_revoked).cloned().collect());
        records
            .iter_mut()
            .for_each(|record| Arc::make_mut(record).advance(Status::Revoked.into(), time::now()));
        self.app.history.save(records.into_iter().map(StoredRecord::from).collect()).await;
        Ok(())
    }
}

fn not_revoked(outcome: &Outcome) -> &'static str {
    if outcome.status == Status::Unknown {
        "may or may not have been revoked."
    } else {
        "not revoked."
    }
}
