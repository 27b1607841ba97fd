//! A terminal's screen.

use super::{Canvas, Font, Rect, theme};
use crate::serial::terminal::{DAMAGED, Terminal};

impl Canvas<'_> {
    /// Draws `terminal` in the middle of `area`. It is at its best with 7 by 13 pixels for each character.
    pub(crate) fn terminal<const COLUMNS: usize, const ROWS: usize>(
        &mut self,
        area: Rect,
        terminal: &Terminal<COLUMNS, ROWS>,
    ) {
        let pitch = (area.height / ROWS as i32).min(Font::Body.height() + 2);
        let font = Font::fitting(COLUMNS, area.width, pitch);
        let page = area.centred(COLUMNS as i32 * font.width(), ROWS as i32 * pitch);
        let (cursor_row, cursor_column) = terminal.cursor();
        self.fill(area, theme::WELL);
        for (row, cells) in terminal.cells().iter().enumerate() {
            let line = page.row(row, pitch);
            let cursor = (row == cursor_row).then_some(cursor_column);
            let from = |column: usize| line.split_left(column as i32 * font.width(), 0).1;
            self.live_on(line, theme::WELL, (cells, cursor), |canvas| {
                if let Some(column) = cursor {
                    let cell = Rect { width: font.width(), ..from(column) };
                    canvas.fill(cell.split_top(pitch - 2, 0).1, theme::AMBER);
                }
                let mut plain = *cells;
                plain.iter_mut().for_each(|cell| *cell &= !DAMAGED);
                let mut column: usize = 0;
                for run in cells.chunk_by(|left, right| (left ^ right) & DAMAGED == 0) {
                    let ink = if run[0] & DAMAGED == 0 { theme::TEXT } else { theme::RED };
                    canvas.codes(from(column), font.ink(ink), &plain[column..][..run.len()]);
                    column += run.len();
                }
            });
        }
    }
}
