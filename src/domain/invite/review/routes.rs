//! How people who are not members get into each workspace.

use serde::{Deserialize, Serialize};

use crate::domain::values::repository::Workspace;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Route {
    /// Bitbucket mails an invitation.
    #[default]
    Bitbucket,
    /// People are invited to the Atlassian organisation, which may take a seat, then given access.
    Organisation,
}

/// The route chosen for each workspace. Part of the stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Routes {
    by_organisation: Vec<Workspace>,
}

impl Routes {
    pub fn of(&self, workspace: &Workspace) -> Route {
        if self.by_organisation.contains(workspace) {
            Route::Organisation
        } else {
            Route::Bitbucket
        }
    }

    pub fn set(&mut self, workspace: Workspace, route: Route) {
        self.by_organisation.retain(|known| *known != workspace);
        if route == Route::Organisation {
            self.by_organisation.push(workspace);
        }
    }
}
