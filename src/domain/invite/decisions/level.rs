//! A permission that the admin chose in place of an inherited one.

use serde::{Deserialize, Serialize};

use crate::domain::values::permission::Permission;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PermissionChoice {
    Exactly(Permission),
    /// Gives the lower of this permission and the inherited one.
    AtMost(Permission),
}

impl PermissionChoice {
    /// A lowered permission is a ceiling, so it drops too if the inherited one drops below it.
    pub fn chosen(permission: Permission, inherited: Permission) -> Self {
        if permission > inherited { Self::Exactly(permission) } else { Self::AtMost(permission) }
    }

    pub fn applied_to(self, inherited: Permission) -> Permission {
        match self {
            Self::Exactly(permission) => permission,
            Self::AtMost(permission) => permission.min(inherited),
        }
    }

    /// Turns the choice into one that can lower a permission but never raise it.
    pub fn ceiling(self) -> Self {
        Self::AtMost(self.permission())
    }

    /// Returns the lower of the two choices, as a ceiling.
    pub fn lowest(self, other: Option<Self>) -> Self {
        Self::AtMost(self.permission().min(other.unwrap_or(self).permission()))
    }

    fn permission(self) -> Permission {
        let (Self::Exactly(permission) | Self::AtMost(permission)) = self;
        permission
    }
}
