//! Shows an invitation from its JSON, as curl prints it. It is kept for this tab and does not enter
//! history, which records only what this panel did.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::detail::{InvitationView, NextSteps, sentence};
use crate::bitbucket::wire::invitation::{self, Invitation, InvitationError};
use crate::web::browser::files;
use crate::web::browser::storage::Key;
use crate::web::components::{
    Actions, Card, FileButton, Form, ProblemSummary, Problems, Submit, TextArea, Title, Tone,
    notice,
};
use crate::web::state::{App, Page};

const FIELD: &str = "json";

#[component]
pub fn Open() -> AnyView {
    let (app, text, problems) = (App::get(), RwSignal::new(String::new()), Problems::default());
    let open = move |json: Result<String, String>| {
        let json = json.and_then(|text| {
            Invitation::body_of(&text).map(str::to_owned).map_err(|why| why.to_string())
        });
        problems.report(json.as_ref().err().map(|why| (FIELD, why.clone())).into_iter().collect());
        if let Ok(json) = json {
            Key::OpenedInvitation.write(&json);
            app.opened.set_value(Some(json));
            app.navigation.go(&Page::Opened);
        }
    };
    let take_file = move |file: File| {
        spawn_local(async move {
            if file.size() as usize > invitation::SIZE_LIMIT {
                return open(Err(InvitationError::TooLarge.to_string()));
            }
            open(
                files::read_text(&file)
                    .await
                    .map_err(|why| format!("Cannot use {}: {why}.", file.name())),
            );
        });
    };
    view! {
        <Title
            text="Open an invitation"
            lead="See Bitbucket's reply to an invitation that was sent another way, such as with curl."
        />
        <ProblemSummary problems />
        <Card>
            <Form on_submit=move || open(Ok(text.get()))>
                <TextArea
                    id=FIELD
                    label="Invitation JSON"
                    hint="It is read in your browser and not added to history."
                    value=text
                    problems
                />
                <Actions>
                    <Submit label="Show invitation" />
                    <FileButton
                        label="Choose a file"
                        accept=".json,application/json,text/plain"
                        on_file=take_file
                    />
                </Actions>
            </Form>
        </Card>
    }
    .into_any()
}

#[component]
pub fn Opened() -> AnyView {
    let Some(json) = App::get().opened.get_value() else { return Open() };
    let invitation = Invitation::from_reply(&json);
    let repository = invitation.repository();
    let target = repository.as_ref().map_or("a repository".into(), ToString::to_string);
    let access =
        invitation.permission().map(|level| format!(" with {level} access")).unwrap_or_default();
    let deed = format!("invited {} to {target}{access}", invitation.email().unwrap_or_default());
    let lead = sentence(&invitation, "Someone", &deed, None);
    view! {
        <Title text="Invitation" lead />
        {notice(Tone::Info, "Opened from JSON. It is not in this browser's history.")}
        <NextSteps repository />
        <InvitationView json />
    }
    .into_any()
}
