//! A Standard MIDI File as the bytes to send, and when.

use midly::{EventIter, Format, MetaMessage, Timing, TrackEventKind, TrackIter};
use startbit_chips::state::LATEST_TIME;
use startbit_chips::{NEVER, state_fields};

use super::message::{CONTROL, EXCLUSIVE, NOTE_OFF, NOTE_ON};

/// The most events in a file. A long orchestral piece has about a tenth as many.
const MOST_EVENTS: usize = 1_000_000;
/// The most bytes that a song sends: over 20 minutes of a line that never rests.
const MOST_BYTES: usize = 4 << 20;
const LONGEST_HOURS: u64 = 24;
const DEFAULT_BEAT_MICROSECONDS: u64 = 500_000;

/// The bytes of a song, all tracks merged. Every message has its own status byte.
#[derive(Debug, Default)]
pub(crate) struct Song {
    bytes: Vec<u8>,
    /// For each moment at which something is sent: its first byte's index, and its microseconds.
    cues: Vec<(usize, u64)>,
    /// Whether the file ends too soon, or a track breaks off.
    pub(crate) is_damaged: bool,
}

impl Song {
    /// Returns the cause of a refusal, without the file's name.
    pub(crate) fn parse(file: &[u8]) -> Result<Self, String> {
        // midly negates the frame rate, which overflows for this one byte.
        if file
            .windows(13)
            .find(|header| header.starts_with(b"MThd"))
            .is_some_and(|header| header[12] == 0x80)
        {
            return Err("its header gives an impossible frame rate".to_owned());
        }
        let (header, tracks) =
            midly::parse(file).map_err(|error| format!("it is not a MIDI file ({error})"))?;
        let (events, is_damaged) = merge(tracks, header.format)?;
        let mut song = Self { is_damaged, ..Self::default() };
        // A tick lasts `tick_parts / parts_per_microsecond`.
        let (mut tick_parts, parts_per_microsecond) = match header.timing {
            Timing::Metrical(ticks) => (DEFAULT_BEAT_MICROSECONDS, u64::from(ticks.as_int())),
            Timing::Timecode(rate, ticks) => {
                (100_000_000, (rate.as_f32() * 100.0).round() as u64 * u64::from(ticks))
            }
        };
        if parts_per_microsecond == 0 {
            return Err("its header gives no ticks to a beat".to_owned());
        }
        let (mut last_tick, mut parts): (u64, u64) = (0, 0);
        for (tick, kind) in events {
            parts = parts.saturating_add((tick - last_tick).saturating_mul(tick_parts));
            last_tick = tick;
            let time = parts / parts_per_microsecond;
            match kind {
                TrackEventKind::Meta(MetaMessage::Tempo(beat)) => {
                    if let Timing::Metrical(_) = header.timing {
                        tick_parts = u64::from(beat.as_int());
                    }
                }
                TrackEventKind::Meta(_) => {}
                TrackEventKind::SysEx(data) => song.at(time).extend([EXCLUSIVE].iter().chain(data)),
                TrackEventKind::Escape(data) => song.at(time).extend(data),
                TrackEventKind::Midi { channel, message } => {
                    // Writing to a vector cannot fail.
                    let _ = midly::live::LiveEvent::Midi { channel, message }.write(song.at(time));
                }
            }
        }
        match song.bytes.len() {
            0 if is_damaged => Err("it is cut short or damaged before its first note".to_owned()),
            0 => Err("it holds nothing to play".to_owned()),
            length if length > MOST_BYTES => {
                Err(format!("it sends {length} bytes, and the limit is {MOST_BYTES}"))
            }
            _ if song.length_microseconds() > LONGEST_HOURS * 3_600_000_000 => {
                Err(format!("it lasts longer than the limit of {LONGEST_HOURS} hours"))
            }
            _ => Ok(song),
        }
    }

    /// A scale and a chord, for when there is no file.
    pub(crate) fn scale() -> Self {
        const STEP_MICROSECONDS: u64 = 200_000;
        let mut song = Self::default();
        let steps: [&[u8]; 8] =
            [&[60], &[62], &[64], &[65], &[67], &[69], &[71], &[48, 64, 67, 72]];
        for (step, notes) in (0..).zip(steps) {
            for (status, length) in [(NOTE_ON, 0), (NOTE_OFF, notes.len() as u64)] {
                let bytes = song.at((step + length) * STEP_MICROSECONDS);
                bytes.extend(notes.iter().flat_map(|&note| [status, note, 100]));
            }
        }
        song
    }

    /// The bytes, for adding those that are due at `time`.
    fn at(&mut self, time: u64) -> &mut Vec<u8> {
        if self.cues.last().is_none_or(|&(_, last)| last != time) {
            self.cues.push((self.bytes.len(), time));
        }
        &mut self.bytes
    }

    pub(crate) fn length_microseconds(&self) -> u64 {
        self.cues.last().map_or(0, |&(_, time)| time)
    }
}

/// Every track's events with their ticks, in order, and whether anything was missing.
fn merge(
    tracks: TrackIter<'_>,
    format: Format,
) -> Result<(Vec<(u64, TrackEventKind<'_>)>, bool), String> {
    let promised_tracks = tracks.size_hint().0;
    let mut whole_tracks: usize = 0;
    let mut events: Vec<(u64, TrackEventKind<'_>)> = Vec::new();
    let mut tick: u64 = 0;
    for track in tracks.flatten() {
        if format != Format::Sequential {
            tick = 0;
        }
        for event in EventIter::flatten(track) {
            if events.len() == MOST_EVENTS {
                return Err(format!("it has more than the limit of {MOST_EVENTS} events"));
            }
            tick += u64::from(event.delta.as_int());
            events.push((tick, event.kind));
            if event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack) {
                whole_tracks += 1;
                break;
            }
        }
    }
    events.sort_by_key(|&(tick, _)| tick);
    Ok((events, whole_tracks < promised_tracks))
}

/// A place in a song.
#[derive(Clone, Debug, Default)]
pub(crate) struct Player {
    /// When the song began, if it is playing.
    started: Option<u64>,
    next_byte: usize,
    /// How much is still to be sent of the messages that silence every channel.
    silence_left: usize,
}

/// Lifts the pedal and ends all notes. The channel goes into the status bytes.
const SILENCE: [u8; 6] = [CONTROL, 64, 0, CONTROL, 123, 0];
const SILENCE_BYTES: usize = SILENCE.len() * super::CHANNELS;

state_fields!(Player { started, next_byte, silence_left <= SILENCE_BYTES });

impl Player {
    /// Plays from the start.
    pub(crate) fn play(&mut self, now: u64) {
        self.stop();
        (self.started, self.next_byte) = (Some(now), 0);
    }

    pub(crate) fn stop(&mut self) {
        if self.started.take().is_some() {
            self.silence_left = SILENCE_BYTES;
        }
    }

    /// How far it has played, in microseconds, if it is playing.
    pub(crate) fn position(&self, now: u64) -> Option<u64> {
        self.started.map(|started| now.saturating_sub(started))
    }

    /// When the next byte is due, or [`NEVER`].
    #[inline]
    pub(crate) fn deadline(&self, song: &Song) -> u64 {
        match self.started {
            _ if self.silence_left > 0 => 0,
            Some(started) if self.next_byte < song.bytes.len() => {
                let cue = song.cues.partition_point(|&(first, _)| first <= self.next_byte);
                started.min(LATEST_TIME) + song.cues[cue - 1].1
            }
            _ => NEVER,
        }
    }

    /// Takes the next byte, if it is due.
    pub(crate) fn take(&mut self, song: &Song, now: u64) -> Option<u8> {
        if self.deadline(song) > now {
            return None;
        }
        if self.silence_left > 0 {
            let sent = SILENCE_BYTES - self.silence_left;
            self.silence_left -= 1;
            let byte = SILENCE[sent % SILENCE.len()];
            return Some(if byte == CONTROL { byte | (sent / SILENCE.len()) as u8 } else { byte });
        }
        self.next_byte += 1;
        if self.next_byte == song.bytes.len() {
            // A damaged song may lack the ends of its last notes.
            (self.started, self.silence_left) =
                (None, usize::from(song.is_damaged) * SILENCE_BYTES);
        }
        Some(song.bytes[self.next_byte - 1])
    }
}
