//! Plain controls, which know nothing of invitations.

mod avatar;
mod choices;
mod controls;
mod copy_button;
mod feedback;
mod fields;
mod menu;
mod modal;
mod reactive;
mod tables;

pub use self::avatar::Avatar;
pub use self::choices::{Checkbox, RadioCards, Select};
pub use self::controls::{Button, FileButton, Form, Look, Submit, external_link, show_more};
pub use self::copy_button::CopyButton;
pub use self::feedback::{
    Actions, Card, Folded, Notice, Title, Tone, announcement, badge, bullets, hint, notice,
    paragraph, slug,
};
pub use self::fields::{
    ErrorSummary, Field, FormErrors, SearchField, TextArea, TextField, described_by,
};
pub use self::menu::Menu;
pub use self::modal::Modal;
pub use self::reactive::{anew, aria, clock, effect, effect_again, live, loaded, when};
pub use self::tables::{FEW_ROWS, Table, fixed_table, in_range, text_cell};
