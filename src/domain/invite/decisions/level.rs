//! A permission that the admin chose in place of an inherited one.

use serde::{Deserialize, Serialize};

use crate::domain::values::permission::Permission;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PermissionChoice {
    Exactly(Permission),
    /// Follows the inherited permission down, and never up.
    AtMost(Permission),
}

impl PermissionChoice {
    /// Whoever was lowered must not end up above the others when those are lowered further.
    pub fn chosen(permission: Permission, inherited: Permission) -> Self {
        if permission > inherited { Self::Exactly(permission) } else { Self::AtMost(permission) }
    }

    pub fn applied_to(self, inherited: Permission) -> Permission {
        match self {
            Self::Exactly(permission) => permission,
            Self::AtMost(permission) => permission.min(inherited),
        }
    }

    /// What is left of it where it may restrict but not permit.
    pub fn ceiling(self) -> Self {
        Self::AtMost(self.permission())
    }

    /// The ceiling that satisfies both.
    pub fn lowest(self, other: Option<Self>) -> Self {
        Self::AtMost(self.permission().min(other.unwrap_or(self).permission()))
    }

    fn permission(self) -> Permission {
        let (Self::Exactly(permission) | Self::AtMost(permission)) = self;
        permission
    }
}
