//! This browser's invitations to repositories and organisations that are not known to be accepted.

use leptos::prelude::*;

use crate::domain::access::joining::outstanding_in;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::view::history::repositories;
use crate::web::components::{Card, Folded, hint, live, when};
use crate::web::state::App;
use crate::web::widgets::{JoinCheck, RecordTable, access_settings_link};

#[component]
pub fn Unlisted(workspace: Workspace) -> AnyView {
    let history = App::get().history;
    let records = Signal::<Vec<_>>::from(Memo::new(move |_| {
        history.with(|ledger| outstanding_in(ledger, &workspace))
    }));
    let item = |repository: Repository| view! { <li>{access_settings_link(&repository)}</li> };
    let table = move || {
        view! {
            <RecordTable label="Repository invitations" records />
            <Folded summary="Withdraw one on Bitbucket">
                <ul class="links">
                    {live(move || {
                        repositories(&records.read()).into_iter().map(item).collect_view()
                    })}
                </ul>
            </Folded>
        }
    };
    view! {
        <Card title="Repository invitations">
            <p>
                "The API can neither list nor revoke an invitation to a single repository or to an organisation. "
                "These were sent from this browser, and are not known to have been accepted."
            </p>
            {when(move || records.with(Vec::is_empty), || hint("There are none."))}
            {when(move || !records.with(Vec::is_empty), table)}
            <JoinCheck records=Callback::new(move |()| records.get()) />
        </Card>
    }
    .into_any()
}
