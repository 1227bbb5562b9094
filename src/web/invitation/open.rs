//! Shows an invitation from its JSON, as curl prints it. It is kept for this tab and does not enter
//! history, which records only what this panel did.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::layout::{Body, Heading};
use super::timeline::{advice, timeline_of_reply};
use crate::bitbucket::wire::invitation::{self, Invitation, InvitationError};
use crate::domain::values::permission::Permission;
use crate::web::app::main_link;
use crate::web::app::{App, Page};
use crate::web::browser::files;
use crate::web::browser::storage::Key;
use crate::web::ui::{
    Actions, Card, ErrorSummary, FileButton, Form, FormErrors, Submit, TextArea, Title, Tone, badge,
};

const FIELD: &str = "json";

#[component]
pub fn OpenPage() -> AnyView {
    let (app, text, errors) = (App::get(), RwSignal::new(String::new()), FormErrors::default());
    let open = move |json: Result<String, String>| {
        let json = json.and_then(|text| {
            Invitation::body_of(&text).map(str::to_owned).map_err(|why| why.to_string())
        });
        errors.report(json.as_ref().err().map(|why| (FIELD, why.clone())).into_iter().collect());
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
        <div class="narrow stack">
            <Title
                text="Open an invitation"
                lead="See Bitbucket's reply to an invitation that was sent another way, such as with curl."
            />
            <ErrorSummary errors />
            <Card>
                <Form on_submit=move || open(Ok(text.get()))>
                    <TextArea
                        id=FIELD
                        label="Invitation JSON"
                        hint="It is read in your browser and not added to history."
                        value=text
                        errors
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
        </div>
    }
    .into_any()
}

#[component]
pub fn OpenedPage() -> AnyView {
    let Some(json) = App::get().opened.get_value() else { return OpenPage() };
    let reply = Invitation::from_reply(&json);
    let repository = reply.repository();
    let target = repository.as_ref().map_or("a repository".into(), ToString::to_string);
    let with = |word: String| {
        format!(" with {}", Permission::named(&word).map_or(&*word, |level| level.label()))
    };
    let lead = format!("Invited to {target}{}", reply.permission().map(with).unwrap_or_default());
    let (events, advice) = (timeline_of_reply(&reply), advice(repository.as_ref()));
    view! {
        <Heading name=reply.email().unwrap_or_default() lead=lead.into()>
            {main_link(&Page::Invite, "Invite someone else")}
        </Heading>
        <Body
            json=Some(json).into()
            repository
            sender="Someone".into()
            sender_title=Signal::stored("Invited by")
        >
            <p>{badge(Tone::Info, "Opened from JSON")} " It is not in this browser's history."</p>
            {events}
            {advice}
        </Body>
    }
    .into_any()
}
