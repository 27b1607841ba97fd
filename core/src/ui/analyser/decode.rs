//! Finds the frames on a serial line from its edges alone.

use startbit_chips::blocks::{FrameFormat, Parity};

use crate::diagnostics::Edge;

/// A frame on the line. Times are in the probe's ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Frame {
    pub(super) start: u64,
    pub(super) end: u64,
    pub(super) byte: u8,
    pub(super) is_damaged: bool,
}

/// How many of the `earlier` edges, latest first, lead back to one that is surely a start bit: a
/// fall after more ones than a frame can hold. Without it, a run of one byte can be read in two ways.
pub(super) fn edges_to_sure_start(
    earlier: impl Iterator<Item = Edge> + Clone,
    bit_ticks: f64,
) -> Option<usize> {
    let rest_ticks: u64 = (8.5 * bit_ticks) as u64;
    let is_sure = |(edge, before): (Edge, Edge)| {
        !edge.level && edge.time.saturating_sub(before.time) > rest_ticks
    };
    earlier.clone().zip(earlier.skip(1)).position(is_sure).map(|index| index + 1)
}

/// The frames that start at `edges` and have been sampled by `now`.
///
/// The first edge may be in the middle of a frame. So a damaged frame that ends before
/// `in_step_by` is taken for a false start, and the search goes on from the next edge.
pub(super) fn frames(
    mut edges: impl Iterator<Item = Edge> + Clone,
    bit_ticks: f64,
    format: FrameFormat,
    in_step_by: u64,
    now: u64,
) -> impl Iterator<Item = Frame> {
    let stop_bit = 1 + format.data_bits + u32::from(format.parity != Parity::None);
    std::iter::from_fn(move || {
        loop {
            let start = edges.find(|edge| !edge.level)?.time;
            let after = |bits: f64| start.saturating_add((bits * bit_ticks) as u64);
            if after(f64::from(stop_bit) + 0.5) > now {
                return None;
            }
            // `ahead` is past every edge that has been sampled, and `beyond` past one more.
            let (mut ahead, mut beyond) = (edges.clone(), edges.clone());
            let mut next = beyond.next();
            let (mut level, mut bits): (bool, u32) = (false, 0);
            for bit in 0..=stop_bit {
                let middle: u64 = after(f64::from(bit) + 0.5);
                while let Some(edge) = next.filter(|edge| edge.time <= middle) {
                    (level, ahead) = (edge.level, beyond.clone());
                    next = beyond.next();
                }
                bits |= u32::from(level) << bit;
            }
            let ones_are_odd = (bits & !(1 << stop_bit)).count_ones() % 2 == 1;
            let is_damaged =
                !level || format.parity == if ones_are_odd { Parity::Even } else { Parity::Odd };
            let end = after(f64::from(stop_bit + 1));
            let is_false_start = bits & 1 == 1 || is_damaged && end < in_step_by;
            if !is_false_start {
                edges = ahead;
                let byte: u8 = (bits >> 1 & ((1 << format.data_bits) - 1)) as u8;
                return Some(Frame { start, end, byte, is_damaged });
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Decodes a line that has each of `levels` for ten ticks.
    fn decode(levels: &str, format: FrameFormat, in_step_by: u64) -> Vec<(u8, bool)> {
        let levels: Vec<bool> =
            format!("1{levels}").replace(' ', "").chars().map(|it| it == '1').collect();
        let changes = (1..levels.len()).filter(|&at| levels[at] != levels[at - 1]);
        let edges = changes.map(|at| Edge { time: 10 * at as u64, level: levels[at] });
        let found = frames(edges, 10.0, format, in_step_by, 10 * levels.len() as u64);
        found.map(|frame| (frame.byte, frame.is_damaged)).collect()
    }

    #[test]
    fn frames_are_read_lowest_bit_first_once_they_are_whole() {
        let line = "0 01111000 1 0 10001111 1 1 0 10000000 0 1 0 1010";
        let expected = [(0x1E, false), (0xF1, false), (0x01, true)];
        assert_eq!(decode(line, FrameFormat::default(), 0), expected);
    }

    #[test]
    fn only_a_fall_after_a_rest_is_a_sure_start() {
        let edges = [(0, true), (90, false), (100, true), (170, false), (180, true)];
        let earlier = edges.into_iter().rev().map(|(time, level)| Edge { time, level });
        assert_eq!(edges_to_sure_start(earlier.clone(), 10.0), Some(4));
        assert_eq!(edges_to_sure_start(earlier, 11.0), None);
    }

    #[test]
    fn parity_is_checked() {
        let format = |parity| FrameFormat { data_bits: 7, parity, stop_half_bits: 2 };
        let line = "0 1000001 0 1 0 1000001 1 1";
        assert_eq!(decode(line, format(Parity::Even), 0), [(0x41, false), (0x41, true)]);
        assert_eq!(decode(line, format(Parity::Odd), 0), [(0x41, true), (0x41, false)]);
    }

    #[test]
    fn a_history_that_starts_within_a_frame_falls_into_step() {
        let line = "0010 1 0 00000000 1 0 10000010 1";
        assert_eq!(decode(line, FrameFormat::default(), 150), [(0x00, false), (0x41, false)]);
    }
}
