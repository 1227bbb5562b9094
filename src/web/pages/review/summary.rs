//! The totals, the expected duration, and the choices that apply to many rows at once.

use leptos::prelude::*;

use super::{Reviewing, rows};
use crate::domain::pace::Workload;
use crate::domain::review::Route;
use crate::domain::target::Target;
use crate::domain::wording::{count, duration, number};
use crate::web::browser::focus;
use crate::web::components::{
    Actions, Button, Card, Checkbox, Notice, Tone, bullets, hint, live, when,
};
use crate::web::pages::invite::groups::access_summary;
use crate::web::pages::invite::people::ColumnChoice;

const TARGETS_SHOWN: usize = 12;

#[component]
pub fn Summary(page: Reviewing) -> AnyView {
    let Reviewing { app, lookups, review, .. } = page;
    let (totals, choices) =
        (Memo::new(move |_| review.with(|it| it.totals.clone())), app.draft.choices);

    let figures = move || {
        let totals = totals.read();
        let figure = |(value, name): (String, &'static str)| {
            view! {
                <div>
                    <dt>{name}</dt>
                    <dd>{value}</dd>
                </div>
            }
        };
        let time = if totals.calls() == 0 {
            "None".into()
        } else {
            format!(
                "About {}",
                duration(app.runner.estimate(&Workload {
                    invitations: totals.invitations,
                    enrolments: totals.enrolments.values().sum(),
                    grants: totals.grants
                }))
            )
        };
        let has_groups = totals.targets.keys().any(|target| target.repository().is_none());
        [
            (number(totals.people), "People"),
            (
                number(totals.targets.len()),
                if has_groups { "Repositories and groups" } else { "Repositories" },
            ),
            (number(totals.invitations + totals.enrolled() + totals.grants), "To send"),
            (number(totals.skipped), "Skipped"),
            (number(page.plan.read().held.len()), "Held back"),
            (time, "Time needed"),
        ]
        .map(figure)
    };
    let targets = move || {
        let (totals, groups) = (totals.read(), app.draft.groups.read());
        let line = |(target, people): (&Target, &usize)| {
            let access = match groups.iter().find(|it| Target::Group(it.group.clone()) == *target) {
                Some(group) => access_summary(group),
                None if target.repository().is_none() => {
                    "Check on Bitbucket what this group gives access to.".into()
                }
                None => String::new(),
            };
            format!("{}: {}. {access}", target.label(), count(*people, "person"))
        };
        // Groups sort last, and are never left out: their access must be seen.
        let is_shown = |(at, (target, _)): &(usize, (&Target, _))| {
            *at < TARGETS_SHOWN || target.repository().is_none()
        };
        let mut lines: Vec<_> =
            totals.targets.iter().enumerate().filter(is_shown).map(|(_, it)| line(it)).collect();
        let rest = totals.targets.len() - lines.len();
        lines.extend((rest > 0).then(|| format!("and {} more", number(rest))));
        bullets(lines)
    };
    let notes = move || {
        app.draft
            .lists()
            .iter()
            .flatten()
            .flat_map(|list| list.notes.clone())
            .map(hint)
            .collect_view()
    };
    let checking = move || {
        if lookups.is_pending() { "Checking repositories and members…" } else { "" }
    };

    let show_attention = move || {
        page.filter.set(rows::Filter::NeedingAttention);
        focus::on(rows::FILTER);
    };
    let attention = move || {
        let (warned, admins, conflicts) = totals.with(|it| (it.warned, it.admins, it.conflicts));
        let lines = [
            (conflicts, "with conflicting permissions: choose one"),
            (warned, "with a warning"),
            (admins, "giving admin access"),
        ];
        bullets(
            lines
                .into_iter()
                .filter(|(rows, _)| *rows > 0)
                .map(|(rows, what)| format!("{} {what}", count(rows, "row"))),
        )
    };
    let attention_notice = move || {
        view! {
            <Notice tone=Tone::Warning title="Look before you send">
                {live(attention)}
                <Actions>
                    <Button label="Show these rows" on_press=show_attention />
                </Actions>
            </Notice>
        }
    };
    let repeats = move || {
        view! {
            <Notice tone=Tone::Info>
                <p>
                    {move || {
                        if choices.get().repeat {
                            "Rows that history shows as already sent will be sent again.".into()
                        } else {
                            format!(
                                "Skipping {} that history shows as already sent.",
                                count(totals.read().repeats, "row"),
                            )
                        }
                    }}
                </p>
                <Checkbox
                    label="Include rows already sent"
                    is_checked=Signal::derive(move || choices.get().repeat)
                    on_change=move |it| choices.write().repeat = it
                />
            </Notice>
        }
    };
    let members = move || {
        view! {
            <Notice tone=Tone::Info>
                <p>"Some of these people are already members. Nobody's access is ever lowered."</p>
                <Checkbox
                    label="Give members access directly, in place of a mail"
                    is_checked=Signal::derive(move || !choices.get().mail_members)
                    on_change=move |is_on: bool| choices.write().mail_members = !is_on
                />
            </Notice>
        }
    };
    let failures = move || {
        view! {
            <Notice tone=Tone::Warning title="Some checks could not be made">
                {live(move || bullets(lookups.problems.get().into_iter().take(5)))}
                <p>"You can still send."</p>
                <Actions>
                    <Button label="Check again" on_press=move || lookups.refresh() />
                </Actions>
            </Notice>
        }
    };
    view! {
        <Card>
            <dl class="figures">{live(figures)}</dl>
            {live(targets)}
            <ColumnChoice />
            {live(notes)}
            <p class="hint" role="status">
                {checking}
            </p>
        </Card>
        {when(move || totals.with(|it| it.warned + it.admins + it.conflicts > 0), attention_notice)}
        {when(move || totals.read().repeats > 0 || choices.get().repeat, repeats)}
        {when(
            move || {
                choices.get().route == Route::Bitbucket && !lookups.facts.read().members.is_empty()
            },
            members,
        )}
        {when(move || !lookups.problems.with(Vec::is_empty), failures)}
    }
    .into_any()
}
