//! The words for a check of who has joined.

use indexmap::IndexSet;

use super::report::CheckReport;
use crate::domain::history::check::CheckResult;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::{count, number};

pub const IF_NO_MAIL_CAME: &str = "If the mail never came, have them look in spam for one from \
    id.atlassian.net, and turn on “Product Invitations” in their Atlassian email preferences. To send \
    it again, first cancel the invitation in the settings on Bitbucket.";

impl CheckReport {
    /// Such as "Checked 5 people: 3 have joined." Those whose look-up failed are not counted.
    pub fn summary(&self) -> String {
        let people = |is_wanted: fn(&Record, CheckResult) -> bool| {
            let records = self
                .changed
                .iter()
                .filter(|own| own.check.is_some_and(|check| is_wanted(own, check.result)));
            records.map(|record| record.person()).collect::<IndexSet<_>>().len()
        };
        let checked = people(|_, result| !result.is_failure());
        let joined =
            checked - people(|record, result| !result.is_failure() && !record.has_joined());
        let verb = if joined == 1 { "has" } else { "have" };
        match checked {
            0 if self.is_complete() && self.changed.is_empty() => {
                "There was nothing new to find out.".into()
            }
            0 => "Nobody could be checked.".into(),
            _ => format!("Checked {}: {} {verb} joined.", count(checked, "person"), number(joined)),
        }
    }

    /// What the records themselves do not show.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.settled > 0 {
            remarks
                .push(format!("{} did arrive after all.", count(self.settled, "unknown change")));
        }
        remarks.extend_from_slice(&self.errors);
        if self.unreached > 0 {
            let changes = count(self.unreached, "change");
            remarks.push(format!(
                "The check stopped with {changes} to go. The next one begins with those."
            ));
        }
        remarks
    }
}
