//! Tells names from titles. If every address stands under a line that names it, those lines are names.

use super::line::Run;
use super::tokens::BULLETS;
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{names, shortened, speaks_against};

/// How many lines above an address its name may stand.
const LINES_ABOVE: usize = 4;
/// In a script without capitals, words of at most this many letters in all may be a name.
const LONGEST_UNCASED: usize = 8;

/// Lines without an address, each with its number.
pub type Lines = Vec<(u32, String)>;

/// Moves each name from the lines above a run to its person, or leaves all as they are. Returns the
/// lines that say more than a name.
pub fn take_names(runs: &mut [(&mut Lines, &mut Run)]) -> Lines {
    let is_uncased = |run: &Run| {
        let lead = unbulleted(run);
        (2..=LONGEST_UNCASED).contains(&lead.chars().count())
            && lead
                .chars()
                .all(|c| c == ' ' || c.is_alphabetic() && !c.is_lowercase() && !c.is_uppercase())
            && !speaks_against(&run.lead)
    };
    if runs.len() > 1 && runs.iter().all(|(_, run)| run.people.len() == 1 && is_uncased(run)) {
        runs.iter_mut().for_each(|(_, run)| {
            (run.people[0].name, run.lead) = (unbulleted(run).into(), String::new())
        });
    }
    let places: Option<Vec<_>> = runs.iter().map(|(above, run)| name_line(above, run)).collect();
    let mut rest = Lines::new();
    for ((above, run), place) in runs.iter_mut().zip(places.into_iter().flatten()) {
        let (mut lines, person) = (above.split_off(place), &mut run.people[0]);
        let all: Vec<_> = lines.iter().flat_map(|(_, text)| text.split(' ')).collect();
        let (own, other): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|word| names(word, &person.text));
        let other = shortened(&other.join(" "));
        let meaning = Meaning::of_remark(&other, &[]);
        if meaning.speaks_against || meaning.mentions_access() {
            person.remark = format!("{other} {}", person.remark).trim().to_owned();
        }
        person.name = own.join(" ");
        if lines[0].1.split(' ').count() <= 3 && !lines[0].1.ends_with(':') {
            person.name = lines.remove(0).1;
        }
        rest.append(&mut lines);
    }
    rest
}

fn unbulleted(run: &Run) -> &str {
    run.lead.trim_start_matches(|c| BULLETS.contains(c)).trim()
}

fn name_line(above: &Lines, run: &Run) -> Option<usize> {
    let [person] = &*run.people else { return None };
    let paragraph = above.iter().enumerate().rev().take_while(|(_, (_, text))| !text.is_empty());
    let mut naming = paragraph.take(LINES_ABOVE).filter(|(_, (_, text))| names(text, &person.text));
    naming.next().map(|(place, _)| place)
}
