//! Turns bit planes into colour numbers, and those into pixels.

/// A shorter run of pixels does not repay bringing [`Painter`]'s table up to date.
const LONG_RUN_PIXELS: usize = 64;

/// Each bit of a byte in a byte of its own, the leftmost pixel in the lowest.
const SPREAD: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        table[byte] = table[byte >> 1] >> 8 | (byte as u64 & 1) << 56;
        byte += 1;
    }
    table
};

/// Sixteen pixels are one word from each plane.
#[inline]
pub(super) fn unpack<const PLANES: usize>(bytes: &[u8], numbers: &mut [u8]) {
    let (groups, _) = bytes.as_chunks::<2>().0.as_chunks::<PLANES>();
    let (sixteens, _) = numbers.as_chunks_mut::<16>();
    for index in 0..groups.len().min(sixteens.len()) {
        let (words, numbers) = (&groups[index], &mut sixteens[index]);
        for (half, numbers) in numbers.as_chunks_mut().0.iter_mut().enumerate() {
            let mut eight: u64 = 0;
            for (plane, word) in words.iter().enumerate() {
                eight |= SPREAD[usize::from(word[half])] << plane;
            }
            *numbers = eight.to_le_bytes();
        }
    }
}

/// Gives each colour number `WIDE` pixels.
#[inline]
pub(super) fn paint<const WIDE: usize>(numbers: &[u8], palette: &[u32; 16], pixels: &mut [u32]) {
    for (&number, pixel) in numbers.iter().zip(pixels.as_chunks_mut::<WIDE>().0) {
        *pixel = [palette[usize::from(number & 15)]; WIDE];
    }
}

/// Paints low resolution two colour numbers at a time.
pub(super) struct Painter {
    /// The four pixels for each pair of numbers. The left one is the index's low half.
    pairs: Box<[[u32; 4]; 256]>,
    /// The colours in `pairs`.
    palette: [u32; 16],
}

impl Default for Painter {
    fn default() -> Self {
        Self { pairs: Box::new([[0; 4]; 256]), palette: [0; 16] }
    }
}

impl Painter {
    /// Has the same result as [`paint`].
    #[inline]
    pub(super) fn paint<const WIDE: usize>(
        &mut self,
        numbers: &[u8],
        palette: &[u32; 16],
        pixels: &mut [u32],
    ) {
        if WIDE != 2 || numbers.len() < LONG_RUN_PIXELS {
            return paint::<WIDE>(numbers, palette, pixels);
        }
        self.follow(palette);
        let (eights, rest) = numbers.as_chunks();
        let (quads, _) = pixels.as_chunks_mut::<4>();
        for (&eight, quads) in eights.iter().zip(quads.as_chunks_mut::<4>().0) {
            let eight = u64::from_le_bytes(eight);
            let indices = eight | eight >> 4;
            for (index, quad) in quads.iter_mut().enumerate() {
                *quad = self.pairs[usize::from((indices >> (16 * index)) as u8)];
            }
        }
        paint::<WIDE>(rest, palette, &mut pixels[16 * eights.len()..]);
    }

    fn follow(&mut self, palette: &[u32; 16]) {
        if self.palette == *palette {
            return;
        }
        for (number, (own, &colour)) in self.palette.iter_mut().zip(palette).enumerate() {
            if std::mem::replace(own, colour) != colour {
                for other in 0..16 {
                    self.pairs[other << 4 | number][..2].fill(colour);
                    self.pairs[number << 4 | other][2..].fill(colour);
                }
            }
        }
    }
}
