//! Formatting without allocation.

use std::fmt::{self, Display, Write};
use std::hash::{Hash, Hasher};

/// The arrows, which take the glyph codes from 1 on. All other codes are Latin-1.
pub(super) const ARROWS: [char; 4] = ['←', '↑', '→', '↓'];

/// Up to `N` characters as glyph codes. What does not fit is left out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text<const N: usize> {
    codes: [u8; N],
    length: usize,
}

impl<const N: usize> Text<N> {
    /// The start of `text`, such as `format_args!("{rate} baud")`.
    #[inline]
    pub(crate) fn of(text: impl Display) -> Self {
        let mut buffer = Self { codes: [0; N], length: 0 };
        // Writing here never fails.
        let _ = write!(buffer, "{text}");
        buffer
    }

    #[inline]
    pub(super) fn codes(&self) -> &[u8] {
        &self.codes[..self.length]
    }
}

impl<const N: usize> Write for Text<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Some(codes) =
            self.codes[self.length..].get_mut(..text.len()).filter(|_| text.is_ascii())
        {
            codes.copy_from_slice(text.as_bytes());
            self.length += text.len();
            return Ok(());
        }
        for (code, character) in self.codes[self.length..].iter_mut().zip(text.chars()) {
            *code = u8::try_from(character).unwrap_or_else(|_| {
                ARROWS.iter().position(|&arrow| arrow == character).map_or(b'?', |at| at as u8 + 1)
            });
            self.length += 1;
        }
        Ok(())
    }
}

impl<const N: usize> Hash for Text<N> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.codes().hash(hasher);
    }
}

/// Shows bytes as `F8 01 FF`.
pub(crate) struct Hex<'a>(pub(crate) &'a [u8]);

impl Display for Hex<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, byte) in self.0.iter().enumerate() {
            write!(out, "{}{byte:02X}", if index == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

/// Breaks `codes` into lines of at most `columns`, at spaces where it can and at each newline.
pub(super) fn wrap(mut codes: &[u8], columns: usize) -> impl Iterator<Item = &[u8]> + Clone {
    let columns = columns.max(1);
    std::iter::from_fn(move || {
        let reach = &codes[..codes.len().min(columns + 1)];
        let (end, next) = match reach.iter().position(|&code| code == b'\n') {
            Some(newline) => (newline, newline + 1),
            None if codes.is_empty() => return None,
            None if codes.len() <= columns => (codes.len(), codes.len()),
            None => match reach.iter().rposition(|&code| code == b' ') {
                Some(space) => (space, space + 1),
                None => (columns, columns),
            },
        };
        let line = &codes[..end];
        codes = &codes[next..];
        Some(line)
    })
}
