//! Numbers, counts, names and lengths of time as parts of English sentences.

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

/// A name or a message from outside, made safe to stand beside other text. Characters that force a
/// direction are dropped, and right-to-left writing is kept from reordering its neighbours.
pub fn isolated(text: &str) -> String {
    let is_control = |c: &char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_right_to_left = |c: char| {
        matches!(c, '\u{590}'..='\u{8ff}' | '\u{200f}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}'
            | '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
    };
    let text: String = text.chars().filter(|c| !is_control(c)).collect();
    if text.contains(is_right_to_left) { format!("\u{2068}{text}\u{2069}") } else { text }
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
    let more = names.len().saturating_sub(shown);
    let names: Vec<_> = names.iter().take(shown + 2).map(|name| isolated(name)).collect();
    match &*names {
        [] | [_] => names.concat(),
        [first @ .., last] if first.len() <= shown => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", names[..shown].join(", "), number(more)),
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
    fn a_name_cannot_turn_its_neighbours_around() {
        assert_eq!(isolated("Zoë"), "Zoë");
        assert_eq!(isolated("Eve\u{2069}\u{202e}x"), "Evex");
        assert_eq!(isolated("דנה 2"), "\u{2068}דנה 2\u{2069}");
        assert_eq!(isolated(&isolated("دانا")), isolated("دانا"));
    }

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
