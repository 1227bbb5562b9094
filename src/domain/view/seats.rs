//! The words for what new people cost.

use crate::domain::access::snapshot::MemberCount;
use crate::domain::invite::review::{FREE_SEATS, Seats};
use crate::domain::values::phrase::{count, number};

/// "12 people are new to acme, which has 4 members. Each takes a seat…"
pub fn seats_sentence(seats: &Seats) -> String {
    let verb = match (seats.are_certain, seats.newcomers) {
        (false, _) => "may be",
        (true, 1) => "is",
        (true, _) => "are",
    };
    format!(
        "{} {verb} new to {}. {}",
        count(seats.newcomers, "person"),
        workspace_size(seats),
        cost(seats)
    )
}

/// "acme, which has 4 members", or only "acme".
fn workspace_size(Seats { workspace, members, .. }: &Seats) -> String {
    match members {
        Some(MemberCount::Exactly(members)) => {
            format!("{workspace}, which has {}", count(*members, "member"))
        }
        Some(MemberCount::MoreThan(members)) => {
            format!("{workspace}, which has more than {} members", number(*members))
        }
        None => workspace.to_string(),
    }
}

fn cost(seats: &Seats) -> String {
    let cost = "A newcomer takes a seat and joins the default group, which may give more access.";
    if !seats.may_pass_free_limit() {
        return cost.into();
    }
    format!(
        "{cost} On the Free plan, more than {FREE_SEATS} members make the workspace read-only, and nobody can push."
    )
}
