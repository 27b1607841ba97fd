//! Shapes and text on a picture.

use std::fmt::Display;
use std::hash::Hash;

use super::text::wrap;
use super::theme::{self, Colour};
use super::{Font, Rect, Screen, Style, Text};
use crate::output::Picture;

/// More characters than fit across the picture.
const LINE_CHARACTERS: usize = 192;
/// The longest paragraph.
const PARAGRAPH_CHARACTERS: usize = 1024;
/// The space between the lines of a paragraph.
const LEADING: i32 = 2;
/// From this many pixels on, a row is quicker to copy than to fill.
const WIDE_ROW: usize = 96;

/// Somewhere to draw. Everything is clipped.
pub(crate) struct Canvas<'a> {
    pixels: &'a mut [u32],
    stride: usize,
    clip: Rect,
    /// Absent inside a live area, where everything is simply painted.
    screen: Option<&'a mut Screen>,
    is_painting: bool,
}

impl<'a> Canvas<'a> {
    /// A canvas that paints everything at once, on a picture of any shape.
    pub(crate) fn over(picture: &'a mut Picture) -> Self {
        let (stride, height) = (picture.shape().width, picture.shape().height);
        let clip = Rect::new(0, 0, stride as i32, height as i32);
        Self { pixels: picture.pixels_mut(), stride, clip, screen: None, is_painting: true }
    }

    pub(super) fn on_screen(picture: &'a mut Picture, screen: &'a mut Screen, all: bool) -> Self {
        Self { screen: Some(screen), is_painting: all, ..Self::over(picture) }
    }

    /// An area that changes. When `key` does, the area is cleared to the panel's colour and `draw`
    /// runs, so `key` must hold all that `draw` depends on. Only a popup may overlap a live area.
    #[inline]
    pub(crate) fn live(&mut self, area: Rect, key: impl Hash, draw: impl FnOnce(&mut Canvas<'_>)) {
        self.live_on(area, theme::PANEL, key, draw);
    }

    /// Like [`live`](Self::live), on another colour.
    #[inline]
    pub(crate) fn live_on(
        &mut self,
        area: Rect,
        paper: Colour,
        key: impl Hash,
        draw: impl FnOnce(&mut Canvas<'_>),
    ) {
        if let Some(mut canvas) = self.if_stale(area, (paper, key), false) {
            canvas.fill(area, paper);
            draw(&mut canvas);
        }
    }

    /// Like [`live`](Self::live), but nothing is cleared, so `draw` must cover what it drew before.
    pub(crate) fn live_uncleared(
        &mut self,
        area: Rect,
        key: impl Hash,
        draw: impl FnOnce(&mut Canvas<'_>),
    ) {
        if let Some(mut canvas) = self.if_stale(area, key, false) {
            draw(&mut canvas);
        }
    }

    /// A framed live area that lies over whatever was drawn before it.
    pub(crate) fn popup(&mut self, area: Rect, key: impl Hash, draw: impl FnOnce(&mut Canvas<'_>)) {
        if let Some(mut canvas) = self.if_stale(area, key, true) {
            canvas.framed(area, theme::AMBER, theme::PANEL);
            draw(&mut canvas);
        }
    }

    #[inline]
    fn if_stale(&mut self, area: Rect, key: impl Hash, is_on_top: bool) -> Option<Canvas<'_>> {
        let is_stale =
            self.screen.as_mut().is_none_or(|screen| screen.note_live(area, key, is_on_top));
        is_stale.then(|| self.within(area))
    }

    #[inline]
    fn within(&mut self, area: Rect) -> Canvas<'_> {
        let clip = self.clip.intersection(area);
        Canvas { pixels: self.pixels, stride: self.stride, clip, screen: None, is_painting: true }
    }

    /// Notes fixed drawing, and returns whether to paint it.
    #[inline]
    fn wants(&mut self, drawing: impl Hash) -> bool {
        if let Some(screen) = &mut self.screen {
            screen.note_fixed(drawing);
        }
        self.is_painting
    }

    pub(crate) fn fill(&mut self, area: Rect, colour: Colour) {
        let area = area.intersection(self.clip);
        if self.wants((area, colour)) && !area.is_empty() {
            let (mut start, width) =
                (area.y as usize * self.stride + area.x as usize, area.width as usize);
            let top = start..start + width;
            for _ in 0..area.height {
                match width {
                    1 => self.pixels[start] = colour,
                    // The library's copy uses the widest stores that the processor has.
                    WIDE_ROW.. if start > top.start => self.pixels.copy_within(top.clone(), start),
                    _ => self.pixels[start..][..width].iter_mut().for_each(|pixel| *pixel = colour),
                }
                start += self.stride;
            }
        }
    }

    /// Paints a pixel for each of `items`, rightwards from `x`. Use it within a live area.
    #[inline]
    pub(crate) fn row_of<T>(&mut self, x: i32, y: i32, items: &[T], colour: impl Fn(&T) -> Colour) {
        let area = Rect::new(x, y, items.len() as i32, 1).intersection(self.clip);
        if self.wants(area) && !area.is_empty() {
            let pixels = &mut self.pixels[y as usize * self.stride + area.x as usize..];
            let items = &items[(area.x - x) as usize..][..area.width as usize];
            for (index, pixel) in pixels[..items.len()].iter_mut().enumerate() {
                *pixel = colour(&items[index]);
            }
        }
    }

    /// Fills `area` but for its corners.
    pub(crate) fn rounded(&mut self, area: Rect, colour: Colour) {
        if self.wants((area, colour)) {
            let mut canvas = self.within(area);
            let cut: i32 = if area.width.min(area.height) < 18 { 1 } else { 2 };
            for row in 0..cut {
                let edge = Rect { height: 1, ..area.inset(cut - row, row) };
                canvas.fill(edge, colour);
                canvas.fill(Rect { y: area.bottom() - 1 - row, ..edge }, colour);
            }
            canvas.fill(area.inset(0, cut), colour);
        }
    }

    /// A rounded area with a thin border.
    pub(crate) fn framed(&mut self, area: Rect, border: Colour, inside: Colour) {
        if self.wants((area, border, inside)) {
            // Only a ring is painted in the border's colour, since a popup is large.
            let (across, down) = (Rect { height: 3, ..area }, Rect { width: 1, ..area });
            let bottom = Rect { y: area.bottom() - 3, ..across };
            for edge in [across, bottom, down, Rect { x: area.right() - 1, ..down }] {
                self.within(edge.intersection(area)).rounded(area, border);
            }
            self.within(area).rounded(area.inset(1, 1), inside);
        }
    }

    /// The largest disc in the middle of `area`.
    pub(crate) fn disc(&mut self, area: Rect, colour: Colour) {
        if self.wants((area, colour, "disc")) {
            let size = area.width.min(area.height);
            let square = area.centred(size, size);
            let mut canvas = self.within(square);
            for row in 0..size {
                let chord = (size * size - (2 * row + 1 - size).pow(2)).isqrt();
                canvas.fill(square.row(row as usize, 1).inset((size - chord) / 2, 0), colour);
            }
        }
    }

    /// One line, midway between the top and bottom of `area`. Returns the width that it takes.
    pub(crate) fn text(&mut self, area: Rect, style: Style, text: impl Display) -> i32 {
        self.codes(area, style, Text::<LINE_CHARACTERS>::of(text).codes())
    }

    /// One line that may change: a live area that is its own key.
    pub(crate) fn live_text(&mut self, area: Rect, style: Style, text: impl Display) {
        let text: Text<LINE_CHARACTERS> = Text::of(text);
        self.live(area, (style, &text), |canvas| _ = canvas.codes(area, style, text.codes()));
    }

    /// Wrapped text, from the top of `area`. Returns the height that it takes.
    pub(crate) fn paragraph(&mut self, area: Rect, style: Style, text: impl Display) -> i32 {
        let text: Text<PARAGRAPH_CHARACTERS> = Text::of(text);
        let pitch = style.font.height() + LEADING;
        let mut lines: usize = 0;
        for line in wrap(text.codes(), (area.width / style.font.width()) as usize) {
            self.codes(area.row(lines, pitch), style, line);
            lines += 1;
        }
        lines as i32 * pitch
    }

    /// The height that [`paragraph`](Self::paragraph) takes.
    pub(crate) fn paragraph_height(width: i32, font: Font, text: impl Display) -> i32 {
        let text: Text<PARAGRAPH_CHARACTERS> = Text::of(text);
        wrap(text.codes(), (width / font.width()) as usize).count() as i32
            * (font.height() + LEADING)
    }

    /// Like [`text`](Self::text), for glyph codes. Characters that do not fit are left out.
    pub(super) fn codes(&mut self, area: Rect, style: Style, codes: &[u8]) -> i32 {
        let font = style.font;
        let codes = &codes[..codes.len().min((area.width.max(0) / font.width()) as usize)];
        let width = codes.len() as i32 * font.width();
        if self.wants((area, style, codes)) {
            let x: i32 = area.x + ((area.width - width) * style.halves_before + 1) / 2;
            let y: i32 = area.y + (area.height - font.height() + 1) / 2;
            self.paint_glyphs(Rect::new(x, y, width, font.height()), style, codes);
        }
        width
    }

    fn paint_glyphs(&mut self, line: Rect, style: Style, codes: &[u8]) {
        let all = style.font.glyphs();
        let glyphs = codes.iter().map(|&code| &all[usize::from(code)]);
        let columns = (line.x..).step_by(style.font.width() as usize);
        if line.intersection(self.clip) == line {
            for (glyph, left) in glyphs.zip(columns) {
                let cell = &mut self.pixels[line.y as usize * self.stride + left as usize..];
                for &[x, y] in glyph {
                    cell[usize::from(y) * self.stride + usize::from(x)] = style.colour;
                }
            }
        } else {
            let mut canvas = self.within(line);
            for (glyph, left) in glyphs.zip(columns) {
                for &[x, y] in glyph {
                    let pixel = Rect::new(left + i32::from(x), line.y + i32::from(y), 1, 1);
                    canvas.fill(pixel, style.colour);
                }
            }
        }
    }

    /// `picture`, stretched over `area`. It is painted in every frame.
    pub(crate) fn picture(&mut self, area: Rect, picture: &Picture) {
        if let Some(screen) = &mut self.screen {
            screen.note_repainted(area);
        }
        let (width, height) = (picture.shape().width, picture.shape().height);
        let area = area.intersection(self.clip);
        if area.is_empty() {
            return;
        }
        let step = (width << 16).div_ceil(area.width as usize);
        for row in 0..area.height as usize {
            let from = &picture.pixels()[row * height / area.height as usize * width..][..width];
            let start = (area.y as usize + row) * self.stride + area.x as usize;
            let to = &mut self.pixels[start..][..area.width as usize];
            if to.len() == width {
                to.copy_from_slice(from);
            } else {
                for (column, pixel) in to.iter_mut().enumerate() {
                    *pixel = from[((column * step) >> 16).min(width - 1)];
                }
            }
        }
    }
}
