//! Numbers, counts and lengths of time as English phrases.

use crate::domain::Millis;

/// Formats `12345` as "12,345".
pub fn number(n: usize) -> String {
    match n / 1000 {
        0 => n.to_string(),
        thousands => format!("{},{:03}", number(thousands), n % 1000),
    }
}

/// Counts a noun: "1 invitation", "2 people", "1,200 repositories".
pub fn count(n: usize, noun: &str) -> String {
    let noun = match noun {
        _ if n == 1 => noun.to_owned(),
        "person" => "people".to_owned(),
        "address" | "batch" => format!("{noun}es"),
        _ => noun.strip_suffix("ry").map_or(format!("{noun}s"), |stem| format!("{stem}ries")),
    };
    format!("{} {noun}", number(n))
}

/// Lists the first few labels: "a, b, c, d and 26 more".
pub fn some_of(labels: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 4;
    let more = labels.len().saturating_sub(SHOWN);
    let shown = labels.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {} more", number(more)) }
}

/// Joins names into "a, b and c" or, if that would leave out several, "a, b and 4 more".
pub fn first_of(names: &[&str], shown: usize) -> String {
    match names {
        [] | [_] => names.concat(),
        [first @ .., last] if first.len() <= shown => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", names[..shown].join(", "), number(names.len() - shown)),
    }
}

/// A length of time in its largest sensible unit.
pub fn duration(time: Millis) -> String {
    let (size, unit) = match time / 1000 {
        0..90 => (1, "second"),
        90..7_200 => (60, "minute"),
        7_200..172_800 => (3_600, "hour"),
        _ => (86_400, "day"),
    };
    count(((time / 1000 + size / 2) / size).max(1) as usize, unit)
}

/// How long ago something was: "just now", or "5 minutes ago".
pub fn ago(time: Millis) -> String {
    if time < 90_000 { "just now".into() } else { format!("{} ago", duration(time)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_durations_read_naturally() {
        assert_eq!(count(1, "person"), "1 person");
        assert_eq!(count(10_005, "repository"), "10,005 repositories");
        assert_eq!(
            [200, 45_000, 125_000, 259_200_000].map(duration),
            ["1 second", "45 seconds", "2 minutes", "3 days"]
        );
    }
}
