//! Remembers what a picture shows, so that only changes are painted.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Canvas, Rect, SHAPE, theme};
use crate::output::Picture;

/// More live areas than any page has, so that turning a page allocates nothing.
const MOST_LIVE_AREAS: usize = 512;

/// What was last painted. It describes the picture and not the machine, so it stays out of states.
/// The default is empty and allocates nothing, so `mem::take` can lend it out.
#[derive(Default)]
pub(crate) struct Screen {
    /// The hash of the last frame's fixed drawing and of where its live areas were.
    shown_layout: Option<u64>,
    layout: FxHasher,
    /// The hash of what each live area shows, in the order of drawing.
    keys: Vec<u64>,
    live_areas: usize,
    repainted: Vec<Rect>,
}

impl Screen {
    /// Makes `picture` a bench's picture that shows what `page` draws.
    ///
    /// Whatever `page` draws outside [`Canvas::live`] is taken to be fixed. If it does change, or
    /// a live area comes, goes or moves, `page` runs again and everything is painted.
    pub(crate) fn draw(&mut self, picture: &mut Picture, page: impl Fn(&mut Canvas<'_>)) {
        let is_intact = !picture.set_shape(SHAPE) && self.shown_layout.is_some();
        if is_intact && Some(self.run(picture, &page, false)) == self.shown_layout {
            return;
        }
        self.keys.clear();
        self.keys.reserve(MOST_LIVE_AREAS);
        self.repainted.clear();
        self.repainted.reserve(MOST_LIVE_AREAS);
        picture.pixels_mut().fill(theme::BACKGROUND);
        self.shown_layout = Some(self.run(picture, &page, true));
    }

    fn run(&mut self, picture: &mut Picture, page: &dyn Fn(&mut Canvas<'_>), all: bool) -> u64 {
        (self.layout, self.live_areas) = (FxHasher::default(), 0);
        self.repainted.clear();
        page(&mut Canvas::on_screen(picture, self, all));
        self.layout.finish()
    }

    #[inline]
    pub(super) fn note_fixed(&mut self, drawing: impl Hash) {
        drawing.hash(&mut self.layout);
    }

    pub(super) fn note_repainted(&mut self, area: Rect) {
        self.note_fixed(area);
        self.repainted.push(area);
    }

    /// Notes the next live area, and returns whether it must be painted.
    #[inline]
    pub(super) fn note_live(&mut self, area: Rect, key: impl Hash, is_on_top: bool) -> bool {
        self.note_fixed(area);
        let mut hasher = FxHasher::default();
        key.hash(&mut hasher);
        let key = hasher.finish();
        let is_changed = match self.keys.get_mut(self.live_areas) {
            Some(shown) => std::mem::replace(shown, key) != key,
            None => {
                self.keys.push(key);
                true
            }
        };
        self.live_areas += 1;
        let overlaps = |other: &Rect| !other.intersection(area).is_empty();
        let is_stale = is_changed || is_on_top && self.repainted.iter().any(overlaps);
        if is_stale {
            self.repainted.push(area);
        }
        is_stale
    }
}
