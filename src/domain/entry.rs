//! One person as a list names them: what was written, and what we make of it.

use std::sync::Arc;

use super::address::{Address, AddressError};
use super::permission::Permission;
use super::repository::NameError;
use super::target::Target;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub line: u32,
    pub written: Arc<Written>,
    pub reading: Result<Invitee, Hold>,
    /// Something the admin should know that does not hold the entry back.
    pub note: Option<String>,
}

/// The text of an entry. The repository and permission are empty where the list gives none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Written {
    pub address: String,
    pub repository: String,
    pub permission: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Invitee {
    pub address: Address,
    pub target: Option<Target>,
    pub permission: Option<Permission>,
}

/// Why an entry is held back.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Hold {
    #[error("no email address")]
    NoAddress,
    #[error("not a valid address: {0}")]
    Address(AddressError),
    #[error("“{0}” is not a repository: {1}")]
    Repository(String, NameError),
    #[error("“{0}” is not a permission: use read, write or admin")]
    Permission(String),
    #[error("no repository in its row, and none in the form")]
    NoTarget,
    #[error("marked as a bot ({0})")]
    Bot(String),
    #[error("marked as not active ({0})")]
    Suspended(String),
    #[error("it stands above the header row")]
    AboveHeader,
    #[error("it is on another sheet, “{0}”")]
    OtherSheet(String),
    #[error("its row has more cells than the header, so this may be someone else's address")]
    Shifted,
    #[error("“{0}” beside it may be part of the address")]
    Split(String),
    #[error("it is the sender of the pasted mail")]
    MailSender,
    #[error("the file is not UTF-8, so these letters are a guess: check them, or save it as UTF-8")]
    GuessedLetters,
}

impl Hold {
    /// Whether the entry is sound as written, so that the admin can simply include it.
    pub fn is_doubt(&self) -> bool {
        !matches!(
            self,
            Self::NoAddress
                | Self::Address(_)
                | Self::Repository(..)
                | Self::Permission(_)
                | Self::NoTarget
        )
    }

    /// Whether the list itself says that this is no person to invite, as against a doubt of ours.
    pub fn is_inactive(&self) -> bool {
        matches!(self, Self::Bot(_) | Self::Suspended(_))
    }
}

impl Written {
    pub fn address(text: &str) -> Self {
        Self { address: text.to_owned(), ..Self::default() }
    }

    pub fn read(&self) -> Result<Invitee, Hold> {
        fn given(text: &str) -> Option<&str> {
            Some(text.trim()).filter(|text| !text.is_empty())
        }
        let address = given(&self.address).ok_or(Hold::NoAddress)?;
        let target = |text: &str| text.parse().map_err(|why| Hold::Repository(text.into(), why));
        let permission = |text: &str| Permission::named(text).ok_or(Hold::Permission(text.into()));
        Ok(Invitee {
            address: address.parse().map_err(Hold::Address)?,
            target: given(&self.repository).map(target).transpose()?,
            permission: given(&self.permission).map(permission).transpose()?,
        })
    }
}

impl Entry {
    pub fn new(line: u32, written: Written) -> Self {
        Self { line, reading: written.read(), written: Arc::new(written), note: None }
    }

    /// An entry that names nobody; `text` is what stood there, for the admin to recognise.
    pub fn without_address(line: u32, written: Written) -> Self {
        Self { line, written: Arc::new(written), reading: Err(Hold::NoAddress), note: None }
    }

    /// Holds back an entry that is otherwise sound. A fault already found says more, and stays.
    pub fn held(self, hold: Option<Hold>) -> Self {
        match hold {
            Some(hold) if self.reading.is_ok() => Self { reading: Err(hold), ..self },
            _ => self,
        }
    }
}
