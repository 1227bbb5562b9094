//! The words for a list's questions.

use crate::domain::list::question::{ListQuestion, RowGroup, Topic};
use crate::domain::values::phrase::{count, isolated, number};

pub fn question_title(question: &ListQuestion) -> String {
    match &question.topic {
        Topic::Titles => "Which parts of the list are to be invited?".into(),
        Topic::Remarks => "Are the people with these remarks to be invited?".into(),
        Topic::Column(heading) | Topic::Filter(_, heading) => {
            format!("Invite those whose {} is", isolated(heading))
        }
        Topic::Repositories(heading) => format!(
            "“{}” may name repositories. If it does, choose Repository above that column. \
             Who is ticked here gets the form's.",
            isolated(heading)
        ),
        Topic::MorePeople => "Which of these addresses are to be invited?".into(),
        Topic::Repeated => {
            "The list also says this about these people. Are they to be invited?".into()
        }
    }
}

/// "Onboarding (12)", or "12 under Member 2 email".
pub fn group_label(topic: &Topic, group: &RowGroup) -> String {
    let people = number(group.people);
    match (topic, &*isolated(&group.words)) {
        (Topic::MorePeople, words) => format!("{people} under {words}"),
        (Topic::Titles, "") => format!("With no title ({people})"),
        (_, "") => format!("Empty ({people})"),
        (_, words) => format!("{words} ({people})"),
    }
}

/// Names a group's first person, and says if the group waits.
pub fn group_hint(group: &RowGroup) -> String {
    let more = if group.people > 1 { " and others" } else { "" };
    let waits = if group.is_included.is_none() { "Waits for your answer: " } else { "" };
    format!("{waits}{}{more}", group.example)
}

pub fn waiting_sentence(question: &ListQuestion) -> Option<String> {
    let rows = question.people_waiting();
    let verb = if rows == 1 { "is" } else { "are" };
    (rows > 0).then(|| format!("{} {verb} left out until you answer.", count(rows, "row")))
}

/// Sums up a question that has its answers.
pub fn folded_title(question: &ListQuestion) -> String {
    let left_out = question.groups.iter().filter(|group| group.is_included != Some(true));
    let people = number(left_out.map(|group| group.people).sum());
    let about = match &question.topic {
        Topic::Titles => "Parts of the list",
        Topic::Remarks => "Remarks",
        Topic::Column(heading) | Topic::Repositories(heading) | Topic::Filter(_, heading) => {
            &isolated(heading)
        }
        Topic::MorePeople => "Further addresses",
        Topic::Repeated => "Listed twice",
    };
    if people == "0" {
        format!("{about}: all included")
    } else {
        format!("{about}: {people} left out")
    }
}
