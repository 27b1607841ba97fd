//! A logic analyser: lines against time, with the bytes that they carry.

mod decode;

use std::hash::{Hash, Hasher};

use startbit_chips::blocks::FrameFormat;

use super::theme::{self, Colour};
use super::{Canvas, Font, Rect, Text};
use crate::clock::Ratio;
use crate::diagnostics::{Edge, Probe};

const SCALE_HEIGHT: i32 = 12;
const BYTE_HEIGHT: i32 = 13;
const DIVISIONS: i32 = 10;

/// One line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane<'a> {
    label: &'a str,
    probe: &'a Probe,
    colour: Colour,
    serial: Option<(f64, FrameFormat)>,
    shows_text: bool,
    moves_window: bool,
}

impl<'a> Lane<'a> {
    /// A line that is shown as a level. It likes a height of 16.
    pub(crate) fn new(label: &'a str, probe: &'a Probe, colour: Colour) -> Self {
        Self { label, probe, colour, serial: None, shows_text: false, moves_window: true }
    }

    /// Decodes it as a serial line that idles high. It then likes a height of 32.
    pub(crate) fn serial(self, baud: f64, format: FrameFormat) -> Self {
        Self { serial: (baud > 0.0).then_some((baud, format)), ..self }
    }

    /// Shows printable bytes as characters too.
    pub(crate) fn with_text(self) -> Self {
        Self { shows_text: true, ..self }
    }

    /// Keeps its edges from moving the window, so that a busy line cannot push the others away.
    pub(crate) fn following(self) -> Self {
        Self { moves_window: false, ..self }
    }

    fn shares(&self) -> i32 {
        if self.serial.is_some() { 2 } else { 1 }
    }
}

/// Lines on one time axis. When they all fall quiet it holds the last that happened.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Analyser<'a> {
    pub(crate) lanes: &'a [Lane<'a>],
    /// The time, in ticks of `clock_hz`. A probe may count another clock from the same start.
    pub(crate) now: u64,
    pub(crate) clock_hz: u32,
    /// The time across the screen. About 12 frames of the serial line read well in 900 pixels.
    pub(crate) span_microseconds: u32,
}

impl Analyser<'_> {
    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let longest = self.lanes.iter().map(|lane| lane.label.chars().count()).max();
        let (labels, plot) = area.split_left(longest.unwrap_or(0) as i32 * Font::Small.width(), 8);
        let span =
            (u64::from(self.span_microseconds) * u64::from(self.clock_hz) / 1_000_000).max(1);
        let quiet_from =
            self.lanes.iter().filter(|lane| lane.moves_window).map(|lane| self.end_of(lane)).max();
        let end = self.now.min(quiet_from.unwrap_or(0).saturating_add(span / 40)).max(span);
        let shares: i32 = self.lanes.iter().map(Lane::shares).sum();
        let share_height = (plot.height - SCALE_HEIGHT) / shares.max(1);
        let mut rest = plot;
        for lane in self.lanes {
            let place: Rect;
            (place, rest) = rest.split_top(share_height * lane.shares(), 0);
            let label = Rect { y: place.y, height: place.height, ..labels };
            canvas.text(label, Font::Small.ink(lane.colour), lane.label);
            let ratio = Ratio::new(lane.probe.clock_hz(), self.clock_hz);
            let (start, now) = (ratio.part_time(end - span), ratio.part_time(self.now.min(end)));
            let end = ratio.part_time(end);
            let trace = Trace { lane, start, end, now, area: place };
            canvas.live_on(place, theme::WELL, &trace, |canvas| trace.draw(canvas));
        }
        let division = self.span_microseconds / DIVISIONS as u32;
        let scale = rest.split_top(2, 0).1.row(0, SCALE_HEIGHT - 2);
        let style = Font::Small.ink(theme::FAINT).right();
        canvas.live(scale, division, |canvas| {
            let milliseconds = f64::from(division / 100) / 10.0;
            match division {
                ..1000 => canvas.text(scale, style, format_args!("{division} µs a division")),
                _ => canvas.text(scale, style, format_args!("{milliseconds} ms a division")),
            };
        });
    }

    /// When the last thing on `lane` is over, at the latest.
    fn end_of(&self, lane: &Lane<'_>) -> u64 {
        let Some(last) = lane.probe.edges().next_back() else { return 0 };
        let frame_ticks = lane.serial.map_or(0, |(baud, format)| {
            (f64::from(format.data_bits + 2) * f64::from(self.clock_hz) / baud) as u64
        });
        let ratio = Ratio::new(lane.probe.clock_hz(), self.clock_hz);
        ratio.machine_time(last.time).saturating_add(frame_ticks)
    }
}

/// One lane in its window. Times are in its probe's ticks.
struct Trace<'a> {
    lane: &'a Lane<'a>,
    start: u64,
    end: u64,
    now: u64,
    area: Rect,
}

impl Hash for Trace<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let lane = self.lane;
        (lane.colour, lane.shows_text, lane.probe.level()).hash(hasher);
        let earliest = self.start.saturating_sub(self.frame_ticks());
        // A flat line looks the same at any time, unless the tail of a frame lies on it.
        if lane.probe.edges().next_back().is_some_and(|last| last.time > earliest) {
            // Hashing the whole history is quicker than finding the part that the decoder needs.
            (self.start, self.end, self.now, lane.probe.history()).hash(hasher);
        }
        let serial = lane.serial.map(|(baud, f)| (baud.to_bits(), f.data_bits, f.parity as u8));
        serial.hash(hasher);
    }
}

impl Trace<'_> {
    #[inline]
    fn bit_ticks(&self) -> f64 {
        self.lane.serial.map_or(0.0, |(baud, _)| f64::from(self.lane.probe.clock_hz()) / baud)
    }

    /// The length of the longest frame.
    #[inline]
    fn frame_ticks(&self) -> u64 {
        (self.bit_ticks() * 11.0) as u64
    }

    /// The edges before the window that the decoder needs, to be in step within it.
    fn run_up_edges(&self) -> usize {
        let earlier = self.lane.probe.edges().rev().skip(self.lane.probe.edges_after(self.start));
        let all = earlier.len();
        decode::edges_to_sure_start(earlier, self.bit_ticks()).unwrap_or(all)
    }

    /// The edges since the window's start, and up to `earlier` more.
    fn edges(&self, earlier: usize) -> impl Iterator<Item = Edge> + Clone {
        self.lane.probe.latest_edges(self.lane.probe.edges_after(self.start) + earlier)
    }

    #[inline]
    fn x(&self, time: u64) -> i32 {
        let ticks = time.clamp(self.start, self.end) - self.start;
        self.area.x + (ticks * self.area.width as u64 / (self.end - self.start).max(1)) as i32
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        for division in 1..DIVISIONS {
            let x = self.area.x + self.area.width * division / DIVISIONS;
            canvas.fill(Rect { x, width: 1, ..self.area }, theme::PANEL);
        }
        let mut wave = self.area.inset(0, 3);
        if let Some((_, format)) = self.lane.serial {
            let bytes: Rect;
            (wave, bytes) = wave.split_top(wave.height - BYTE_HEIGHT - 1, 2);
            let bytes = Rect { height: BYTE_HEIGHT, ..bytes };
            let edges = self.edges(self.run_up_edges());
            decode::frames(edges, self.bit_ticks(), format, self.start, self.now)
                .filter(|frame| frame.end > self.start)
                .for_each(|frame| self.draw_byte(canvas, bytes, frame));
        }
        self.draw_wave(canvas, wave);
    }

    fn draw_wave(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let mut level = self.lane.probe.level_at(self.start);
        let mut left = area.x;
        // A line that does nothing recedes.
        let is_flat = self.lane.probe.edges_after(self.start) == 0;
        let colour = theme::mix(self.lane.colour, theme::WELL, u32::from(is_flat) * 50);
        for right in self.edges(0).map(|edge| self.x(edge.time)).chain([area.right()]) {
            let y: i32 = if level { area.y } else { area.bottom() - 1 };
            canvas.fill(Rect::new(left, y, right - left, 1), colour);
            if right != left {
                canvas.fill(Rect { x: right, width: 1, ..area }, colour);
            }
            (left, level) = (right, !level);
        }
    }

    fn draw_byte(&self, canvas: &mut Canvas<'_>, row: Rect, frame: decode::Frame) {
        let left = self.x(frame.start);
        let place = Rect { x: left, width: self.x(frame.end) - left - 1, ..row };
        let colour = if frame.is_damaged { theme::RED } else { self.lane.colour };
        let percent = if frame.is_damaged { 55 } else { 28 };
        canvas.rounded(place, theme::mix(theme::WELL, colour, percent));
        let byte = frame.byte;
        let label: Text<4> = match self.lane.shows_text && byte.is_ascii_graphic() {
            true if place.width >= 28 => Text::of(format_args!("{byte:02X} {}", char::from(byte))),
            true => Text::of(char::from(byte)),
            false => Text::of(format_args!("{byte:02X}")),
        };
        let font = Font::fitting(label.codes().len(), place.width, place.height);
        if label.codes().len() as i32 * font.width() <= place.width {
            canvas.codes(place, font.ink(theme::TEXT).centre(), label.codes());
        }
    }
}
