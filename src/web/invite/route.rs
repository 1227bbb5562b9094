//! Asks how new people join a workspace, but only where Bitbucket may be unable to invite them.

use leptos::prelude::*;

use super::route_choice::RouteChoice;
use crate::bitbucket::read::reader::read_afresh;
use crate::domain::Millis;
use crate::domain::access::lookup::Lookup;
use crate::domain::invite::review::Route;
use crate::domain::values::repository::Workspace;
use crate::web::app::App;
use crate::web::browser::time;
use crate::web::ui::loaded;

const PAUSE: Millis = 300;
/// The review asks about any further workspaces.
const MOST_WORKSPACES: usize = 3;

/// `workspaces` are the workspaces that the form names.
#[component]
pub fn RouteIfNeeded(workspaces: Memo<Vec<Workspace>>) -> AnyView {
    let App { session, draft, .. } = App::get();
    let known = loaded(move || {
        let lookups: Vec<_> =
            workspaces.get().into_iter().take(MOST_WORKSPACES).map(Lookup::Invitations).collect();
        async move {
            time::sleep(PAUSE).await;
            Some(read_afresh(session.client()?, &|_| lookups.clone()).await)
        }
    });
    let doubtful = Memo::new(move |_| {
        let (routes, known) = (draft.read().choices().routes, known.read());
        // Only a workspace where Bitbucket can invite lists its open invitations.
        let is_refused = |workspace: &Workspace| {
            known
                .as_ref()
                .is_some_and(|known| known.was_refused(&Lookup::Invitations(workspace.clone())))
        };
        let mut workspaces = workspaces.get();
        workspaces.retain(|workspace| {
            routes.of(workspace) == Route::Organisation || is_refused(workspace)
        });
        workspaces
    });
    view! { <RouteChoice workspaces=doubtful /> }.into_any()
}
