//! The history table, with one row for each batch.

use leptos::prelude::*;

use crate::domain::values::phrase::number;
use crate::domain::values::target::Target;
use crate::domain::view::batch::tally;
use crate::domain::view::history::BatchOverview;
use crate::web::app::link;
use crate::web::app::{App, Page};
use crate::web::browser::time;
use crate::web::ui::{Table, badge, hint, in_range, slug, text_cell};
use crate::web::widgets::{JoiningBar, tone};

#[component]
pub fn Batches() -> AnyView {
    let history = App::get().history;
    let ids = Memo::new(move |_| history.with(|ledger| ledger.batches_newest_first()));
    let rows = Callback::new(move |range| {
        let ids = ids.read();
        let overviews: Vec<_> = history.with(|ledger| {
            in_range(&ids, range).filter_map(|(_, id)| BatchOverview::new(id, ledger)).collect()
        });
        overviews.into_iter().map(cells).collect()
    });
    let total = Signal::derive(move || ids.with(Vec::len));
    view! { <Table label="Batches" headings=&["When", "People", "Where", "Progress"] total rows /> }
        .into_any()
}

fn cells(batch: BatchOverview) -> Vec<AnyView> {
    let target = |target: &Target| view! { <div>{slug(&target.label())}</div> };
    let more =
        (batch.more_targets > 0).then(|| hint(format!("and {} more", number(batch.more_targets))));
    let status = |&(status, rows)| (badge(tone(status), tally(status, rows)), " ");
    let joining =
        batch.tally.has_news().then(|| view! { <JoiningBar tally=Signal::stored(batch.tally) /> });
    let people = match batch.only_record {
        Some(id) => link(&Page::Invitation(id), batch.people),
        None => text_cell(batch.people),
    };
    vec![
        link(&Page::Batch(batch.id), time::local(batch.begun_at)),
        (people, hint(batch.kind)).into_any(),
        (batch.targets.iter().map(target).collect_view(), more).into_any(),
        view! {
            <div class="batch-progress">
                <div>{batch.statuses.iter().map(status).collect_view()}</div>
                {joining}
            </div>
        }
        .into_any(),
    ]
}
