//! The ZX8302 with all that is wired to it. The bench and the machine share it.

use startbit_chips::blocks::FrameFormat;
use startbit_chips::state::LATEST_TIME;
use startbit_chips::zx8302::{self, STEP_KEEP0, STEP_KEEP1, STEP_KEEP2, STEP_KEEP3, Zx8302};
use startbit_chips::{Chip, NEVER, state_fields};

use super::ipc::{Command, Ipc};
use super::keyboard::Keyboard;
use super::tape::{Drive, Drives};
use super::{CLOCK_HZ, options};
use crate::clock::{ClockedChip, Ratio};
use crate::diagnostics::{Moment, Probe, TimeUnit};
use crate::media::firmware::Rom;
use crate::options::Options;
use crate::output::{Sound, Synth};
use crate::serial::{FarEnd, baud_of};

/// The QL's clock counts from 1961.
const SECONDS_BEFORE_1970: u64 = 283_996_800;
const SPEAKER_LEVEL: i16 = 7000;
/// One write strobe of the 8049.
const COMCTL_TICKS: u64 = 5;
/// Real firmware may interrupt at any time, so the 68008 runs no further ahead of it than this.
const FIRMWARE_TURN_TICKS: u64 = 480;

/// The lines that the analyser and a VCD file show.
pub(super) struct Probes {
    pub(super) txd: [Probe; 2],
    pub(super) rxd: [Probe; 2],
    pub(super) comdata: Probe,
    pub(super) comctl: Probe,
    pub(super) gap: Probe,
    pub(super) net: Probe,
    pub(super) speaker: Probe,
}

state_fields!(Probes { txd, rxd, comdata, comctl, gap, net, speaker });

impl Probes {
    fn new() -> Self {
        let probe = |name: &'static str, level: bool| Probe::new(name, CLOCK_HZ, level);
        Self {
            txd: [probe("ser1_txd", true), probe("ser2_txd", true)],
            rxd: [probe("ser1_rxd", true), probe("ser2_rxd", true)],
            comdata: probe("comdata", false),
            comctl: probe("comctl_n", true),
            gap: probe("gap", true),
            net: probe("net", false),
            speaker: probe("speaker", false),
        }
    }

    pub(super) fn each(&mut self, each: &mut dyn FnMut(&mut Probe)) {
        let Self { txd, rxd, comdata, comctl, gap, net, speaker } = self;
        txd.iter_mut().chain(rxd).chain([comdata, comctl, gap, net, speaker]).for_each(each);
    }
}

pub(super) struct Board {
    pub(super) chip: ClockedChip<Zx8302>,
    pub(super) ipc: Ipc,
    pub(super) keyboard: Keyboard,
    pub(super) drives: Drives,
    pub(super) far_ends: [FarEnd; 2],
    pub(super) probes: Probes,
    speaker: Synth,
    /// Whether another station is driving the network.
    is_network_driven: bool,
    /// The far ends' rate, unless they follow the QL's.
    host_baud: Option<u32>,
    /// The length of a bit that the far ends were last set for.
    followed: Option<u32>,
    /// The earliest of all the parts' deadlines.
    deadline: u64,
}

state_fields!(Board { chip, ipc, keyboard, drives, far_ends, probes, speaker, is_network_driven });

impl Board {
    pub(super) fn new(
        drives: Drives,
        ipc_rom: Option<Rom>,
        local_time_seconds: u64,
        unit: TimeUnit,
    ) -> Self {
        let chip = Zx8302::new(zx8302::Variant::Default);
        let mut board = Self {
            chip: ClockedChip::new(chip, "ZX8302", Ratio::SAME, unit),
            ipc: Ipc::new(ipc_rom),
            keyboard: Keyboard::default(),
            drives,
            far_ends: std::array::from_fn(|_| FarEnd::new(CLOCK_HZ, 0, FrameFormat::default())),
            probes: Probes::new(),
            speaker: Synth::default(),
            is_network_driven: false,
            host_baud: None,
            followed: None,
            deadline: 0,
        };
        board.set_clock(local_time_seconds.wrapping_add(SECONDS_BEFORE_1970) as u32);
        board
    }

    /// The only way to set the clock is to step each byte, from the top one down.
    fn set_clock(&mut self, seconds: u32) {
        let keep_bits = [STEP_KEEP3, STEP_KEEP2, STEP_KEEP1, STEP_KEEP0];
        for (steps, bit) in seconds.to_be_bytes().into_iter().zip(keep_bits) {
            (0..steps).for_each(|_| self.chip.write(0, zx8302::STEP, !bit));
        }
    }

    pub(super) fn apply_options(&mut self, options: &Options) {
        self.chip.set_variant(options.get(&options::ZX8302));
        self.keyboard.layout = options.get(&options::LAYOUT).unwrap_or(self.keyboard.rom_layout);
        self.host_baud = options.get(&options::HOST_BAUD);
        self.followed = None;
    }

    pub(super) fn reset(&mut self) {
        self.chip.set_reset_n(false);
        self.chip.set_reset_n(true);
        self.ipc.press_reset(self.now());
        // The levels are carried within the next frame, since no state holds a sound between frames.
        self.deadline = 0;
    }

    /// Whether the keys so far have reached the matrix, and a program has taken them from there.
    pub(super) fn are_keys_taken(&self) -> bool {
        let is_read = !self.ipc.may_have_strokes() || self.ipc.log().command == Command::ReadRow;
        self.keyboard.deadline() == NEVER && is_read
    }

    /// Rebuilds what a state leaves out.
    pub(super) fn restored(&mut self) {
        self.drives.drives.iter_mut().for_each(Drive::note_change);
        self.ipc.restored(self.chip.now());
        (self.deadline, self.followed) = (0, None);
    }

    #[inline]
    pub(super) fn now(&self) -> u64 {
        self.chip.now()
    }

    /// When something next happens by itself.
    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        if self.ipc.firmware().is_some() {
            self.deadline.min(self.now() + FIRMWARE_TURN_TICKS)
        } else {
            self.deadline
        }
    }

    #[inline]
    pub(super) fn interrupt_level(&self) -> u8 {
        self.ipc.interrupt_level() | u8::from(!self.chip.irq_n()) << 1
    }

    /// The clock, in seconds since 1961.
    pub(super) fn seconds(&self) -> u32 {
        let bytes = [zx8302::CLOCK3, zx8302::CLOCK2, zx8302::CLOCK1, zx8302::CLOCK0];
        u32::from_be_bytes(bytes.map(|address| self.chip.peek(address)))
    }

    /// The rate at which the ZX8302 sends, which is a little under the one that TCTRL names.
    pub(super) fn baud(&self) -> u32 {
        baud_of(CLOCK_HZ, self.chip.bit_ticks())
    }

    /// The frames that the ZX8302 sends.
    pub(super) fn serial_format(&self) -> FrameFormat {
        FrameFormat { stop_half_bits: self.chip.stop_half_bits(), ..FrameFormat::default() }
    }

    /// Takes what the host has changed between frames. The sound will stand for the `ticks` from
    /// `start` on.
    pub(super) fn begin_frame(&mut self, sound: &Sound, start: u64, ticks: u64) {
        let now = self.now();
        self.speaker.begin_frame(sound, start, ticks);
        self.ipc.set_matrix(now, self.keyboard.matrix());
        self.drives.check_cartridges(now, &mut self.chip);
        self.far_ends.iter_mut().for_each(|far_end| far_end.advance_to(now));
        self.carry_levels();
    }

    pub(super) fn end_frame(&mut self, sound: &mut Sound) {
        self.speaker.end_frame(sound);
    }

    /// Makes a far end send a byte, without waiting for the next frame.
    pub(super) fn send_from_far_end(&mut self, port: usize, byte: u8) {
        self.far_ends[port].port.to_machine.push(byte);
        self.far_ends[port].advance_to(self.chip.now());
        self.carry_levels();
    }

    /// Takes whether another station is driving the network.
    #[inline]
    pub(super) fn set_network(&mut self, is_driven_elsewhere: bool) {
        if std::mem::replace(&mut self.is_network_driven, is_driven_elsewhere)
            != is_driven_elsewhere
        {
            self.carry_levels();
        }
    }

    /// A bus write, at the time that the board has reached.
    pub(super) fn write(&mut self, at: Moment, address: u8, value: u8) {
        self.chip.write(at, address, value);
        self.carry_levels();
    }

    #[inline]
    pub(super) fn advance_to(&mut self, time: u64) {
        loop {
            if self.ipc.firmware().is_some() {
                self.run_firmware(time);
            }
            if self.deadline > time {
                return self.chip.advance_to(time);
            }
            self.run_due();
        }
    }

    /// Runs the 8049 up to `time`, or to the next deadline, before which its inputs hold still.
    fn run_firmware(&mut self, time: u64) {
        while let Some((at, pulses)) = self.ipc.run_firmware(time.min(self.deadline)) {
            let now = at.max(self.now());
            self.chip.advance_to(now);
            self.ipc.drive_pins(now, pulses, &mut self.chip);
            if pulses {
                self.note_pulse(now);
            }
            self.carry_levels();
        }
    }

    fn note_pulse(&mut self, now: u64) {
        self.probes.comctl.set(now, false);
        self.probes.comctl.set(now + COMCTL_TICKS, true);
    }

    fn run_due(&mut self) {
        let now = self.deadline.max(self.now());
        self.chip.advance_to(now);
        if self.drives.deadline() <= now {
            self.drives.run(now, &mut self.chip);
        }
        if self.keyboard.deadline() <= now {
            self.keyboard.step(now);
            self.ipc.set_matrix(now, self.keyboard.matrix());
        }
        if self.ipc.deadline() <= now && self.ipc.run(now, &mut self.chip) {
            self.note_pulse(now);
        }
        for far_end in &mut self.far_ends {
            if far_end.deadline() <= now {
                far_end.advance_to(now);
            }
        }
        self.carry_levels();
    }

    /// Carries each part's outputs to the others, and finds the next deadline.
    fn carry_levels(&mut self) {
        let now = self.now();
        self.drives.watch(now, &mut self.chip);
        self.probes.comdata.set(now, self.chip.comdata_out() && self.chip.comdata_in());
        let is_network_active = self.is_network_driven || self.chip.net_out();
        self.chip.set_net_in(is_network_active);
        self.probes.net.set(now, self.chip.net_in());
        self.probes.gap.set(now, !self.chip.tape_signal());
        self.probes.speaker.set(now, self.ipc.speaker());
        self.speaker.set_level(now, SPEAKER_LEVEL * i16::from(self.ipc.speaker()));
        self.carry_serial_levels(now);
        let deadlines = [
            self.chip.deadline(),
            self.ipc.deadline(),
            self.keyboard.deadline(),
            self.drives.deadline(),
            self.far_ends[0].deadline(),
            self.far_ends[1].deadline(),
        ];
        let earliest = deadlines.into_iter().fold(NEVER, u64::min);
        // A chip's time stops there, which only a forged state can reach.
        self.deadline = if earliest > LATEST_TIME { NEVER } else { earliest };
    }

    fn carry_serial_levels(&mut self, now: u64) {
        let ticks_per_bit = self.chip.bit_ticks();
        // The rate takes a division, so it is worked out only when it may have changed.
        if self.followed != Some(ticks_per_bit) {
            self.followed = Some(ticks_per_bit);
            self.follow_rate(now);
        }
        self.carry_port_levels(now, 0, self.chip.ser1_txd());
        self.carry_port_levels(now, 1, self.chip.ser2_txd());
        self.ipc.watch(now, &self.chip, [self.far_ends[0].line(), self.far_ends[1].line()]);
        self.chip.set_dtr1(!self.far_ends[0].is_ready());
        self.chip.set_cts2(!self.far_ends[1].is_ready());
    }

    #[inline(always)]
    fn carry_port_levels(&mut self, now: u64, port: usize, txd: bool) {
        let far_end = &mut self.far_ends[port];
        far_end.set_line(now, txd);
        far_end.set_may_send(now, self.ipc.is_ready(port));
        self.probes.txd[port].set(now, txd);
        self.probes.rxd[port].set(now, far_end.line());
    }

    #[cold]
    fn follow_rate(&mut self, now: u64) {
        let (baud, format) = (self.host_baud.unwrap_or_else(|| self.baud()), self.serial_format());
        let stale =
            self.far_ends.iter_mut().filter(|it| (it.baud(), it.format()) != (baud, format));
        stale.for_each(|far_end| far_end.set_format(now, baud, format));
    }
}
