//! The card on a batch's page that says who has joined.

use std::sync::Arc;

use leptos::prelude::*;

use super::check::JoinCheck;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::count;
use crate::domain::view::joining::{IF_NO_MAIL_CAME, awaits_bitbucket_mail, doubt_summary};
use crate::domain::view::tally::Tally;
use crate::web::app::App;
use crate::web::browser::time;
use crate::web::ui::{Card, CopyButton, hint, live, when};
use crate::web::widgets::joining::JoiningBar;

/// `records` are the records of one batch. Draws nothing while that is running, or if it only
/// gave members access.
#[component]
pub fn FollowUp(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let runner = App::get().runner;
    let is_followed = move || {
        let records = records.read();
        records.first().is_some_and(|first| !runner.is_running(first.batch()))
            && records
                .iter()
                .any(|record| record.may_give_access() && record.step.awaits_acceptance())
    };
    when(is_followed, move || view! { <Joined records /> })
}

#[component]
fn Joined(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let tally = Signal::<Tally>::from(Memo::new(move |_| Tally::new(&records.read())));
    let awaits_mail = move || records.read().iter().any(|record| awaits_bitbucket_mail(record));
    let has_rest = move || tally.read().checked_at.is_some() && !tally.read().rest().is_empty();
    view! {
        <Card title="Who has joined">
            {when(move || tally.read().has_news(), move || view! { <JoiningBar tally /> })}
            {live(move || explanation(&tally.read()))} {when(awaits_mail, || hint(IF_NO_MAIL_CAME))}
            <JoinCheck records=Callback::new(move |()| {
                records.get()
            })>{when(has_rest, move || view! { <CopyRest tally /> })}</JoinCheck>
        </Card>
    }
    .into_any()
}

fn explanation(tally: &Tally) -> Option<AnyView> {
    let Some(checked_at) = tally.checked_at else {
        return (!tally.has_news())
            .then(|| hint("Bitbucket does not say when someone accepts. A check looks it up."));
    };
    let doubts: String =
        tally.doubts.iter().map(|doubt| format!(" {}", doubt_summary(*doubt))).collect();
    Some(hint(format!("Checked {}.{doubts}", time::local(checked_at))))
}

#[component]
fn CopyRest(tally: Signal<Tally>) -> AnyView {
    let label =
        move || format!("Copy {} for a reminder", count(tally.read().rest().len(), "address"));
    view! {
        <CopyButton
            label=Signal::derive(label)
            text=Callback::new(move |()| tally.read().rest().join(", "))
        />
    }
    .into_any()
}
