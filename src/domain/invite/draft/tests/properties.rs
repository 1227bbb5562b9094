//! Over any sequence of actions: none includes a change that was left out, raises a permission,
//! loses a person or alters someone else's change, unless that is what it says.

use proptest::prelude::*;

use super::world::{Act, ChangeState, Changes, World};
use crate::domain::samples::seeded;
use crate::domain::values::permission::Permission;

fn acts() -> impl Strategy<Value = Vec<Act>> {
    let act = (0..19, 0..12_usize, 0..12_usize, prop::sample::select(&Permission::ALL[..]));
    let act = act.prop_map(|(kind, one, other, permission)| match kind {
        0 => Act::LeaveOutChange(one, other),
        1 => Act::LeaveOutPerson(one),
        2 => Act::IncludeChange(one, other),
        3 => Act::IncludePerson(one),
        4 => Act::Give(one, other, permission),
        5 => Act::GiveScope(one, permission),
        6 => Act::Correct(one),
        7 => Act::CorrectToAnother(one, other),
        8 => Act::SettleLeftOut(one),
        9 => Act::RenameInReview(one),
        10 => Act::InsertLine(one, other),
        11 => Act::DeleteLine(one),
        12 => Act::MoveLine(one, other),
        13 => Act::RetypeAddress(one),
        14 => Act::AddRepository,
        15 => Act::RetypeRepository(one),
        16 => Act::SetFormPermission(permission),
        17 => Act::ReplaceFile,
        _ => Act::Reload,
    });
    prop::collection::vec(act, 0..30)
}

/// How many changes have the address of `change`.
fn sharers(changes: &Changes, change: &ChangeState) -> usize {
    changes.values().filter(|other| other.address == change.address).count()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn an_action_does_only_what_it_says(acts in acts()) {
        let mut world = World::new();
        for act in &acts {
            let before = world.changes();
            let licence = world.perform(act);
            let after = world.changes();
            let (lists, lost) = (world.admin.draft.lists(), world.admin.plan().lost);
            let names: Vec<_> = lists.entries().map(|(_, entry)| &entry.name).collect();

            for (key, old) in before.iter().filter(|((name, _), _)| names.contains(&name)) {
                let new = after.get(key);
                let is_concerned = licence.names.as_ref().is_none_or(|names| names.contains(&key.0));
                if !is_concerned {
                    prop_assert_eq!(Some(old), new, "{:?} changed {:?}", act, key);
                }
                // A retyped entry may be left out again. The count below shows that it is not lost.
                prop_assert!(new.is_some() || licence.may_readdress, "{:?} lost {:?}", act, key);
                let Some(new) = new else { continue };
                prop_assert!(new.address == old.address || licence.may_readdress, "{:?} readdressed {:?}", act, key);
                // Two people who stop sharing an address each keep their own decisions.
                if sharers(&after, new) < sharers(&before, old) {
                    continue;
                }
                // A restriction may lapse with its address, if the admin is told.
                if new.address != old.address && lost.iter().any(|lost| !lost.is_harmless && lost.sentence.contains(&old.address)) {
                    continue;
                }
                prop_assert!(new.is_left_out || !old.is_left_out || licence.may_revive, "{:?} revived {:?}", act, key);
                prop_assert!(new.permission <= old.permission || licence.may_raise, "{:?} raised {:?}", act, key);
            }

            let review = world.admin.review();
            let in_rows = after.keys().map(|(name, _)| name.clone());
            let mut accounted: Vec<_> = in_rows.chain(review.plan.left_out.iter().map(|left_out| left_out.name.clone())).collect();
            accounted.dedup();
            prop_assert_eq!(accounted.len(), names.len());
            let kept = review.lines.iter().flat_map(|line| &line.listed).filter(|person| !person.is_left_out);
            let wanted = kept.flat_map(|person| &person.changes).filter(|change| !change.is_left_out && change.conflict.is_empty()).count();
            prop_assert_eq!((review.totals.invitations, review.tasks(&[]).len()), (wanted, wanted));
        }
    }
}
