//! The people to invite: typed, pasted, picked as a file or dropped.

use std::sync::Arc;

use leptos::ev::DragEvent;
use leptos::html::Textarea;
use leptos::prelude::*;

use super::list_questions::ListQuestions;
use super::table::ListTable;
use crate::domain::invite::draft::{Edit, TYPED_LIST};
use crate::domain::values::phrase::{count, isolated};
use crate::import::templates::TEMPLATE;
use crate::web::app::App;
use crate::web::browser::files::{self, LIST_TYPES};
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Field, FileButton, FormErrors, Look, aria, described_by, effect, live, when,
};

pub const PEOPLE: &str = "addresses";
const HINT: &str = "Type one, paste a list, or drop a spreadsheet.";

#[component]
pub fn People(errors: FormErrors) -> AnyView {
    let draft = App::get().draft;
    let is_dragging = RwSignal::new(false);
    let error = Memo::new(move |_| draft.read().file_error());
    effect(move || {
        errors.report(error.get().map(|why| (PEOPLE, why)).into_iter().collect());
    });
    let dropped = move |event: DragEvent| {
        is_dragging.set(false);
        let Some(files) = event.data_transfer().and_then(|transfer| transfer.files()) else {
            return;
        };
        if files.length() > 1 {
            errors.report(vec![(PEOPLE, "Drop one file at a time.".into())]);
        } else if let Some(file) = files.get(0) {
            draft.pick_file(file);
        }
    };
    let tally = Memo::new(move |_| draft.read().tally());
    let tally = move || {
        view! {
            <span class="hint" role="status">
                {tally}
            </span>
        }
        .into_any()
    };
    let is_table = move |is_file| draft.source(is_file).scan.read().preview.is_some();
    let has_table = Memo::new(move |_| is_table(true) && draft.read().file().is_some());
    // A file's table takes the place of the text box, unless that is needed too.
    let wants_text = RwSignal::new(false);
    let shows_text = Memo::new(move |_| {
        let has_text = !draft.read().text().is_empty() || draft.read().failed_rows() > 0;
        !has_table.get() || has_text || wants_text.get() || errors.about(PEOPLE).is_some()
    });
    let text = move || {
        view! {
            <Addresses
                errors
                on_input=Callback::new(move |()| wants_text.set(has_table.get_untracked()))
            />
            <Actions>
                {when(move || !has_table.get(), ChosenFile)} <FailedRows />
                {when(move || !has_table.get(), tally)}
            </Actions>
        }
    };
    let add_text = move || {
        wants_text.set(true);
        focus::on(PEOPLE);
    };
    let file = move || {
        let name = Memo::new(move |_| {
            draft.read().file().map(|file| isolated(&file.name)).unwrap_or_default()
        });
        live(move || {
            let title = (view! { <h2>{name}</h2> }, tally()).into_any();
            view! {
                <ListTable is_file=true name=name.get() title>
                    {when(
                        move || !shows_text.get(),
                        move || {
                            view! { <Button label="Add more" look=Look::Quiet on_press=add_text /> }
                        },
                    )}
                    {when(move || !shows_text.get(), choose_file)}
                    {clear_button(name.get(), move || draft.clear_file())}
                </ListTable>
            }
        })
    };
    let typed = || {
        view! { <ListTable is_file=false name=TYPED_LIST.into() title=().into_any() /> }
    };
    view! {
        <div
            class=Signal::derive(move || {
                if is_dragging.get() { "drop-zone active" } else { "drop-zone" }.to_owned()
            })
            on:dragover=move |_| is_dragging.set(true)
            on:dragleave=move |_| is_dragging.set(false)
            on:drop=dropped
        >
            {when(move || shows_text.get(), text)}
            {when(move || is_table(false), typed)}
            {when(move || !is_table(false), || view! { <ListQuestions is_file=false /> })}
            {when(move || has_table.get(), file)}
            {when(move || !has_table.get(), || view! { <ListQuestions is_file=true /> })}
        </div>
    }
    .into_any()
}

#[component]
fn Addresses(errors: FormErrors, on_input: Callback<()>) -> AnyView {
    let (draft, element) = (App::get().draft, NodeRef::<Textarea>::new());
    let shown = StoredValue::new(Arc::<str>::default());
    // Writing back what was just typed would have the browser lay out a long list all over again.
    effect(move || {
        let text = draft.read().text().clone();
        if let Some(element) = element.get().filter(|_| !Arc::ptr_eq(&text, &shown.read_value())) {
            element.set_value(&text);
            shown.set_value(text);
        }
    });
    let edit = move |event| {
        shown.set_value(event_target_value(&event).into());
        on_input.run(());
        draft.type_text(shown.get_value());
    };
    let template = || {
        let download = || files::download("people.csv", TEMPLATE);
        view! { <Button label="Download a template" look=Look::Quiet on_press=download /> }
    };
    let action = view! { <Actions>{when(move || !draft.read().has_people(), template)} {choose_file()}</Actions> };
    view! {
        <Field id=PEOPLE label="Email addresses" hint=HINT errors action=action.into_any()>
            <textarea
                id=PEOPLE
                rows="2"
                autocapitalize="none"
                spellcheck="false"
                aria-describedby=described_by(PEOPLE)
                aria-invalid=aria(move || errors.about(PEOPLE).is_some())
                node_ref=element
                on:input=edit
            ></textarea>
        </Field>
    }
    .into_any()
}

fn choose_file() -> AnyView {
    let draft = App::get().draft;
    let on_file = move |file| draft.pick_file(file);
    view! { <FileButton label="Choose a file" look=Look::Quiet accept=LIST_TYPES on_file /> }
        .into_any()
}

/// The chosen file's name, with a Clear button that also abandons a file still being read.
#[component]
fn ChosenFile() -> AnyView {
    let draft = App::get().draft;
    let name = Memo::new(move |_| draft.read().files().into_iter().next().map(|file| file.name));
    live(move || name.get().map(|name| chip(name, move || draft.clear_file())))
}

#[component]
fn FailedRows() -> AnyView {
    let draft = App::get().draft;
    let size = Memo::new(move |_| draft.read().failed_rows());
    live(move || {
        (size.get() > 0).then(|| {
            chip(format!("{} that failed", count(size.get(), "change")), move || {
                draft.apply(Edit::ClearFailedRows)
            })
        })
    })
}

fn chip(name: String, clear: impl Fn() + Send + Sync + 'static) -> AnyView {
    view! { <span class="chip">{isolated(&name)} {clear_button(name, clear)}</span> }.into_any()
}

fn clear_button(about: String, clear: impl Fn() + Send + Sync + 'static) -> AnyView {
    let press = move || {
        clear();
        focus::on(PEOPLE);
    };
    view! { <Button label="Clear" look=Look::Quiet about on_press=press /> }.into_any()
}
