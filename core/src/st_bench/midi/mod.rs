//! MIDI: messages, songs from files, and a synthesiser for the far end of the line.

mod interface;
mod message;
mod song;
mod synthesiser;
mod voice;

pub(super) use interface::Interface;
pub(super) use message::{Message, Parser};
pub(super) use song::{Player, Song};
pub(super) use synthesiser::{CHANNELS, Synthesiser};
