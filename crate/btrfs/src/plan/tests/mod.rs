mod cases;
mod checker;
mod history;
mod kernel;
mod misjudged;
mod replay;
mod report;
mod troubles;
