//! The shape of an asynchronous serial frame.

/// The bit that follows the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Parity {
    /// There is none.
    #[default]
    None,
    /// It makes the number of ones even.
    Even,
    /// It makes the number of ones odd.
    Odd,
    /// It is always 1. A receiver checks it only if asked to.
    Mark,
    /// It is always 0. A receiver checks it only if asked to.
    Space,
}

crate::state_enum!(Parity { None, Even, Odd, Mark, Space });

/// A start bit, data with the lowest bit first, perhaps parity, and stop bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameFormat {
    /// From 1 to 8.
    pub data_bits: u32,
    /// The parity.
    pub parity: Parity,
    /// The length of the stop in half bits: 2, 3 or 4.
    pub stop_half_bits: u32,
}

crate::state_fields!(FrameFormat { data_bits <= 8, parity, stop_half_bits <= 4 });

impl Default for FrameFormat {
    /// 8N1.
    #[inline]
    fn default() -> Self {
        Self { data_bits: 8, parity: Parity::None, stop_half_bits: 2 }
    }
}

impl FrameFormat {
    /// The number of bits between start and stop.
    #[inline]
    pub(super) fn payload_bits(self) -> u32 {
        self.data_bits + u32::from(self.parity != Parity::None)
    }

    #[inline]
    pub(super) fn data_mask(self) -> u32 {
        (1 << self.data_bits) - 1
    }

    /// The bits between start and stop that carry `data`.
    #[inline]
    pub(super) fn payload(self, data: u32) -> u32 {
        let data = data & self.data_mask();
        let ones_are_odd = data.count_ones() % 2 == 1;
        let parity = match self.parity {
            Parity::None | Parity::Space => false,
            Parity::Even => ones_are_odd,
            Parity::Odd => !ones_are_odd,
            Parity::Mark => true,
        };
        data | u32::from(parity) << self.data_bits
    }
}
