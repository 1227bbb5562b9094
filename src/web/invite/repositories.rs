//! The repositories field: plain text, with a combobox that completes its last word.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::suggestions::{Suggestion, Suggestions};
use crate::domain::list::pattern::{after_pick, last_word};
use crate::domain::values::phrase::count;
use crate::web::app::{App, Session};
use crate::web::browser::focus;
use crate::web::ui::{
    Field, FormErrors, announcement, aria, described_by, effect, hint, live, when,
};

pub const REPOSITORIES: &str = "repositories";
const LIST: &str = "suggestions";
const COLUMN_HINT: &str = "A heading in braces stands for that column";

#[derive(Clone, Copy)]
struct Combobox {
    session: Session,
    value: Signal<String>,
    on_change: Callback<String>,
    suggestions: Suggestions,
    options: Memo<Vec<Suggestion>>,
    is_open: RwSignal<bool>,
    /// The position of the option that the arrow keys have reached.
    active: RwSignal<Option<usize>>,
    /// The field's text just after a suggestion was picked. The next edit clears it.
    picked: StoredValue<Option<String>>,
}

/// `headings` are the column headings of the admin's lists, which are suggested after a `{`.
#[component]
pub fn Repositories(
    value: Signal<String>,
    on_change: Callback<String>,
    errors: FormErrors,
    headings: Signal<Vec<String>>,
    action: AnyView,
) -> AnyView {
    let combobox = Combobox::new(value, on_change, headings);
    effect(move || {
        let element = combobox.active_id().and_then(|id| document().get_element_by_id(&id));
        element.inspect(focus::reveal);
    });
    let draft = App::get().draft;
    let column_hint = move || match draft.read().pattern_example() {
        Some(example) => hint(format!("{COLUMN_HINT}. {example}")),
        None => hint(format!("{COLUMN_HINT}, as in course/{{team}}.")),
    };
    view! {
        <Field id=REPOSITORIES label="Repositories" errors action>
            <div class="combobox">
                <input
                    id=REPOSITORIES
                    type="text"
                    role="combobox"
                    placeholder="workspace/repository, or several"
                    autocomplete="off"
                    autocapitalize="none"
                    spellcheck="false"
                    aria-autocomplete="list"
                    aria-controls=LIST
                    aria-expanded=aria(move || combobox.is_expanded())
                    aria-activedescendant=move || combobox.active_id()
                    aria-describedby=described_by(REPOSITORIES)
                    aria-invalid=aria(move || errors.about(REPOSITORIES).is_some())
                    prop:value=value
                    on:input=move |event| combobox.edit(event_target_value(&event))
                    on:click=move |_| combobox.open()
                    on:blur=move |_| combobox.is_open.set(false)
                    on:keydown=move |event| combobox.press(&event)
                />
                <Options combobox />
            </div>
            {when(move || !headings.read().is_empty(), move || live(column_hint))}
            <p class="hint" role="status">
                {live(move || combobox.suggestions.error())}
            </p>
            {announcement(Signal::derive(move || combobox.spoken()))}
        </Field>
    }
    .into_any()
}

#[component]
fn Options(combobox: Combobox) -> AnyView {
    let option = move |(position, suggestion): (usize, Suggestion)| {
        view! {
            <li
                id=format!("{LIST}-{position}")
                role="option"
                aria-selected=aria(move || combobox.active.get() == Some(position))
                on:click=move |_| combobox.pick(position)
            >
                {suggestion.label()}
                " "
                <span class="hint">{suggestion.remark()}</span>
            </li>
        }
    };
    let options = move || combobox.options.get().into_iter().enumerate().map(option).collect_view();
    // Pressing an option must not take the focus from the field.
    view! {
        <ul
            id=LIST
            role="listbox"
            aria-label="Suggestions"
            tabindex="-1"
            hidden=Signal::derive(move || !combobox.is_expanded())
            on:mousedown=|event| event.prevent_default()
        >
            {live(options)}
        </ul>
    }
    .into_any()
}

impl Combobox {
    fn new(
        value: Signal<String>,
        on_change: Callback<String>,
        headings: Signal<Vec<String>>,
    ) -> Self {
        let (session, is_open) = (App::get().session, RwSignal::new(false));
        let word = Memo::new(move |_| is_open.get().then(|| last_word(&value.read()).to_owned()));
        let suggestions = Suggestions::new(session, word, headings);
        Self {
            session,
            value,
            on_change,
            suggestions,
            options: Memo::new(move |_| suggestions.options()),
            is_open,
            active: RwSignal::new(None),
            picked: StoredValue::new(None),
        }
    }

    fn is_expanded(self) -> bool {
        self.is_open.get() && !self.options.read().is_empty()
    }

    fn active(self) -> Option<usize> {
        self.active
            .get()
            .filter(|&position| self.is_expanded() && position < self.options.read().len())
    }

    fn active_id(self) -> Option<String> {
        self.active().map(|position| format!("{LIST}-{position}"))
    }

    fn spoken(self) -> String {
        if self.is_expanded() {
            count(self.options.read().len(), "suggestion")
        } else {
            String::new()
        }
    }

    fn open(self) {
        self.session.load_workspaces();
        self.active.set(None);
        self.is_open.set(true);
    }

    fn edit(self, typed: String) {
        let picked = self.picked.write_value().take();
        self.on_change.run(picked.map(|picked| after_pick(&picked, &typed)).unwrap_or(typed));
        self.open();
    }

    fn pick(self, position: usize) {
        let Some(suggestion) = self.options.read().get(position).cloned() else { return };
        if suggestion == Suggestion::More {
            return self.suggestions.show_more();
        }
        let mut text = self.value.get();
        text.truncate(text.len() - last_word(&text).len());
        text.push_str(&suggestion.completion());
        let is_whole = !matches!(suggestion, Suggestion::Workspace(_));
        self.picked.set_value(is_whole.then(|| text.clone()));
        self.on_change.run(text);
        self.active.set(None);
        self.is_open.set(!is_whole);
    }

    fn press(self, event: &KeyboardEvent) {
        let size = self.options.read().len().max(1);
        match (&*event.key(), self.active()) {
            ("ArrowDown" | "ArrowUp", _) if !self.is_open.get() => self.open(),
            ("ArrowDown", at) => self.active.set(Some(at.map_or(0, |at| (at + 1) % size))),
            ("ArrowUp", at) => self.active.set(Some((at.unwrap_or(0) + size - 1) % size)),
            ("Enter", Some(at)) => self.pick(at),
            // Enter never submits the form from here: the permission is yet to be chosen.
            ("Escape" | "Enter", _) => self.is_open.set(false),
            _ => return,
        }
        event.prevent_default();
    }
}
