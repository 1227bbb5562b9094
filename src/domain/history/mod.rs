//! What this browser has sent. History never says who has access: `access` does.
//!
//! A [`record`] is one change of one batch: a [`step`], its [`outcome`], and the last [`check`] of
//! whether the person joined. The [`store`] holds every record, and an [`archive`] is its export.
//! The [`gate`] says whether a change may still be made.

pub mod archive;
pub mod causes;
pub mod check;
pub mod csv;
mod explanation;
pub mod gate;
pub mod key;
pub mod outcome;
pub mod record;
pub mod step;
pub mod store;
pub mod wording;
