//! Revoking open invitations, and sending one again. Each is a batch, begun after a question.

use wasm_bindgen_futures::spawn_local;

use crate::domain::access::group::OpenInvitation;
use crate::domain::history::record::Task;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::web::app::{App, Page, Question};

pub fn revoke(app: App, workspace: &Workspace, invitations: &[OpenInvitation]) {
    let what = match invitations {
        [only] => format!("the invitation of {}", only.address),
        _ => count(invitations.len(), "invitation"),
    };
    let question = Question {
        title: format!("Revoke {what}?"),
        text: "The link in the mail will stop working.".into(),
        action: "Revoke".into(),
    };
    let tasks = invitations
        .iter()
        .map(|invitation| Task::new(invitation.address.clone(), invitation.revocation(workspace)));
    spawn_local(start_if_confirmed(app, question, tasks.collect()));
}

pub fn send_again(app: App, workspace: &Workspace, invitation: &OpenInvitation) {
    let question = Question {
        title: format!("Send {} a new invitation?", invitation.address),
        text: "The open one is revoked first, so the link in the earlier mail will stop working."
            .into(),
        action: "Revoke and send again".into(),
    };
    spawn_local(start_if_confirmed(app, question, invitation.renewal(workspace)));
}

async fn start_if_confirmed(app: App, question: Question, tasks: Vec<Task>) {
    if app.questions.ask(question).await
        && let Some(started) = app.runner.start(tasks)
    {
        app.navigation.go(&Page::Batch(started.batch));
    }
}
