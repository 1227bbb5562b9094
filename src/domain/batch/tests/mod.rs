mod blocks;
mod run;
mod sending;
mod simulation;
mod summary;
mod tabs;
