//! Makes the look-ups of a [`SurveyPlan`], one at a time, and stops at the rate limit.

use std::sync::Arc;

use super::{access, pending};
use crate::bitbucket::client::Client;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::json::{items, text_at};
use crate::bitbucket::wire::request;
use crate::domain::Millis;
use crate::domain::access::survey::{Members, Purpose, Survey, SurveyPlan};
use crate::domain::history::check::CannotTellReason;
use crate::domain::history::outcome::Cause;
use crate::domain::history::record::Record;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Target};

/// More would bury the page, and are likely to be alike.
const PROBLEM_LIMIT: usize = 5;

pub struct Surveyor<'a> {
    pub client: &'a Client,
    /// Reads one of Bitbucket's UTC times.
    pub parse_time: fn(&str) -> Option<Millis>,
    /// Hears how many targets are done, and says whether to go on.
    pub on_progress: &'a dyn Fn(usize) -> bool,
}

/// Ends a survey. What it has read so far stands.
struct Stop;

impl Surveyor<'_> {
    pub async fn survey(&self, plan: &SurveyPlan) -> Survey {
        let mut survey = Survey::default();
        let (Ok(()) | Err(Stop)) = self.read(plan, &mut survey).await;
        survey
    }

    async fn read(&self, plan: &SurveyPlan, survey: &mut Survey) -> Result<(), Stop> {
        if plan.purpose == Purpose::BeforeRemoval {
            let task = "tell whose credentials these are, so no grant is safe to remove";
            survey.own_accounts = noted(access::own_accounts(self.client).await, task, survey)?;
        }
        for (workspace, addresses) in &plan.addresses {
            let members = self.members(workspace, addresses, survey).await?;
            survey.members.insert(workspace.clone(), members);
        }
        let mut with_groups_read = Vec::new();
        for (done, (target, rows)) in plan.targets.iter().enumerate() {
            self.go_on(done)?;
            match target {
                Target::Repository(repository) => {
                    self.read_repository(repository, rows, plan, survey).await?
                }
                Target::Group(Group { workspace, .. })
                    if !with_groups_read.contains(&workspace) =>
                {
                    with_groups_read.push(workspace);
                    self.read_groups(workspace, survey).await?;
                }
                Target::Group(_) | Target::Organisation(_) => {}
            }
            survey.reached.insert(target.clone());
        }
        Ok(())
    }

    fn go_on(&self, done: usize) -> Result<(), Stop> {
        if (self.on_progress)(done) { Ok(()) } else { Err(Stop) }
    }

    async fn members(
        &self,
        workspace: &Workspace,
        addresses: &[Address],
        survey: &mut Survey,
    ) -> Result<Result<Members, CannotTellReason>, Stop> {
        let mut members = Members::new();
        for request in request::members(workspace, addresses) {
            self.go_on(0)?;
            let answer = self.client.every_page(request).await;
            if answer.as_ref().is_err_and(|error| error.outcome().cause == Some(Cause::Forbidden)) {
                return Ok(Err(CannotTellReason::NotWorkspaceAdmin));
            }
            let Some(found) =
                noted(answer, &format!("look up the members of {workspace}"), survey)?
            else {
                return Ok(Err(CannotTellReason::LookupFailed));
            };
            for item in found {
                // A member whose address is withheld could be any of them.
                let Some(address) = text_at(&item, "/user/email") else {
                    return Ok(Err(CannotTellReason::NotWorkspaceAdmin));
                };
                members.insert(address.into(), access::account(&item["user"]));
            }
        }
        Ok(Ok(members))
    }

    async fn read_repository(
        &self,
        repository: &Repository,
        rows: &[Arc<Record>],
        plan: &SurveyPlan,
        survey: &mut Survey,
    ) -> Result<(), Stop> {
        if plan.needs_effective_access(rows, survey) {
            let answer = access::effective(self.client, repository).await;
            if let Some(list) =
                noted(answer, &format!("read access through groups on {repository}"), survey)?
            {
                survey.effective.insert(repository.clone(), list);
            }
        }
        if plan.needs_grants(repository, rows, survey) {
            let answer = access::grants(self.client, repository).await;
            if let Some(list) = noted(answer, &format!("read the grants on {repository}"), survey)?
            {
                survey.grants.insert(repository.clone(), list);
            }
        }
        Ok(())
    }

    async fn read_groups(&self, workspace: &Workspace, survey: &mut Survey) -> Result<(), Stop> {
        let answer = self.client.array(&request::groups(workspace)).await;
        for item in
            noted(answer, &format!("read the groups of {workspace}"), survey)?.unwrap_or_default()
        {
            let slug = text_at(&item, "/slug").and_then(|slug| slug.parse().ok());
            if let Some(slug) = slug.filter(|_| item["members"].is_array()) {
                let members = items(&item["members"]).iter().map(access::account).collect();
                survey.group_members.insert(Group { workspace: workspace.clone(), slug }, members);
            }
        }
        let answer = pending::list(self.client, workspace).await;
        let list = noted(answer, &format!("read the pending invitations of {workspace}"), survey)?;
        for pending in list.unwrap_or_default() {
            let Some(sent_at) = (self.parse_time)(&pending.utc_sent_on) else { continue };
            for group in pending.groups {
                survey.pending.insert((pending.address.clone(), Target::Group(group)), sent_at);
            }
        }
        Ok(())
    }
}

/// The answer or, with a note in the survey, none. A failure that would repeat ends the survey.
fn noted<T>(
    answer: Result<T, ClientError>,
    task: &str,
    survey: &mut Survey,
) -> Result<Option<T>, Stop> {
    answer.map(Some).or_else(|error| note(&error, task, survey).map(|()| None))
}

fn note(error: &ClientError, task: &str, survey: &mut Survey) -> Result<(), Stop> {
    let will_repeat = error.is_rate_limit()
        || !matches!(error, ClientError::Refused(_) | ClientError::Unreadable);
    if will_repeat || survey.problems.len() < PROBLEM_LIMIT {
        let why = if error.is_rate_limit() {
            "Bitbucket's limit on requests is used up. Try again later.".into()
        } else {
            error.to_string()
        };
        survey.problems.push(format!("Could not {task}. {why}"));
    }
    if will_repeat { Err(Stop) } else { Ok(()) }
}
