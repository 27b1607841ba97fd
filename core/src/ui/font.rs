//! The public-domain X11 fixed fonts, in a form that is quick to paint.

use std::sync::LazyLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::text::ARROWS;
use super::theme::Colour;

/// A size of type. Each has Latin-1 and the four arrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Font {
    /// 5 by 8, for where nothing else fits.
    Tiny,
    /// 6 by 10.
    Small,
    /// 7 by 13.
    Body,
    /// 7 by 13.
    Bold,
    /// 10 by 20.
    Large,
}

const SOURCES: [&MonoFont<'static>; 5] = [
    &iso_8859_1::FONT_5X8,
    &iso_8859_1::FONT_6X10,
    &iso_8859_1::FONT_7X13,
    &iso_8859_1::FONT_7X13_BOLD,
    &iso_8859_1::FONT_10X20,
];

/// Tells the body font's zero from its O, which matters among so much hexadecimal.
const ZERO_DOT: [(i32, i32); 2] = [(2, 6), (3, 6)];

/// The column and row of each inked pixel of a character.
pub(crate) type Glyph = Box<[[u8; 2]]>;

static GLYPHS: LazyLock<[[Glyph; 256]; 5]> =
    LazyLock::new(|| SOURCES.map(|source| std::array::from_fn(|code| glyph(source, code as u8))));

fn glyph(source: &MonoFont<'_>, code: u8) -> Glyph {
    let (width, height) = (source.character_size.width as i32, source.character_size.height as i32);
    let per_row = source.image.size().width as i32 / width;
    let index = source.glyph_mapping.index(char::from(code)) as i32;
    let corner = Point::new(index % per_row * width, index / per_row * height);
    // Whole fonts compare by an address, which depends on the build.
    let is_body = source.image == iso_8859_1::FONT_7X13.image;
    let is_inked = |x: i32, y: i32| match ARROWS.get(usize::from(code).wrapping_sub(1)) {
        Some(&arrow) => is_in_arrow(arrow, x - (width - 1) / 2, y - height / 2, (width - 1) / 2),
        None if code == b'0' && is_body && ZERO_DOT.contains(&(x, y)) => true,
        None => source.image.pixel(corner + Point::new(x, y)) == Some(BinaryColor::On),
    };
    let mut inked = Vec::with_capacity((width * height) as usize);
    for y in 0..height {
        for x in 0..width {
            if is_inked(x, y) {
                inked.push([x as u8, y as u8]);
            }
        }
    }
    inked.into()
}

/// `x` and `y` count from the arrow's middle.
fn is_in_arrow(arrow: char, x: i32, y: i32, radius: i32) -> bool {
    let (forward, across) = match arrow {
        '←' => (-x, y),
        '↑' => (-y, x),
        '→' => (x, y),
        _ => (y, x),
    };
    let half_width: i32 = if forward < 0 { 0 } else { radius - forward };
    forward >= -radius && across.abs() <= half_width
}

impl Font {
    /// The pixels from one character to the next.
    #[inline]
    pub(crate) const fn width(self) -> i32 {
        SOURCES[self as usize].character_size.width as i32
    }

    #[inline]
    pub(crate) const fn height(self) -> i32 {
        SOURCES[self as usize].character_size.height as i32
    }

    /// This font in `colour`, set from the left.
    #[inline]
    pub(crate) const fn ink(self, colour: Colour) -> Style {
        Style { font: self, colour, halves_before: 0 }
    }

    /// The largest of the plain fonts in which this many `characters` fit.
    pub(super) fn fitting(characters: usize, width: i32, height: i32) -> Self {
        let fits =
            |font: &Self| characters as i32 * font.width() <= width && font.height() <= height;
        [Self::Body, Self::Small].into_iter().find(fits).unwrap_or(Self::Tiny)
    }

    #[inline]
    pub(crate) fn glyphs(self) -> &'static [Glyph; 256] {
        &GLYPHS[self as usize]
    }
}

/// How a line of text is set, such as `Font::Body.ink(theme::DIM).right()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Style {
    pub(super) font: Font,
    pub(super) colour: Colour,
    /// How many halves of the spare width come before the text.
    pub(super) halves_before: i32,
}

impl Style {
    #[inline]
    pub(crate) const fn centre(self) -> Self {
        Self { halves_before: 1, ..self }
    }

    #[inline]
    pub(crate) const fn right(self) -> Self {
        Self { halves_before: 2, ..self }
    }
}
