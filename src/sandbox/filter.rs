//! The part of Bitbucket's query language that the sandbox knows: `field = "a"`, `field ~ "a"` and
//! `field IN ("a", "b")`, alone or joined by `OR`. Anything else is refused.

use serde_json::{Deserializer, Value};

use super::exchange::Answer;

/// A filter with no condition matches everything.
pub struct Filter(Vec<Condition>);

struct Condition {
    /// The field, as a JSON pointer.
    pointer: String,
    values: Vec<String>,
    is_substring: bool,
}

impl Filter {
    pub fn parse(query: &str, fields: &[&str]) -> Result<Self, Answer> {
        let (mut conditions, mut rest) = (Vec::new(), query.trim());
        while !rest.is_empty() {
            let text = if conditions.is_empty() { Some(rest) } else { rest.strip_prefix("OR ") };
            let parsed = text.and_then(|text| condition(text.trim_start(), fields));
            let (condition, after) = parsed.ok_or_else(|| Answer::error(400, "Invalid filter."))?;
            conditions.push(condition);
            rest = after.trim_start();
        }
        Ok(Self(conditions))
    }

    pub fn value_count(&self) -> usize {
        self.0.iter().map(|condition| condition.values.len()).sum()
    }

    pub fn matches(&self, item: &Value) -> bool {
        self.0.is_empty() || self.0.iter().any(|condition| condition.matches(item))
    }
}

impl Condition {
    fn matches(&self, item: &Value) -> bool {
        let Some(text) = item.pointer(&self.pointer).and_then(Value::as_str) else { return false };
        if self.is_substring {
            self.values.iter().any(|value| text.to_lowercase().contains(&value.to_lowercase()))
        } else {
            self.values.iter().any(|value| value == text)
        }
    }
}

/// Like `list` and `string` below, this parser returns what it read and the text after it.
fn condition<'a>(text: &'a str, fields: &[&str]) -> Option<(Condition, &'a str)> {
    let (field, rest) = text.split_at(text.find([' ', '=', '~'])?);
    if !fields.contains(&field) {
        return None;
    }
    let rest = rest.trim_start();
    let (values, after) = match rest.strip_prefix("IN") {
        Some(rest) => list(rest)?,
        None => {
            string(rest.strip_prefix(['=', '~'])?).map(|(value, after)| (vec![value], after))?
        }
    };
    let pointer = format!("/{}", field.replace('.', "/"));
    Some((Condition { pointer, values, is_substring: rest.starts_with('~') }, after))
}

fn list(text: &str) -> Option<(Vec<String>, &str)> {
    let (mut values, mut rest) = (Vec::new(), text.trim_start().strip_prefix('(')?);
    loop {
        let (value, after) = string(rest)?;
        values.push(value);
        match after.trim_start().split_at_checked(1)? {
            (",", more) => rest = more,
            (")", after) => return Some((values, after)),
            _ => return None,
        }
    }
}

/// The query language quotes strings as JSON does, at least for names and addresses.
fn string(text: &str) -> Option<(String, &str)> {
    let mut strings = Deserializer::from_str(text).into_iter::<String>();
    let value = strings.next()?.ok()?;
    Some((value, &text[strings.byte_offset()..]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};
    use serde_json::json;

    use super::*;

    proptest! {
        #![proptest_config(Config {
            cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
        })]

        #[test]
        fn quoted_text_is_only_text([a, b, name] in prop::array::uniform3(r#"(é|"|\\|,|\)| OR name ~ ){0,2}"#)) {
            let (quoted_a, quoted_b) = (json!(a), json!(b));
            for query in [format!("name IN ({quoted_a},{quoted_b})"), format!("name={quoted_a} OR name = {quoted_b}")] {
                let filter = Filter::parse(&query, &["name"]).ok();
                let matches = filter.map(|filter| filter.matches(&json!({"name": name})));
                prop_assert_eq!(matches, Some(name == a || name == b));
            }
        }
    }
}
