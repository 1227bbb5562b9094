//! Plans and reviews are tested through the draft, as the panel uses them.

mod acme;
mod comparison;
mod decisions;
mod form;
mod matching;
mod plans;
mod properties;
mod reviews;
mod single;
mod support;
mod warnings;
mod world;
