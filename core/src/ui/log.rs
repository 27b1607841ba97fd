//! A scrolling log in words.

use std::fmt::Display;
use std::hash::{Hash, Hasher};

use startbit_chips::state::{Limited, State, Visitor};

use super::text::wrap;
use super::theme::{self, Colour};
use super::{Canvas, Font, Rect, Text};

const ENTRIES: usize = 32;
const ENTRY_CHARACTERS: usize = 221;
/// An entry is its tone, how often it was repeated, its length, and then its glyph codes.
const ENTRY_BYTES: usize = 3 + ENTRY_CHARACTERS;
const FONT: Font = Font::Small;
const ROW_HEIGHT: i32 = 12;
/// The width of the column before a tab, in characters.
const LEAD_COLUMNS: usize = 9;
/// The width of the count of a repeated entry.
const COUNT_COLUMNS: usize = 5;

/// What an entry is about, which gives its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    /// A remark from the bench itself.
    Note,
    /// Something that reached the computer.
    Received,
    /// Something that the computer sent.
    Sent,
    /// Traffic on a second channel.
    Other,
    /// An error or a hazard.
    Fault,
}

const COLOURS: [Colour; 5] = [theme::DIM, theme::GREEN, theme::BLUE, theme::VIOLET, theme::RED];

/// The latest entries.
#[derive(Clone, Debug)]
pub(crate) struct Log {
    bytes: Box<[u8]>,
    newest: usize,
}

impl State for Log {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.bytes.visit("bytes", visitor);
        self.newest.visit_up_to(ENTRIES as u64 - 1, "newest", visitor);
        visitor.leave();
    }
}

impl Default for Log {
    fn default() -> Self {
        Self { bytes: vec![0; ENTRIES * ENTRY_BYTES].into(), newest: 0 }
    }
}

impl Log {
    /// Takes the place of a log that is lent out. It allocates nothing, and must not be used.
    pub(crate) fn stand_in() -> Self {
        Self { bytes: Box::default(), newest: 0 }
    }

    /// Adds an entry, or counts it if it repeats the last. What comes before a tab, such as the
    /// bytes in hexadecimal, has a column of its own.
    pub(crate) fn push(&mut self, tone: Tone, text: impl Display) {
        let text: Text<ENTRY_CHARACTERS> = Text::of(text);
        let Entry { tone: last_tone, repeats, codes: last } = self.entry(0);
        if (last_tone, last) == (tone as u8, text.codes()) {
            self.bytes[self.newest * ENTRY_BYTES + 1] = repeats.saturating_add(1);
            return;
        }
        self.newest = (self.newest + 1) % ENTRIES;
        let entry = &mut self.bytes[self.newest * ENTRY_BYTES..];
        entry[..3].copy_from_slice(&[tone as u8, 0, text.codes().len() as u8]);
        entry[3..][..text.codes().len()].copy_from_slice(text.codes());
    }

    #[inline]
    fn entry(&self, age: usize) -> Entry<'_> {
        let bytes = &self.bytes[(self.newest + ENTRIES - age) % ENTRIES * ENTRY_BYTES..];
        let codes = &bytes[3..][..usize::from(bytes[2]).min(ENTRY_CHARACTERS)];
        Entry { tone: bytes[0], repeats: bytes[1], codes }
    }

    /// Draws the latest entries, oldest first, in rows of 12 pixels.
    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        canvas.live_on(area, theme::WELL, self, |canvas| {
            let entries: [Entry<'_>; ENTRIES] = std::array::from_fn(|age| self.entry(age));
            let inside = area.inset(6, area.height % ROW_HEIGHT / 2);
            let columns = (inside.width / FONT.width()) as usize;
            let room = (inside.height / ROW_HEIGHT) as usize;
            let (mut shown, mut rows): (usize, usize) = (0, 0);
            while shown < ENTRIES && rows < room {
                rows += entries[shown].lines(columns).count();
                shown += 1;
            }
            if rows == 0 {
                canvas.text(inside, FONT.ink(theme::FAINT).centre(), "nothing yet");
            }
            let oldest_first = entries[..shown].iter().rev();
            let lines = oldest_first.flat_map(|entry| entry.lines(columns));
            for (row, line) in lines.skip(rows.saturating_sub(room)).enumerate() {
                line.draw(canvas, inside.row(row, ROW_HEIGHT));
            }
        });
    }
}

impl Hash for Log {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (0..ENTRIES).for_each(|age| self.entry(age).hash(hasher));
    }
}

#[derive(Clone, Copy, Hash)]
struct Entry<'a> {
    tone: u8,
    repeats: u8,
    codes: &'a [u8],
}

impl<'a> Entry<'a> {
    fn lines(self, columns: usize) -> impl Iterator<Item = Line<'a>> {
        let (lead, words, indent): (&[u8], &[u8], usize) =
            match self.codes.iter().position(|&code| code == b'\t') {
                Some(tab) => {
                    (&self.codes[..tab], &self.codes[tab + 1..], LEAD_COLUMNS.max(tab + 1))
                }
                None => (&[], self.codes, 0),
            };
        // A long lead takes a line of its own, so that the words stay in their column.
        let is_stacked = indent > LEAD_COLUMNS && indent + words.len() > columns;
        let indent = if is_stacked { LEAD_COLUMNS } else { indent };
        let kept_for_count = if self.repeats > 0 { COUNT_COLUMNS } else { 0 };
        let lines = wrap(words, columns.saturating_sub(indent + kept_for_count));
        let colour = COLOURS[usize::from(self.tone) % COLOURS.len()];
        let lone_lead: Option<&[u8]> =
            (is_stacked || words.is_empty() && indent > 0).then_some(&[]);
        lone_lead.into_iter().chain(lines).enumerate().map(move |(index, words)| match index {
            0 => Line { colour, lead, indent, words, repeats: self.repeats },
            _ => Line { colour, lead: &[], indent, words, repeats: 0 },
        })
    }
}

/// One row on the screen.
struct Line<'a> {
    colour: Colour,
    lead: &'a [u8],
    indent: usize,
    words: &'a [u8],
    repeats: u8,
}

impl Line<'_> {
    fn draw(&self, canvas: &mut Canvas<'_>, row: Rect) {
        canvas.codes(row, FONT.ink(self.colour), self.lead);
        let is_coloured = self.indent == 0 || self.colour == theme::RED;
        let ink = if is_coloured { self.colour } else { theme::TEXT };
        let rest = row.split_left(self.indent as i32 * FONT.width(), 0).1;
        canvas.codes(rest, FONT.ink(ink), self.words);
        let style = FONT.ink(theme::DIM).right();
        match self.repeats {
            0 => 0,
            u8::MAX => canvas.text(row, style, "many"),
            repeats => canvas.text(row, style, format_args!("×{}", repeats + 1)),
        };
    }
}
