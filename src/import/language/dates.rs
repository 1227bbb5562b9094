//! Tells whether a date has passed, in whatever order it is written.

use crate::domain::Millis;

const DAY: Millis = 86_400_000;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// A spreadsheet counts days from the end of 1899. This is its number for 1 January 1970.
const SPREADSHEET_EPOCH: u64 = 25_569;

/// `None` if `text` is no date, or one such as 01/12 that has passed in one country's order only.
pub fn has_passed(text: &str, now: Millis) -> Option<bool> {
    let today = now / DAY;
    let date = text.split(':').next().unwrap_or_default().to_lowercase();
    let numbers =
        date.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
    let numbers: Vec<u64> = numbers.take(3).collect();
    let month = MONTHS.iter().position(|month| date.contains(month)).map(|index| index as u64 + 1);
    let readings = match (&numbers[..], month) {
        (&[days @ 20_000..=99_999, ..], _) => return Some(days < today + SPREADSHEET_EPOCH),
        (&[year @ 1900..=9999, month, day], None)
        | (&[day, year @ 1900..=9999, ..], Some(month)) => {
            vec![(year, month, day)]
        }
        (&[one, other, year @ 1900..=9999], None) => vec![(year, one, other), (year, other, one)],
        (&[one, other, year @ 0..=99], None) => {
            vec![(2000 + year, one, other), (2000 + year, other, one)]
        }
        (&[year @ 1900..=9999], Some(month)) => vec![(year, month, 31)],
        // Beside a word, which may be a month that we do not know, the other number is the day.
        (&[year @ 1900..=9999, month] | &[month @ 1..=12, year @ 1900..=9999], None)
            if !date.contains(char::is_alphabetic) =>
        {
            vec![(year, month, 31)]
        }
        _ => {
            let year = *numbers.iter().find(|number| (1900..=9999).contains(*number))?;
            vec![(year, 1, 1), (year, 12, 31)]
        }
    };
    let mut answers =
        readings.into_iter().filter_map(days_since_1970).map(|day| day < today as i64);
    let first = answers.next()?;
    answers.all(|other| other == first).then_some(first)
}

fn days_since_1970((year, month, day): (u64, u64, u64)) -> Option<i64> {
    if !(1..=12).contains(&month) || !(1..=31).contains(&day) {
        return None;
    }
    // With years that begin in March, a leap day is the last of its year.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    Some(days as i64 - 719_469)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_has_passed_only_if_it_has_in_every_order() {
        let noon_on_10_june_2026 = 1_781_092_800_000;
        for (expected, dates) in [
            (
                Some(true),
                "2026-06-09|2026-06-09T23:00:00Z|9.1.25|31.01.2024|05/31/2026|9 June 2026|May 2026|2019|46182|30. Mai 2020",
            ),
            (Some(false), "2026-06-10|Jun 10, 2026|7/8/2026|9999-12-31|06/2026|46183|spring 2036"),
            (None, "1/12/2026|12. Mai 2026|2026|soon|13/13/2026|12"),
        ] {
            for date in dates.split('|') {
                assert_eq!(has_passed(date, noon_on_10_june_2026), expected, "{date}");
            }
        }
    }
}
