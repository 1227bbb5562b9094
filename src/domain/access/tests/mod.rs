mod lists;
mod proposals;
mod reports;
mod support;
mod undo;
