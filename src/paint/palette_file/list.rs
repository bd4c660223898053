//! Files of hex colours, as people type them and as web pages and scripts write them.
//!
//! A file is cut into entries: an entry is a line, or one pair of brackets in a series of them.
//! The other words of an entry are the labels of its colours. A word that might be a colour itself
//! is accepted as a label only where the shape of the list leaves no doubt.

use super::heading::{self, NAME_IS_NOT_READ};
use super::hex::{self, EXPECTED_HEX, Opacity};
use super::line::Line;
use super::refusal::Result;
use super::word::{self, CLOSING_BRACKETS, Kind, OPENING_BRACKETS, Word};
use super::{channels, names};
use crate::paint::Rgb;

/// One colour or several, with the words around them.
struct Entry<'a> {
    line: &'a Line<'a>,
    colors: Vec<Rgb>,
    /// The words before each colour, and lastly those after the last colour.
    labels: Vec<&'a [Word<'a>]>,
}

/// Reads the lines of a file that has no comments left.
pub fn colors<'a>(lines: &[&'a Line<'a>], opacity: Opacity) -> Result<Vec<Rgb>> {
    let mut words = lines.iter().flat_map(|line| &line.words);
    let has_short_colors = words.any(|word| word.may_be_short_hex() && !word.is_number());
    let mut titles = Vec::new();
    let mut entries = Vec::new();
    for &line in lines {
        let has_color = line.has_color();
        for words in line.words.chunk_by(|word, _| !ends_entry(word.after)) {
            let entry = Entry::new(line, words, has_short_colors, opacity)?;
            if !entry.colors.is_empty() {
                entries.push(entry);
            } else if has_color || !entries.is_empty() || word::is_damaged_row(words) {
                return Err(line.refusal_with_formats(EXPECTED_HEX));
            }
        }
        if entries.is_empty() {
            titles.push(line);
        }
    }
    check_one_list(lines)?;
    let is_labelled_list = entries.len() > 1 && entries.iter().all(Entry::is_labelled_color);
    for entry in &entries {
        entry.check_numbers()?;
        entry.check_labels_are_regular()?;
        if !is_labelled_list {
            entry.check_labels_are_no_colors()?;
        }
    }
    let positions: Option<Vec<_>> = entries.iter().map(Entry::positions).collect();
    channels::check_positions(&positions.unwrap_or_default().concat())?;

    let colors: Vec<Rgb> = entries.into_iter().flat_map(|entry| entry.colors).collect();
    heading::check_titles(&titles, colors.len())?;
    Ok(colors)
}

/// Whether the separators between two words close one bracket and open the next, as `}, {` does.
/// Brackets that touch, as in `{navy}{001f3f}`, belong to one entry.
fn ends_entry(separators: &str) -> bool {
    separators
        .split_once(CLOSING_BRACKETS)
        .is_some_and(|(_, rest)| rest.rfind(OPENING_BRACKETS).is_some_and(|gap| gap > 0))
}

/// Refuses colours that lie in different depths of brackets, because they belong to different lists.
fn check_one_list(lines: &[&Line]) -> Result<()> {
    let deepen = |depth: usize, separators: &str| {
        (depth + separators.matches(OPENING_BRACKETS).count())
            .saturating_sub(separators.matches(CLOSING_BRACKETS).count())
    };
    let mut depth_at_line = 0;
    let mut depth_of_list = None;
    for line in lines {
        let mut depth = depth_at_line;
        for word in &line.words {
            depth = deepen(depth, word.before);
            if word.is_hex() && *depth_of_list.get_or_insert(depth) != depth {
                return Err(line.refusal(
                    "expected one list of colours, but this starts another: delete one of them",
                ));
            }
        }
        depth_at_line = deepen(depth_at_line, line.code);
    }
    Ok(())
}

/// Whether the words of an entry are all colours without a `#`, so that `fff` or `333` is one too.
fn is_bare_list(words: &[Word], file_has_short_colors: bool) -> bool {
    let short = words.iter().filter(|word| word.may_be_short_hex()).count();
    let long = words
        .iter()
        .filter(|word| word.is_hex() && !word.has_prefix())
        .count();
    match (short, long) {
        _ if short + long < words.len() => false,
        // The short word may be a label, as in `100 264653`.
        (1, 1) => false,
        (_, 0) => file_has_short_colors,
        // The numbers may be channels, as in `e9c46a,233,196,106`.
        _ => word::runs_of_numbers(words).next().is_none(),
    }
}

impl<'a> Entry<'a> {
    fn new(
        line: &'a Line<'a>,
        words: &'a [Word<'a>],
        file_has_short_colors: bool,
        opacity: Opacity,
    ) -> Result<Entry<'a>> {
        let is_bare_list = is_bare_list(words, file_has_short_colors);
        let is_color = |word: &Word| is_bare_list || word.is_hex() || word.is_typo();
        if let [first, second, ..] = words
            && first.before.is_empty()
            && second.kind == Kind::Text
            && names::may_start_comment(first.text)
        {
            let problem = "may be a colour or a comment. Write six digits, or a space after the #";
            return Err(line.refusal_of_word(first, problem));
        }
        Ok(Entry {
            line,
            colors: words
                .iter()
                .filter(|word| is_color(word))
                .map(|word| hex::color_on(line, word, opacity))
                .collect::<Result<_>>()?,
            labels: words.split(is_color).collect(),
        })
    }

    fn is_labelled_color(&self) -> bool {
        self.colors.len() == 1 && self.labels.iter().any(|label| !label.is_empty())
    }

    /// Three numbers beside a colour must describe that colour: as its channels, or in a model that they name.
    fn check_numbers(&self) -> Result<()> {
        let words = || self.labels.iter().copied().flatten();
        let names_model = words().any(|word| names::is_other_model(word.text));
        let runs: Vec<&[Word]> = self
            .labels
            .iter()
            .flat_map(|label| word::runs_of_numbers(label))
            .collect();
        let is_explained = match self.colors[..] {
            _ if runs.is_empty() => true,
            [color] => names_model || runs.iter().any(|run| has_channels_of(run, color)),
            _ => false,
        };
        if !is_explained {
            let expected = "expected all colours in hex, or all in numbers";
            return Err(self.line.refusal_with_formats(expected));
        }
        Ok(())
    }

    /// Refuses labels that only some colours of an entry have, because such a word may be a mistyped
    /// colour.
    ///
    /// `a #111 b #222` and `Title #111 #222` are accepted, and `#111 oops #222 #333` is refused.
    fn check_labels_are_regular(&self) -> Result<()> {
        let [before, between @ .., after] = &self.labels[..] else {
            return Ok(());
        };
        let is_outside_list = |word: &Word| word.before.contains(CLOSING_BRACKETS);
        let after = if after.first().is_some_and(is_outside_list) {
            &[]
        } else {
            *after
        };
        let Some(first_label_word) = between.iter().copied().flatten().chain(after).next() else {
            return Ok(());
        };
        let are_all_labelled = between.iter().all(|label| !label.is_empty())
            && !(before.is_empty() && after.is_empty());
        // GMT's `.cpt` has the two ends of a range on each line, each after its position.
        let is_range =
            self.colors.len() == 2 && first_label_word.is_number() && !self.line.has_commas;
        if between.is_empty() || are_all_labelled && !is_range {
            return Ok(());
        }
        let problem = format!(
            "is not a colour such as #ff851b. {}",
            super::refusal::SUPPORTED_FORMATS
        );
        Err(self.line.refusal_of_word(first_label_word, &problem))
    }

    /// Refuses a label that would be a colour to a person, such as `white` or `fff`.
    fn check_labels_are_no_colors(&self) -> Result<()> {
        // A name stands in place of a colour in `#ffffff, white, #000000`, but not in `#ffffff white`.
        let is_spaces = |separators: &str| !separators.is_empty() && separators.trim().is_empty();

        let stands_in_place_of_color = |name: &&Word| {
            if self.line.has_commas {
                !is_spaces(name.before) && !is_spaces(name.after)
            } else {
                self.colors.len() > 1
            }
        };
        for label in &self.labels {
            if let Some(name) = word::lone_color_name(label).filter(stands_in_place_of_color) {
                return Err(self.line.refusal_of_word(name, NAME_IS_NOT_READ));
            }
            if let [word] = label
                && word.text.len() >= 3
                && word::is_hex_digits(word.text)
                && !word.is_key()
            {
                let problem = "may be a colour. If it is, write it like #ff851b";
                return Err(self.line.refusal_of_word(word, problem));
            }
        }
        Ok(())
    }

    /// The position of each colour, if each has a lone number directly before it, or each directly after it.
    fn positions(&self) -> Option<Vec<(&'a Line<'a>, f64)>> {
        let lone_number = |label: &&[Word]| {
            let last_opening_bracket = label
                .iter()
                .rposition(|word| word.before.contains(OPENING_BRACKETS));
            let [word] = &label[last_opening_bracket.unwrap_or(0)..] else {
                return None;
            };
            // A whole number as a key, as in `500: #264653`, is a name.
            let is_name = word.is_key() && !word.text.contains('.');
            let position = channels::position(word).filter(|_| !is_name)?;
            Some((self.line, position))
        };
        let count = self.colors.len();
        let labels_before = &self.labels[..count];
        let labels_after = &self.labels[1..];
        [labels_before, labels_after]
            .into_iter()
            .find_map(|side| side.iter().map(lone_number).collect())
    }
}

/// Whether three neighbours among some numbers are a colour's channels, up to 255 or up to 1.
fn has_channels_of(numbers: &[Word], color: Rgb) -> bool {
    numbers.windows(3).any(|three| {
        [1.0, 255.0].into_iter().any(|scale| {
            let byte = |index: usize| (three[index].number().unwrap_or(0.0) * scale).round() as u8;
            hex::is_about([0, 1, 2].map(byte), color)
        })
    })
}
