//! Rectangles, and cutting them up for a layout.

/// An area in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rect {
    pub(crate) x: i32,
    pub(crate) y: i32,
    pub(crate) width: i32,
    pub(crate) height: i32,
}

impl Rect {
    #[inline]
    pub(crate) const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    /// The first column past it.
    #[inline]
    pub(crate) const fn right(self) -> i32 {
        self.x + self.width
    }

    /// The first row below it.
    #[inline]
    pub(crate) const fn bottom(self) -> i32 {
        self.y + self.height
    }

    /// It without a margin of `x` at each side and `y` at top and bottom.
    #[inline]
    pub(crate) const fn inset(self, x: i32, y: i32) -> Self {
        Self::new(self.x + x, self.y + y, self.width - 2 * x, self.height - 2 * y)
    }

    /// The left `width`, and what remains after a `gap`.
    #[inline]
    pub(crate) const fn split_left(self, width: i32, gap: i32) -> (Self, Self) {
        let rest = Self { x: self.x + width + gap, width: self.width - width - gap, ..self };
        (Self { width, ..self }, rest)
    }

    /// The top `height`, and what remains after a `gap`.
    #[inline]
    pub(crate) const fn split_top(self, height: i32, gap: i32) -> (Self, Self) {
        let rest = Self { y: self.y + height + gap, height: self.height - height - gap, ..self };
        (Self { height, ..self }, rest)
    }

    /// Row `index`, when rows have this `height`.
    #[inline]
    pub(crate) const fn row(self, index: usize, height: i32) -> Self {
        Self { y: self.y + index as i32 * height, height, ..self }
    }

    /// Column `index` of `count` equal ones, with a `gap` between them.
    #[inline]
    pub(crate) const fn column(self, index: usize, count: usize, gap: i32) -> Self {
        let pitch = (self.width + gap) / count as i32;
        Self { x: self.x + index as i32 * pitch, width: pitch - gap, ..self }
    }

    /// An area of this size in its middle.
    #[inline]
    pub(crate) const fn centred(self, width: i32, height: i32) -> Self {
        let (x, y): (i32, i32) = ((self.width - width) / 2, (self.height - height) / 2);
        Self::new(self.x + x, self.y + y, width, height)
    }

    #[inline]
    pub(super) fn intersection(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let right = self.right().min(other.right());
        Self::new(x, y, right - x, self.bottom().min(other.bottom()) - y)
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.width <= 0 || self.height <= 0
    }
}
