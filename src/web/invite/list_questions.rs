//! A list's questions and filters, each with its groups in the list's own words.

use std::sync::Arc;

use leptos::prelude::*;

use super::not_used::not_used;
use crate::domain::list::question::{ListQuestion, RowGroup, Topic};
use crate::domain::list::question_wording::{
    folded_title, group_hint, group_label, question_title, waiting_sentence,
};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::web::app::{App, DraftState};
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Checkbox, Folded, Look, Select, hint, live, paragraph, show_more,
};

const FIRST_SHOWN: usize = 12;
/// A filter with more values than this also gets All and None buttons.
const HANDFUL: usize = 4;

/// One question of the file or of the typed list.
#[derive(Clone, Copy)]
struct Asking {
    draft: DraftState,
    is_file: bool,
    question: Memo<Option<ListQuestion>>,
}

/// The questions and the filters of the file or of the typed list, and the notes on what it does not use.
/// With `folds_answered`, a question that nobody waits for is folded when it is first drawn.
#[component]
pub fn ListQuestions(is_file: bool, #[prop(optional)] folds_answered: bool) -> AnyView {
    let draft = App::get().draft;
    let all = draft.source(is_file).questions;
    // Only a new set of questions is drawn anew, so that a tick keeps the focus.
    let topics = Memo::new(move |_| Vec::from_iter(all.read().iter().map(|own| own.topic.clone())));
    let draw = move |(number, topic): (usize, Topic)| {
        let question =
            Memo::new(move |_| all.read().iter().find(|own| own.topic == topic).cloned());
        let first = question.get_untracked()?;
        let asking = Asking { draft, is_file, question };
        let is_folded = first.people_waiting() == 0
            && (folds_answered
                || first.topic == Topic::MorePeople
                    && first.groups.iter().all(|group| group.is_included == Some(false)));
        let id = format!("question-{is_file}-{number}");
        let body = view! { <Groups asking id title=question_title(&first) /> };
        Some(if is_folded {
            view! { <Folded summary=folded_title(&first)>{body}</Folded> }.into_any()
        } else {
            body.into_any()
        })
    };
    let questions = live(move || topics.get().into_iter().enumerate().map(draw).collect_view());
    (questions, not_used(draft, is_file)).into_any()
}

#[component]
fn Groups(asking: Asking, id: String, title: String) -> AnyView {
    let (question, limit) = (asking.question, RwSignal::new(FIRST_SHOWN));
    let size =
        Memo::new(move |_| question.read().as_ref().map_or(0, |question| question.groups.len()));
    let (group_id, own_id) = (id.clone(), id.clone());
    let groups = move || {
        (0..size.get().min(limit.get())).map(|at| asking.group(at, &group_id)).collect_view()
    };
    let more = move || show_more(limit, size.get(), "groups");
    let waiting = Memo::new(move |_| {
        question
            .read()
            .as_ref()
            .and_then(|question| Some((waiting_sentence(question)?, question.people_waiting())))
    });
    let button = move |label: String, is_included: bool, id: String| {
        let press = move || {
            asking.answer_open(is_included);
            focus::on(&id);
        };
        view! { <Button label look=Look::Quiet on_press=press /> }.into_any()
    };
    let topic = question.get_untracked().map(|question| question.topic);
    let is_filter = matches!(topic, Some(Topic::Filter(..)));
    let answers = move || {
        let (sentence, include, leave_out) = match waiting.get() {
            Some((sentence, 1)) => (sentence, "Include them".into(), "Leave them out"),
            Some((sentence, people)) => {
                (sentence, format!("Include all {}", number(people)), "Leave them out")
            }
            None if is_filter && size.get() > HANDFUL => (String::new(), "All".into(), "None"),
            None => return None,
        };
        let buttons = [
            button(include, true, own_id.clone()),
            button(leave_out.into(), false, own_id.clone()),
        ];
        Some(view! { <Actions>{paragraph(sentence)} {buttons}</Actions> })
    };
    let is_inline = matches!(topic, Some(Topic::Column(_) | Topic::Filter(..)));
    view! {
        <fieldset
            class=if is_inline { "question inline" } else { "question" }
            class:waiting=Signal::derive(move || waiting.read().is_some())
            id=id
            tabindex="-1"
        >
            <legend>{title}</legend>
            {live(groups)}
            {live(more)}
            {live(answers)}
        </fieldset>
    }
    .into_any()
}

impl Asking {
    fn group(self, at: usize, id: &str) -> AnyView {
        let group = Memo::new(move |_| {
            let question = self.question.read();
            let question = question.as_ref()?;
            Some((question.topic.clone(), question.groups.get(at)?.clone()))
        });
        let text = move |of: fn(&Topic, &RowGroup) -> String| {
            Signal::derive(move || {
                group.read().as_ref().map(|(topic, group)| of(topic, group)).unwrap_or_default()
            })
        };
        let is_checked = Signal::derive(move || {
            group.read().as_ref().is_some_and(|(_, group)| group.is_included == Some(true))
        });
        let tick = move |is_on: bool| {
            self.answer(&Vec::from_iter(group.get_untracked().map(|(_, group)| group.words)), is_on)
        };
        let has_permission =
            self.question.get_untracked().is_some_and(|own| own.takes_permissions());
        let permission = has_permission.then(|| {
            let options = [(None, "As listed or in the form".to_owned())]
                .into_iter()
                .chain(Permission::ALL.map(|level| (Some(level), level.label().into())));
            let choose = move |permission| {
                if let Some((topic, group)) = group.get_untracked() {
                    self.draft.change_settings(self.is_file, |settings| {
                        settings.with_permission(&topic, group.words, permission)
                    });
                }
            };
            view! {
                <Select
                    id=format!("{id}-{at}")
                    label=format!("Permission for group {}", at + 1)
                    hide_label=true
                    options=options.collect()
                    chosen=move || group.read().as_ref().and_then(|(_, group)| group.permission)
                    on_choose=choose
                />
            }
        });
        let example = text(|_, group| group_hint(group));
        view! {
            <div class="row-group">
                <div>
                    <Checkbox label=text(group_label) is_checked on_change=tick />
                    {live(move || hint(example.get()))}
                </div>
                {permission}
            </div>
        }
        .into_any()
    }

    /// Answers for the groups that wait or, in a filter, for all.
    fn answer_open(self, is_included: bool) {
        let Some(question) = self.question.get_untracked() else { return };
        let is_filter = matches!(question.topic, Topic::Filter(..));
        let open = question.groups.iter().filter(|group| is_filter || group.is_included.is_none());
        self.answer(&Vec::from_iter(open.map(|group| group.words.clone())), is_included);
    }

    fn answer(self, words: &[Arc<str>], is_on: bool) {
        if let Some(ListQuestion { topic, .. }) = self.question.get_untracked() {
            self.draft.change_settings(self.is_file, |settings| {
                settings.with_ticks(&topic, words, is_on)
            });
        }
    }
}
