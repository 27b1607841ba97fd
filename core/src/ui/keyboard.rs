//! A keyboard, drawn from a table of its keys.

use super::{Canvas, Font, Rect, Text, theme};

/// The width of an ordinary key, in the quarters that layouts count in.
const KEY_QUARTERS: i32 = 4;

/// One key, such as `Cap::new("Tab", 0x0F).wide(6)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    label: &'static str,
    code: u8,
    gap_quarters: u8,
    width_quarters: u8,
    rows: u8,
}

impl Cap {
    /// `code` is whatever its machine knows the key by.
    pub(crate) const fn new(label: &'static str, code: u8) -> Self {
        Self { label, code, gap_quarters: 0, width_quarters: KEY_QUARTERS as u8, rows: 1 }
    }

    /// Sets the width, in quarters of an ordinary key.
    pub(crate) const fn wide(self, width_quarters: u8) -> Self {
        Self { width_quarters, ..self }
    }

    /// Leaves a gap at its left, in quarters of an ordinary key.
    pub(crate) const fn after(self, gap_quarters: u8) -> Self {
        Self { gap_quarters, ..self }
    }

    /// Makes it reach into the next row, which must leave a gap for it.
    pub(crate) const fn tall(self) -> Self {
        Self { rows: 2, ..self }
    }

    fn quarters(&self) -> i32 {
        i32::from(self.gap_quarters + self.width_quarters)
    }
}

/// How a key looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Light {
    Off,
    /// Its contact is closed but the computer does not know yet, or a cursor is on it.
    Outlined,
    /// The computer knows that it is down.
    Lit,
}

/// Rows of keys, from the top.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keyboard(pub(crate) &'static [&'static [Cap]]);

impl Keyboard {
    /// Draws it as large as fits in `area`. `light` is asked about each key's code.
    pub(crate) fn draw(self, canvas: &mut Canvas<'_>, area: Rect, light: impl Fn(u8) -> Light) {
        let row_quarters = self.0.iter().map(|row| row.iter().map(Cap::quarters).sum());
        let quarters = row_quarters.max().unwrap_or(1);
        let pitch_x = area.width * KEY_QUARTERS / quarters;
        let pitch_y = (area.height / self.0.len() as i32).min(pitch_x + 2);
        let board = area.centred(quarters * pitch_x / KEY_QUARTERS, pitch_y * self.0.len() as i32);
        let edge = |quarter: i32| board.x + quarter * pitch_x / KEY_QUARTERS;
        for (row, caps) in self.0.iter().enumerate() {
            let mut end: i32 = 0;
            for cap in *caps {
                end += cap.quarters();
                let x = edge(end - i32::from(cap.width_quarters));
                let height = pitch_y * i32::from(cap.rows);
                let place = Rect::new(x, board.row(row, pitch_y).y, edge(end) - x, height);
                canvas.key(place, cap.label, light(cap.code));
            }
        }
    }
}

impl Canvas<'_> {
    /// One key, with the gap to its neighbours inside `place`.
    #[inline]
    pub(super) fn key(&mut self, place: Rect, label: &str, light: Light) {
        self.live(place, (label, light), |canvas| {
            let gap: i32 = if place.height < 20 { 1 } else { 2 };
            let body = Rect { width: place.width - gap, height: place.height - gap, ..place };
            let top = Rect { height: body.height - gap, ..body };
            let (rim, face, ink) = match light {
                Light::Off => (theme::KEY, theme::KEY, theme::TEXT),
                Light::Outlined => {
                    (theme::AMBER, theme::mix(theme::KEY, theme::AMBER, 25), theme::TEXT)
                }
                Light::Lit => (theme::AMBER, theme::AMBER, theme::BACKGROUND),
            };
            canvas.rounded(body, theme::mix(rim, theme::BACKGROUND, 55));
            canvas.framed(top, rim, face);
            let label: Text<12> = Text::of(label);
            let font = match label.codes().len() {
                1 => Font::fitting(1, top.width - 4, top.height - 1),
                length => Font::fitting(length, top.width - 1, top.height.min(10)),
            };
            if label.codes().len() as i32 * font.width() <= top.width {
                canvas.codes(top, font.ink(ink).centre(), label.codes());
            }
        });
    }
}
