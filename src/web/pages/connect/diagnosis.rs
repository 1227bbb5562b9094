//! What the connection can do, with a report to copy.

use leptos::prelude::*;

use crate::bitbucket::read::diagnosis::{self, TaskReport, TaskStatus};
use crate::domain::history::ledger::Ledger;
use crate::web::components::{
    Actions, Button, Card, CopyButton, Folded, Table, Tone, badge, hint, in_range, live, loaded,
    text_cell,
};
use crate::web::state::{App, Session};
use crate::web::widgets::WorkspaceChoice;

#[component]
pub fn Diagnosis() -> AnyView {
    let App { session, history, .. } = App::get();
    let (workspace, again) = (RwSignal::new(None), Trigger::new());
    let findings = loaded(move || {
        again.track();
        let (connection, workspace) = (session.connection.get(), workspace.get());
        // Until the workspaces are listed, it is not known whether one will be chosen.
        let is_ready = session.workspaces.with(Option::is_some);
        async move {
            let connection = connection.filter(|_| is_ready)?;
            let mut sent = history.peek(Ledger::newest_first);
            sent.retain(|record| record.sender.is_same(&connection.sender));
            Some(diagnosis::diagnose(&connection.client, workspace.as_ref(), &sent).await)
        }
    });
    let results = move || match findings.get() {
        Some(findings) => view! { <Findings findings again /> }.into_any(),
        None => hint("Checking…"),
    };
    view! {
        <Folded summary="What works">
            <Card>
                {hint("Nothing is sent or changed to find this out.")} <WorkspaceChoice workspace />
                {live(results)}
            </Card>
        </Folded>
    }
    .into_any()
}

#[component]
fn Findings(findings: Vec<TaskReport>, again: Trigger) -> AnyView {
    let report = diagnosis::report(&untrack(|| Session::get().logins()), &findings);
    let total = findings.len();
    let rows = Callback::new(move |range| {
        in_range(&findings, range).map(|(_, finding)| cells(finding)).collect()
    });
    view! {
        <Table label="What works" headings=&["Task", "Result", "What to do"] total rows />
        <Actions>
            <Button label="Check again" on_press=move || again.notify() />
            <CopyButton label="Copy report" text=Callback::new(move |()| report.clone()) />
        </Actions>
        {hint("The report has no token, name or address in it.")}
    }
    .into_any()
}

fn cells(finding: &TaskReport) -> Vec<AnyView> {
    let tone = match finding.answer {
        TaskStatus::Works => Tone::Success,
        TaskStatus::Fails => Tone::Danger,
        TaskStatus::CannotTell => Tone::Info,
    };
    vec![text_cell(finding.task), badge(tone, finding.answer.label()), text_cell(&finding.remedy)]
}
