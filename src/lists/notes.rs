//! What the reader has to say about a list: an account of its guesses, and its doubts.

use super::reading::Reading;

/// Filled as a list is read.
#[derive(Clone, Default)]
pub struct Notes {
    /// How the file itself was read, such as its sheet.
    pub(super) file: Vec<String>,
    /// Which header became which field.
    pub(super) columns: Vec<String>,
    /// How the times were read.
    pub(super) times: Vec<String>,
    pub(super) left_out: Vec<String>,
    /// The columns that have become fields.
    pub(super) read: Vec<usize>,
    /// The settings that would spare the guesses.
    pub(super) guesses: Reading,
    has_guess: bool,
    warnings: Vec<String>,
}

impl Notes {
    /// Something was decided that the list does not state, so the account is shown.
    pub(super) fn note_guess(&mut self) {
        self.has_guess = true;
    }

    pub(super) fn warn(&mut self, doubt: String) {
        self.warnings.push(doubt);
    }

    /// A few lines on how the list was understood; nothing for a list that needed no guess.
    pub fn account(&self) -> Vec<String> {
        if !self.has_guess && self.file.is_empty() && self.left_out.is_empty() {
            return Vec::new();
        }
        let topics = [
            ("file", self.file.join("; ")),
            ("columns", self.columns.join(", ")),
            ("times", self.times.join("; ")),
            ("left out", self.left_out.join("; ")),
        ];
        let said = topics.into_iter().filter(|(_, text)| !text.is_empty());
        said.map(|(topic, text)| format!("{:<9} {text}", format!("{topic}:"))).collect()
    }

    /// Each names its cause, and the flag that settles it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
