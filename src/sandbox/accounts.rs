//! People. An account is made from its address, so the sandbox needs no table of them.

use serde_json::{Value, json};

/// Roger administers every workspace. His is the account in Atlassian's documentation.
pub const ROGER: &str = "roger@example.com";
/// Sam is a second admin of every workspace but Roger's own.
pub const SAM: &str = "sam@example.com";
/// Rita administers acme's repositories, and not the workspace.
pub const RITA: &str = "rita@example.com";

pub fn user(email: &str) -> Value {
    let nickname = email.split('@').next().unwrap_or_default();
    json!({
        "display_name": capitalised(nickname),
        "nickname": nickname,
        "account_id": account_id(email),
        "uuid": uuid(email),
    })
}

pub fn account_id(email: &str) -> String {
    match email {
        ROGER => "557058:ec25fab6-5844-4b65-a30c-677ecd2ce3b5".into(),
        _ => format!("712020:{:016x}", hash(email)),
    }
}

pub fn uuid(email: &str) -> String {
    let hash = format!("{:016x}", hash(email));
    match email {
        ROGER => "{746046c8-9d5a-4b86-a414-485452396952}".into(),
        _ => format!("{{{}-0000-4000-8000-0000{}}}", &hash[..8], &hash[8..]),
    }
}

/// Whether `id` is this person's account id or uuid.
pub fn has_id(email: &str, id: &str) -> bool {
    id == account_id(email) || id == uuid(email)
}

pub fn is_address(text: &str) -> bool {
    let Some((local, domain)) = text.split_once('@') else { return false };
    let is_domain = domain.contains('.') && !domain.contains('@') && !domain.ends_with(".invalid");
    !local.is_empty() && is_domain && !text.contains(' ')
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn hash(email: &str) -> u64 {
    let step = |hash: u64, byte: u8| hash.wrapping_mul(131).wrapping_add(byte.into());
    email.to_lowercase().bytes().fold(7, step)
}
