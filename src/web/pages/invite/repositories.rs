//! The repositories field: plain text, with a combobox that completes its last word.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::suggestions::{Suggestion, Suggestions};
use crate::domain::wording::count;
use crate::web::browser::focus;
use crate::web::components::{Field, Problems, announcement, live};
use crate::web::state::App;

pub const REPOSITORIES: &str = "repositories";
const LIST: &str = "suggestions";

#[component]
pub fn Repositories(
    value: Signal<String>,
    on_change: Callback<String>,
    problems: Problems,
) -> AnyView {
    let app = App::get();
    let (is_open, active) = (RwSignal::new(false), RwSignal::new(None::<usize>));
    let word = Memo::new(move |_| is_open.get().then(|| last_word(&value.read()).to_lowercase()));
    let suggestions = Suggestions::new(app.session, word);
    let options = Memo::new(move |_| suggestions.options());
    let is_expanded = move || is_open.get() && !options.with(Vec::is_empty);

    let open = move || {
        app.session.load_workspaces();
        active.set(None);
        is_open.set(true);
    };
    let choose = move |index: usize| match options.with(|options| options.get(index).cloned()) {
        Some(Suggestion::More) => suggestions.show_more(),
        Some(suggestion) => {
            let mut text = value.get();
            text.replace_range(text.len() - last_word(&text).len().., &suggestion.completion());
            on_change.run(text);
            active.set(None);
            is_open.set(matches!(suggestion, Suggestion::Workspace(_)));
        }
        None => {}
    };
    let key = move |event: KeyboardEvent| {
        let size = options.with(Vec::len).max(1);
        match (&*event.key(), active.get().filter(|_| is_expanded())) {
            ("ArrowDown" | "ArrowUp", _) if !is_open.get() => open(),
            ("ArrowDown", at) => active.set(Some(at.map_or(0, |at| (at + 1) % size))),
            ("ArrowUp", at) => active.set(Some((at.unwrap_or(0) + size - 1) % size)),
            ("Enter", Some(at)) => choose(at),
            ("Escape", _) => is_open.set(false),
            // Enter goes on to submit the form.
            ("Enter", None) => return is_open.set(false),
            _ => return,
        }
        event.prevent_default();
    };
    let active_id = move || {
        active
            .get()
            .filter(|&at| is_expanded() && at < options.with(Vec::len))
            .map(|at| format!("{LIST}-{at}"))
    };
    Effect::new(move || {
        let element = active_id().and_then(|id| document().get_element_by_id(&id));
        element.inspect(focus::reveal);
    });
    let option = move |(index, suggestion): (usize, Suggestion)| {
        view! {
            <li
                id=format!("{LIST}-{index}")
                role="option"
                aria-selected=move || (active.get() == Some(index)).to_string()
                on:click=move |_| choose(index)
            >
                {suggestion.label()}
                " "
                <span class="hint">{suggestion.remark()}</span>
            </li>
        }
    };
    let spoken = move || {
        if is_expanded() { count(options.with(Vec::len), "suggestion") } else { String::new() }
    };
    view! {
        <Field
            id=REPOSITORIES
            label="Repositories"
            hint="workspace/slug or a Bitbucket URL. Separate several with commas."
            problems
        >
            <div class="combobox">
                <input
                    id=REPOSITORIES
                    type="text"
                    role="combobox"
                    autocomplete="off"
                    autocapitalize="none"
                    spellcheck="false"
                    aria-autocomplete="list"
                    aria-controls=LIST
                    aria-expanded=move || is_expanded().to_string()
                    aria-activedescendant=active_id
                    aria-describedby=format!("{REPOSITORIES}-about")
                    aria-invalid=move || problems.about(REPOSITORIES).is_some().to_string()
                    prop:value=value
                    on:input=move |event| {
                        on_change.run(event_target_value(&event));
                        open();
                    }
                    on:click=move |_| open()
                    on:blur=move |_| is_open.set(false)
                    on:keydown=key
                />
                // Pressing an option must not take the focus from the field.
                <ul
                    id=LIST
                    role="listbox"
                    aria-label="Suggestions"
                    tabindex="-1"
                    hidden=move || !is_expanded()
                    on:mousedown=|event| event.prevent_default()
                >
                    {live(move || options.get().into_iter().enumerate().map(option).collect_view())}
                </ul>
            </div>
            <p class="hint" role="status">
                {move || suggestions.problem()}
            </p>
            {announcement(Signal::derive(spoken))}
        </Field>
    }
    .into_any()
}

fn last_word(text: &str) -> &str {
    text.rsplit(|c: char| c.is_whitespace() || c == ',' || c == ';').next().unwrap_or_default()
}
