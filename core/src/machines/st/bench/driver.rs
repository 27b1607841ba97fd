//! The computer's side: an interrupt-driven driver that touches only the two ACIAs' registers.

use startbit_chips::mc6850::*;
use startbit_chips::state::LATEST_TIME;
use startbit_chips::{NEVER, state_enum, state_fields};

use super::content::Content;
use super::midi::Interface;
use crate::clock::ClockedChip;
use crate::machines::st::keyboard::{Link, Monitor};
use crate::output::Lines;
use crate::queue::Queue;
use crate::serial::midi::{Parser, Player};
use crate::ui::Tone;

const KEYBOARD_FORMAT: u8 = CR_WORD_DATA8N1 | CR_DIVIDE_BY64;
const MIDI_FORMAT: u8 = CR_WORD_DATA8N1 | CR_DIVIDE_BY16;

/// From the fall of the interrupt line to the handler's first access.
const LATENCY_MICROSECONDS: u64 = 40;

/// When the keyboard's ACIA is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Reader {
    #[default]
    OnInterrupt,
    OnceAFrame,
    Stalled,
}

state_enum!(Reader { OnInterrupt, OnceAFrame, Stalled });

#[derive(Clone, Copy, Debug)]
enum Acia {
    Keyboard,
    Midi,
}

/// What the driver works on during a call.
pub(super) struct Bus<'a> {
    pub(super) link: &'a mut Link,
    pub(super) midi: &'a mut Interface,
    pub(super) content: &'a Content,
    pub(super) debug: &'a mut Lines,
}

impl Bus<'_> {
    /// Both ACIAs pull one line low.
    #[inline]
    pub(super) fn interrupt_line(&self) -> bool {
        self.link.acia().irq_n() && self.midi.port.acia.irq_n()
    }

    fn chip(&mut self, acia: Acia) -> &mut ClockedChip<Mc6850> {
        match acia {
            Acia::Keyboard => self.link.clocked_acia(),
            Acia::Midi => &mut self.midi.port.acia,
        }
    }

    fn read(&mut self, acia: Acia, address: u8) -> u8 {
        let now = self.link.now();
        self.chip(acia).read(now, address)
    }

    fn write(&mut self, acia: Acia, address: u8, value: u8) {
        let now = self.link.now();
        self.chip(acia).write(now, address, value);
    }

    /// The byte that `status` announces, or why there is no good one.
    fn receive(&mut self, acia: Acia, status: u8) -> Option<Result<u8, &'static str>> {
        let byte = (status & (SR_RDRF | SR_OVRN) != 0).then(|| self.read(acia, RDR))?;
        Some(match status {
            _ if status & SR_OVRN != 0 => Err("overrun: bytes were lost"),
            _ if status & SR_FE != 0 => Err("framing error: no stop bit"),
            _ => Ok(byte),
        })
    }
}

/// Times are in microseconds.
#[derive(Clone, Debug, Default)]
pub(super) struct Driver {
    pub(super) monitor: Monitor,
    pub(super) reader: Reader,
    pub(super) player: Player,
    pub(super) is_thru: bool,
    /// What each control register was last given.
    controls: [u8; 2],
    handler_time: Option<u64>,
    commands: Queue<u8, 64>,
    uploaded_bytes: usize,
    thru: Queue<u8, 256>,
    parser: Parser,
}

state_fields!(Driver {
    monitor,
    reader,
    player,
    controls,
    handler_time,
    commands,
    uploaded_bytes,
    thru,
    parser
});

impl Driver {
    /// Sets both ACIAs up, as the computer does when it starts.
    pub(super) fn start(&mut self, bus: &mut Bus<'_>) {
        for acia in [Acia::Keyboard, Acia::Midi] {
            bus.write(acia, CR, CR_DIVIDE_MASTER_RESET);
        }
        self.controls = [CR_DIVIDE_MASTER_RESET; 2];
        self.thru.clear();
        self.keyboard_was_reset();
        self.run(bus);
    }

    /// Forgets what the keyboard was to be sent. A program is uploaded anew once it answers.
    pub(super) fn keyboard_was_reset(&mut self) {
        self.monitor.keyboard_was_reset();
        self.commands.clear();
        self.uploaded_bytes = 0;
    }

    /// Queues a whole command, or nothing if it does not fit.
    pub(super) fn send(&mut self, command: &[u8]) {
        if self.commands.room() >= command.len() {
            self.commands.push_some(command);
        }
    }

    /// When it next has work that no interrupt will announce.
    #[inline]
    pub(super) fn deadline(&self, content: &Content) -> u64 {
        let is_sending = self.controls[Acia::Midi as usize] & CR_TC_TX_IRQ != 0;
        let song = if is_sending { NEVER } else { self.player.deadline(&content.song) };
        song.min(self.handler_time.unwrap_or(NEVER))
    }

    /// Does what is due now.
    pub(super) fn run(&mut self, bus: &mut Bus<'_>) {
        let now = bus.link.now();
        if self.handler_time.take_if(|time| *time <= now).is_some() {
            self.serve_midi(bus);
            self.serve_keyboard(bus);
        }
        let listens = self.reader == Reader::OnInterrupt;
        let has_command = self.next_upload_byte(bus.content).is_some() || !self.commands.is_empty();
        let has_midi = !self.thru.is_empty() || self.player.deadline(&bus.content.song) <= now;
        self.control(bus, Acia::Keyboard, KEYBOARD_FORMAT, listens, has_command);
        self.control(bus, Acia::Midi, MIDI_FORMAT, true, has_midi);
        if !bus.interrupt_line() {
            self.handler_time.get_or_insert(now.min(LATEST_TIME) + LATENCY_MICROSECONDS);
        }
    }

    #[inline]
    fn control(&mut self, bus: &mut Bus<'_>, acia: Acia, format: u8, listens: bool, talks: bool) {
        let control = format | (u8::from(listens) * CR_RIE) | (u8::from(talks) * CR_TC_TX_IRQ);
        if std::mem::replace(&mut self.controls[acia as usize], control) != control {
            bus.write(acia, CR, control);
        }
    }

    fn serve_midi(&mut self, bus: &mut Bus<'_>) {
        let status = bus.read(Acia::Midi, SR);
        if status & SR_IRQ == 0 {
            return;
        }
        let now = bus.link.now();
        match bus.receive(Acia::Midi, status) {
            Some(Ok(byte)) => {
                if self.is_thru && self.player.deadline(&bus.content.song) == NEVER {
                    self.thru.push(byte);
                }
                if let Some(message) = self.parser.take(byte) {
                    bus.midi.note(Tone::Received, message);
                }
            }
            Some(Err(cause)) => bus.midi.log.push(Tone::Fault, cause),
            None => {}
        }
        if status & SR_TDRE != 0
            && let Some(byte) = self.thru.pop().or_else(|| self.player.take(&bus.content.song, now))
        {
            bus.write(Acia::Midi, TDR, byte);
        }
    }

    fn serve_keyboard(&mut self, bus: &mut Bus<'_>) {
        let status = bus.read(Acia::Keyboard, SR);
        if status & SR_IRQ == 0 {
            return;
        }
        if self.reader == Reader::OnInterrupt {
            self.take_from_keyboard(bus, status);
        }
        if status & SR_TDRE == 0 {
            return;
        }
        let uploaded = self.next_upload_byte(bus.content);
        if let Some(byte) = uploaded.or_else(|| self.commands.pop()) {
            bus.write(Acia::Keyboard, TDR, byte);
            self.monitor.sent(byte);
            self.uploaded_bytes += usize::from(uploaded.is_some());
        }
        if let (Some(_), None, Some(name)) =
            (uploaded, self.next_upload_byte(bus.content), &bus.content.program_name)
        {
            self.monitor.log.push(Tone::Note, format_args!("{name} is uploaded"));
        }
    }

    #[inline]
    fn next_upload_byte(&self, content: &Content) -> Option<u8> {
        let may_go = self.uploaded_bytes > 0 || !self.monitor.awaits_reset;
        content.upload.get(self.uploaded_bytes).copied().filter(|_| may_go)
    }

    /// Reads the keyboard's ACIA once, without waiting for an interrupt.
    pub(super) fn poll_keyboard(&mut self, bus: &mut Bus<'_>) {
        let status = bus.read(Acia::Keyboard, SR);
        self.take_from_keyboard(bus, status);
    }

    fn take_from_keyboard(&mut self, bus: &mut Bus<'_>, status: u8) {
        match bus.receive(Acia::Keyboard, status) {
            Some(Ok(byte)) => self.monitor.received(byte, bus.debug),
            Some(Err(cause)) => self.monitor.lost(cause, bus.debug),
            None => {}
        }
    }
}
