mod blocks;
mod run;
mod sending;
mod simulation;
