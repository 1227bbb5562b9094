//! The lists' questions, each with its groups in the list's own words.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::list::question::{ListQuestion, RowGroup, Topic};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::view::question::{
    folded_title, group_hint, group_label, question_title, waiting_sentence,
};
use crate::import::Settings;
use crate::web::app::{App, DraftState};
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Checkbox, Folded, Select, hint, live, paragraph, show_more};

const FIRST_SHOWN: usize = 12;

/// One question of the file or of the typed list.
#[derive(Clone, Copy)]
struct Asking {
    draft: DraftState,
    is_file: bool,
    question: Memo<Option<ListQuestion>>,
}

/// With `folds_answered`, a question that nobody waits for is folded when it is first drawn.
#[component]
pub fn ListQuestions(#[prop(optional)] folds_answered: bool) -> AnyView {
    let draft = App::get().draft;
    // Only a new set of questions is drawn anew, so that a tick keeps the focus.
    let topics = Memo::new(move |_| {
        let of = |is_file| {
            questions(draft, is_file).into_iter().map(move |question| (is_file, question.topic))
        };
        Vec::from_iter(of(true).chain(of(false)))
    });
    let draw = move |(number, (is_file, topic)): (usize, (bool, Topic))| {
        let question = Memo::new(move |_| {
            questions(draft, is_file).into_iter().find(|question| question.topic == topic)
        });
        let first = question.get_untracked()?;
        let asking = Asking { draft, is_file, question };
        let is_folded = first.people_waiting() == 0
            && (folds_answered
                || first.topic == Topic::MorePeople
                    && first.groups.iter().all(|group| group.is_included == Some(false)));
        let body = view! { <Groups asking id=format!("question-{number}") title=question_title(&first) /> };
        Some(if is_folded {
            view! { <Folded summary=folded_title(&first)>{body}</Folded> }.into_any()
        } else {
            body.into_any()
        })
    };
    live(move || topics.get().into_iter().enumerate().map(draw).collect_view())
}

fn questions(draft: DraftState, is_file: bool) -> Vec<ListQuestion> {
    let lists = draft.read().lists();
    if is_file { lists.file } else { lists.typed }.questions.clone()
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
    let answers = move || {
        let (sentence, people) = waiting.get()?;
        let button = |label: String, is_included| {
            let id = own_id.clone();
            let press = move || {
                asking.answer_waiting(is_included);
                focus::on(&id);
            };
            view! { <Button label on_press=press /> }.into_any()
        };
        let include = if people == 1 {
            "Include them".into()
        } else {
            format!("Include all {}", number(people))
        };
        let buttons = [button(include, true), button("Leave them out".into(), false)];
        Some(view! {
            {paragraph(sentence)}
            <Actions>{buttons}</Actions>
        })
    };
    view! {
        <fieldset
            class="question"
            class:waiting=move || waiting.read().is_some()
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
        let has_permission = group.get_untracked().is_some_and(|(topic, _)| topic == Topic::Titles);
        let permission = has_permission.then(|| {
            let options = [(None, "As listed or in the form".to_owned())]
                .into_iter()
                .chain(Permission::ALL.map(|level| (Some(level), level.label().into())));
            let choose = move |permission| {
                if let Some((_, group)) = group.get_untracked() {
                    self.change(|settings| settings.with_permission(group.words, permission));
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

    fn answer_waiting(self, is_included: bool) {
        let Some(question) = self.question.get_untracked() else { return };
        self.answer(
            &Vec::from_iter(question.waiting().map(|group| group.words.clone())),
            is_included,
        );
    }

    fn answer(self, words: &[Arc<str>], is_included: bool) {
        if let Some(question) = self.question.get_untracked() {
            self.change(|settings| settings.with_answer(&question.topic, words, is_included));
        }
    }

    fn change(self, edit: impl FnOnce(Settings) -> Settings) {
        let draft = self.draft;
        if self.is_file {
            draft.set_file_settings(edit(draft.file.settings.get_untracked()));
        } else {
            draft.set_typed_settings(edit(draft.typed.settings.get_untracked()));
        }
    }
}
