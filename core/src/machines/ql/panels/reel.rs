//! A loop of tape as a ring that turns under the heads.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::LazyLock;

use crate::machines::ql::board::Board;
use crate::machines::ql::tape::{Drive, LOOP_CELLS, Use};
use crate::ui::theme::{self, Colour};
use crate::ui::{Canvas, Font, Rect};

/// The steps in which the ring is coloured and turned.
const STEPS: usize = 256;
const OUTER_RADIUS: i32 = 63;
const INNER_RADIUS: i32 = 47;
/// The most that a sector takes of the loop.
const SECTOR_CELLS: usize = 970;

const LEGEND: [(Use, &str, Colour); 5] = [
    (Use::Map, "map", theme::AMBER),
    (Use::Directory, "directory", theme::VIOLET),
    (Use::File, "files", theme::GREEN),
    (Use::Free, "free", theme::KEY),
    (Use::Bad, "bad", theme::RED),
];

/// Some neighbouring pixels of the ring, counted from its centre.
struct Span {
    x: i32,
    y: i32,
    /// Each pixel's step anticlockwise from the top.
    steps: Vec<u8>,
}

static RING: LazyLock<Vec<Span>> = LazyLock::new(|| {
    let mut spans: Vec<Span> = Vec::new();
    for y in -OUTER_RADIUS..OUTER_RADIUS {
        for x in -OUTER_RADIUS..OUTER_RADIUS {
            let (across, down) = (f64::from(x) + 0.5, f64::from(y) + 0.5);
            if !(INNER_RADIUS..OUTER_RADIUS).contains(&(across.hypot(down) as i32)) {
                continue;
            }
            let step = ((f64::atan2(-across, -down) / TAU + 1.0) * STEPS as f64) as usize % STEPS;
            match spans.last_mut().filter(|it| (it.x + it.steps.len() as i32, it.y) == (x, y)) {
                Some(span) => span.steps.push(step as u8),
                None => spans.push(Span { x, y, steps: vec![step as u8] }),
            }
        }
    }
    spans
});

/// What lies at each step of a tape.
pub(super) struct Reel {
    revision: u64,
    sectors: [Option<(u8, Use)>; STEPS],
    /// The sectors that are free, and all of them.
    counts: [u32; 2],
}

impl Default for Reel {
    fn default() -> Self {
        Self { revision: 0, sectors: [None; STEPS], counts: [0; 2] }
    }
}

fn step_of(position: usize) -> usize {
    position * STEPS / LOOP_CELLS
}

impl Reel {
    pub(super) fn refresh(&mut self, drive: &Drive) {
        if self.revision == drive.revision {
            return;
        }
        *self = Self { revision: drive.revision, ..Self::default() };
        let Some(tape) = drive.tape() else { return };
        let map = tape.sectors().find(|found| found.number() == 0).map(|map| map.data());
        for found in tape.sectors() {
            let usage = map.map_or(Use::Free, |map| Use::of(map, found.number()));
            let end = step_of(found.position + SECTOR_CELLS).min(STEPS - 1);
            self.sectors[step_of(found.position)..=end].fill(Some((found.number(), usage)));
            self.counts = [self.counts[0] + u32::from(usage == Use::Free), self.counts[1] + 1];
        }
    }

    /// Returns the room that is left beside the ring.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        board: &Board,
        index: usize,
    ) -> Rect {
        let drive = &board.drives.drives[index];
        let inside = canvas.panel(area, "Microdrive", format_args!("mdv{}_", index + 1));
        let (ring, rest) = inside.split_left(2 * OUTER_RADIUS, 16);
        let step = step_of(drive.position);
        let (doing, ink) = match (board.chip.mdv_write(), board.chip.mdv_erase()) {
            _ if drive.tape().is_none() => ("empty", theme::DIM),
            _ if !board.drives.is_selected(index) => ("stopped", theme::DIM),
            (false, false) => ("reading", theme::GREEN),
            _ if drive.is_protected => ("protected", theme::RED),
            (true, _) => ("writing", theme::BLUE),
            (false, true) => ("erasing", theme::BLUE),
        };
        canvas.live_uncleared(
            ring,
            (index, self.revision, self.sectors[step], step, ink),
            |canvas| {
                self.draw_ring(canvas, ring, step, ink);
            },
        );
        let [free, all] = self.counts;
        canvas.reading(rest.row(0, 15), "Drive", ink, doing);
        let counts = fmt::from_fn(|out| match all {
            0 => out.write_str("none"),
            _ => write!(out, "{free} free of {all}"),
        });
        canvas.reading(rest.row(1, 15), "Sectors", theme::TEXT, counts);
        let (mut legend, rest) = rest.split_top(38, 0).1.split_top(14, 16);
        for (_, label, colour) in LEGEND {
            let place: Rect;
            (place, legend) = legend.split_left(12 + label.len() as i32 * Font::Small.width(), 12);
            canvas.lamp(place, label, colour, true);
        }
        rest
    }

    fn draw_ring(&self, canvas: &mut Canvas<'_>, area: Rect, head_step: usize, head: Colour) {
        let colour_of = |(_, usage): (u8, Use)| {
            LEGEND.iter().find(|entry| entry.0 == usage).map_or(theme::WELL, |entry| entry.2)
        };
        let mut colours = [theme::WELL; STEPS];
        for (step, colour) in colours.iter_mut().enumerate() {
            *colour = self.sectors[(head_step + step) % STEPS].map_or(theme::WELL, colour_of);
        }
        let centre = area.centred(0, 0);
        for Span { x, y, steps } in RING.iter() {
            canvas.row_of(centre.x + x, centre.y + y, steps, |&step| colours[usize::from(step)]);
        }
        for row in 0..7 {
            let y: i32 = centre.y - INNER_RADIUS + 2 + row;
            canvas.fill(Rect::new(centre.x - row - 1, y, 2 * row + 2, 1), head);
        }
        let middle = area.centred(60, 34);
        canvas.fill(middle, theme::PANEL);
        if let Some((number, _)) = self.sectors[head_step] {
            let (label, figure) = middle.split_top(12, 2);
            canvas.text(label, Font::Small.ink(theme::DIM).centre(), "sector");
            canvas.text(figure, Font::Large.ink(theme::TEXT).centre(), number);
        }
    }
}
