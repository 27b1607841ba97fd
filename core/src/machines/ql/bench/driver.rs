//! What stands in for the processor and its ROM. It knows the QL only by the ZX8302's registers.

use startbit_chips::state::LATEST_TIME;
use startbit_chips::state_fields;
use startbit_chips::zx8302::*;
use startbit_files::ql::charset;

use super::reader::Reader;
use crate::machines::ql::CLOCK_HZ;
use crate::machines::ql::board::Board;
use crate::machines::ql::ipc::{CTRL, Command, SHIFT, status};
use crate::machines::ql::keyboard::code;
use crate::queue::Queue;
use crate::serial::terminal::Terminal;

/// MCTRL at rest: the select clock high, and the heads reading.
const READING: u8 = MCTRL_CLOCK;
const CLEAR_INTERRUPTS: u8 =
    MASK_CLR_GAP | MASK_CLR_LINK | MASK_CLR_TX | MASK_CLR_FRM | MASK_CLR_EXT;

/// The IPC is given this long to take a bit.
const LINK_PATIENCE_TICKS: u64 = CLOCK_HZ as u64 / 500;
/// Half a cycle of the select clock.
const SELECT_TICKS: u64 = 190;
const NET_BIT_TICKS: u64 = 83;
const SCOUT_BIT_TICKS: u64 = 402;
/// The header of an empty last block from station 1 to all, with its checksum.
const NET_HEADER: [u8; 8] = [0, 1, 0, 0, 1, 0, 0, 2];
const GREETING: &[u8] = b"Hello from the QL\r\n";
/// As command A takes them: a plain note, a sweep, a siren and a rumble.
const SOUNDS: [u64; 4] =
    [0x1111_0000_A00F_0000, 0x0550_0001_0040_1000, 0x0A28_8000_0060_1F00, 0x60C0_0004_0040_20DD];

/// The IPC did not answer.
struct Silence;

pub(super) struct Driver {
    pub(super) reader: Reader,
    pub(super) terminal: Terminal<29, 6>,
    is_ipc_set_up: bool,
    /// Modifiers and codes that have yet to be acted on.
    keys: Queue<[u8; 2], 8>,
    to_send: Queue<u8, 32>,
    /// When the last byte sent will have left the serialiser.
    sent_time: u64,
    mode: u8,
    baud_code: u8,
    is_drive_on: bool,
    is_in_gap: bool,
    next_sound: usize,
}

state_fields!(Driver {
    reader, terminal, is_ipc_set_up, keys, to_send, sent_time <= LATEST_TIME, mode,
    baud_code <= TctrlBaud::ALL.len() - 1, is_drive_on, is_in_gap, next_sound <= SOUNDS.len() - 1
});

impl Driver {
    /// A driver that starts by showing each thing once.
    pub(super) fn new() -> Self {
        let mut driver = Self {
            reader: Reader::new(),
            terminal: Terminal::default(),
            is_ipc_set_up: false,
            keys: Queue::default(),
            to_send: Queue::default(),
            sent_time: 0,
            mode: TCTRL_MODE_SER1,
            baud_code: 0,
            is_drive_on: false,
            is_in_gap: true,
            next_sound: 0,
        };
        [code::F3, code::F4, code::F1, code::F2].into_iter().for_each(|key| driver.order(key));
        driver
    }

    /// Does what this key would.
    pub(super) fn order(&mut self, key: u8) {
        self.keys.push([0, key]);
    }

    pub(super) fn is_ready_for_key(&self) -> bool {
        self.keys.is_empty() && self.to_send.len() < 8
    }

    /// Runs the frame that ends at `end`.
    pub(super) fn run_until(&mut self, end: u64, board: &mut Board) {
        let mut run = Run { driver: self, board, end: end.min(LATEST_TIME) };
        run.write(MASK, CLEAR_INTERRUPTS);
        if run.talk_to_ipc().is_err() {
            // After a reset the IPC waits for COMDATA to rise.
            run.write(LINK, LINK_START);
            run.driver.is_ipc_set_up = false;
        }
        run.wait(end);
    }
}

/// The driver at work in one frame.
struct Run<'a> {
    driver: &'a mut Driver,
    board: &'a mut Board,
    end: u64,
}

impl Run<'_> {
    fn write(&mut self, address: u8, value: u8) {
        self.board.write(self.board.now().into(), address, value);
    }

    #[inline]
    fn read_register(&mut self, address: u8) -> u8 {
        let now = self.board.now();
        self.board.chip.read(now, address)
    }

    fn set_mode(&mut self, mode: u8) {
        self.driver.mode = mode;
        self.write(TCTRL, mode | self.driver.baud_code << TCTRL_BAUD_LOW_BIT);
    }

    fn wait(&mut self, ticks: u64) {
        self.wait_until(ticks, |_| false);
    }

    /// Serves the tape and SER1 until STATUS satisfies `is_done`, and then returns it.
    fn wait_until(&mut self, most_ticks: u64, is_done: impl Fn(u8) -> bool) -> Option<u8> {
        let end = self.end.min(self.board.now() + most_ticks);
        loop {
            let status = self.read_register(STATUS);
            self.serve_tape(status);
            self.serve_ser1(status);
            if is_done(status) || self.board.now() >= end {
                return is_done(status).then_some(status);
            }
            self.board.advance_to(self.board.deadline().min(end));
            // The bench's cable leads from SER1 to SER2.
            if let Some(frame) = self.board.far_ends[0].take_received() {
                self.board.send_from_far_end(1, frame.byte);
            }
        }
    }

    #[inline]
    fn serve_tape(&mut self, status: u8) {
        let was_in_gap = std::mem::replace(&mut self.driver.is_in_gap, status & STATUS_GAP != 0);
        let must_rearm = match self.driver.reader.next_track() {
            _ if was_in_gap && status & STATUS_GAP == 0 => {
                self.driver.reader.end_gap();
                true
            }
            Some(track) if status & STATUS_RX_READY != 0 => {
                let byte = self.read_register([TRACK1, TRACK2][usize::from(track)]);
                self.driver.reader.take(byte)
            }
            _ => false,
        };
        if must_rearm {
            self.write(MCTRL, READING);
            self.write(MCTRL, READING);
        }
    }

    #[inline]
    fn is_ser1_idle(&self) -> bool {
        self.driver.to_send.is_empty() && self.board.now() >= self.driver.sent_time
    }

    #[inline]
    fn serve_ser1(&mut self, status: u8) {
        if self.driver.mode == TCTRL_MODE_SER1 && self.driver.is_drive_on && self.is_ser1_idle() {
            self.set_mode(TCTRL_MODE_MICRODRIVE);
        } else if status & (STATUS_TX_FULL | STATUS_DTR1) == 0
            && let Some(byte) = self.driver.to_send.pop()
        {
            self.set_mode(TCTRL_MODE_SER1);
            self.write(TDATA, byte);
            // The frame before it and its own, with room for their latency.
            self.driver.sent_time = self.board.now() + 24 * u64::from(self.board.chip.bit_ticks());
        }
    }

    /// Sends the low `count` of `bits`, the highest first, and returns what came back.
    fn exchange(&mut self, bits: u64, count: u32) -> Result<u8, Silence> {
        (0..count).rev().try_fold(0, |reply: u8, place| {
            self.write(LINK, LINK_STOP | (((bits >> place) as u8 & 1) * LINK_DATA));
            let status = self.wait_until(LINK_PATIENCE_TICKS, |s| s & STATUS_BUSY == 0);
            Ok(reply << 1 | u8::from(status.ok_or(Silence)? & STATUS_REPLY != 0))
        })
    }

    fn command(&mut self, command: Command, parameters: u64) -> Result<(), Silence> {
        self.exchange(command as u64, 4)?;
        self.exchange(parameters, command.parameter_bits()).map(drop)
    }

    fn read(&mut self, bits: u32) -> Result<u8, Silence> {
        self.exchange(u64::MAX, bits)
    }

    fn talk_to_ipc(&mut self) -> Result<(), Silence> {
        if !std::mem::replace(&mut self.driver.is_ipc_set_up, true) {
            self.command(Command::Test, 0xA5)?;
            self.read(8)?;
            self.command(Command::OpenSer1, 0)?;
            self.command(Command::OpenSer2, 0)?;
        }
        self.command(Command::Status, 0)?;
        let news = self.read(8)?;
        if news & status::KEY != 0 {
            self.command(Command::ReadKeys, 0)?;
            for _ in 0..self.read(4)? & 7 {
                let stroke = [self.read(4)?, self.read(8)?];
                self.driver.keys.push(stroke);
            }
        }
        for (bit, command) in status::SERIAL.into_iter().zip([Command::ReadSer1, Command::ReadSer2])
        {
            if news & bit != 0 {
                self.receive(command)?;
            }
        }
        self.act_on_keys()
    }

    fn receive(&mut self, command: Command) -> Result<(), Silence> {
        self.command(command, 0)?;
        let count = self.read(8)?;
        for _ in 0..count & 0x3F {
            match (self.read(8)?, count >> 6) {
                (byte, 0) => self.driver.terminal.put(byte),
                (byte, _) => self.driver.terminal.put_damaged(byte),
            }
        }
        Ok(())
    }

    /// A function key's work takes a while, so there is at most one in a frame.
    fn act_on_keys(&mut self) -> Result<(), Silence> {
        while let Some([modifiers, key]) = self.driver.keys.front() {
            if matches!(key, code::F3 | code::F4) && !self.is_ser1_idle() {
                break;
            }
            self.driver.keys.pop();
            match key {
                code::F1 => self.beep()?,
                code::F2 => self.switch_drive(),
                code::F3 => self.next_baud_rate()?,
                code::F4 => self.send_packet(),
                // The third byte: 256 seconds, unless the carry fault gets in the way.
                code::F5 => self.write(STEP, !STEP_KEEP1),
                _ => {
                    self.type_key(modifiers, key);
                    continue;
                }
            }
            break;
        }
        Ok(())
    }

    fn type_key(&mut self, modifiers: u8, key: u8) {
        let character = self.board.keyboard.layout.character(key, modifiers & SHIFT);
        let byte = character.and_then(charset::code);
        self.driver.to_send.push_some(match key {
            code::ENTER => b"\r\n",
            code::TAB => b"\t",
            code::LEFT if modifiers == CTRL => b"\x08 \x08",
            _ => byte.as_slice(),
        });
    }

    fn beep(&mut self) -> Result<(), Silence> {
        let sound = SOUNDS[self.driver.next_sound];
        self.driver.next_sound = (self.driver.next_sound + 1) % SOUNDS.len();
        self.command(Command::StartSound, sound)
    }

    /// One 1 selects the first drive, and eight 0s clear the longest chain.
    fn switch_drive(&mut self) {
        self.driver.is_drive_on = !self.driver.is_drive_on;
        let bits: &[u8] = if self.driver.is_drive_on { &[MCTRL_SELECT] } else { &[0; 8] };
        for value in bits.iter().flat_map(|&bit| [READING | bit, bit]).chain([READING]) {
            self.write(MCTRL, value);
            self.board.advance_to(self.end.min(self.board.now() + SELECT_TICKS));
        }
    }

    fn next_baud_rate(&mut self) -> Result<(), Silence> {
        self.driver.baud_code = (self.driver.baud_code + 1) % TctrlBaud::ALL.len() as u8;
        self.set_mode(TCTRL_MODE_SER1);
        self.command(Command::SetBaud, self.driver.baud_code.into())?;
        self.driver.to_send.push_some(GREETING);
        Ok(())
    }

    /// A scout, which is the inverse of the station's number, and then a header.
    fn send_packet(&mut self) {
        let scout =
            (0..10).rev().map(|place| (u16::from(!NET_HEADER[1]) << 2 >> place, SCOUT_BIT_TICKS));
        // Two leading 1s, a start bit, the data from its lowest bit, and two stop bits.
        let frames = NET_HEADER.into_iter().map(|byte| 0x1803 | u16::from(byte) << 3);
        let header =
            frames.flat_map(|frame| (0..13).map(move |place| (frame >> place, NET_BIT_TICKS)));
        for (bits, ticks) in scout.chain(header) {
            self.set_mode(TCTRL_MODE_NETWORK | ((bits as u8 & 1) * TCTRL_DIRECT));
            self.wait(ticks);
        }
        self.set_mode(TCTRL_MODE_SER1);
    }
}
