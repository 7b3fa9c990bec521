//! What a reader gives back.

/// One model's instance, and how the text was understood.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading<I> {
    pub instance: I,
    /// Sentences for the user, starting with what was understood.
    pub notes: Vec<String>,
    /// The readings on offer, such as the disks in a paste of several. Empty if there is only one.
    pub choices: Vec<String>,
    /// The text gave only part of an instance, whose result says how to get the rest.
    pub is_partial: bool,
}

impl<I> Reading<I> {
    pub fn new(instance: I, understood: String) -> Self {
        Self::with_notes(instance, vec![understood])
    }

    pub fn with_notes(instance: I, notes: Vec<String>) -> Self {
        Self { instance, notes, choices: Vec::new(), is_partial: false }
    }
}
