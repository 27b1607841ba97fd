//! What every generated chip can do.

use crate::Hazard;
use crate::info::{ChipInfo, ParamError};
use crate::state::{self, SnapshotError, State};

/// The deadline of something that has nothing to do.
pub const NEVER: u64 = u64::MAX;

/// A chip's bus, pins and clock. Time is counted in ticks of the chip's own clock.
pub trait Chip: State {
    /// The names, bits and documentation from the chip's description.
    fn info(&self) -> &'static ChipInfo;

    /// A bus read, with its side effects.
    fn read(&mut self, address: u8) -> u8;

    /// A bus write.
    fn write(&mut self, address: u8, value: u8);

    /// What [`read`](Self::read) would return, without its side effects.
    fn peek(&self, address: u8) -> u8;

    /// What the register at this index of [`ChipInfo::registers`] holds, even if it is write-only.
    fn register(&self, index: usize) -> u8;

    /// The level of the pin at this index of [`ChipInfo::pins`].
    fn pin(&self, index: usize) -> u32;

    /// Drives the pin at this index of [`ChipInfo::pins`]. An output ignores it.
    fn set_pin(&mut self, index: usize, level: u32);

    /// Ticks since power-on.
    fn now(&self) -> u64;

    /// The time at which the chip next acts by itself, or [`NEVER`]. No output changes before it.
    fn deadline(&self) -> u64;

    /// Runs up to `time`, including what happens at `time`. A time in the past does nothing.
    fn advance_to(&mut self, time: u64);

    /// The oldest hazard not yet taken. The chip keeps the first few.
    fn take_hazard(&mut self) -> Option<Hazard>;

    /// Whether [`take_hazard`](Self::take_hazard) is worth calling. It costs one comparison.
    fn has_hazard(&self) -> bool {
        true
    }

    /// The index in [`ChipInfo::registers`] of the register that a read of `address` would reach
    /// at this moment.
    fn register_read_at(&self, address: u8) -> Option<usize> {
        let ChipInfo { registers, address_mask, .. } = self.info();
        registers.iter().position(|it| it.readable && it.offset == address & address_mask)
    }

    /// The index in [`ChipInfo::registers`] of the register that a write to `address` would reach
    /// at this moment.
    fn register_written_at(&self, address: u8) -> Option<usize> {
        let ChipInfo { registers, address_mask, .. } = self.info();
        registers.iter().position(|it| it.writable && it.offset == address & address_mask)
    }

    /// Whether a read of the address changes nothing, and gives the same until the next event,
    /// write or change of a pin.
    fn is_steady_at(&self, _address: u8) -> bool {
        false
    }

    /// Takes the parameters of the variant at this index of [`ChipInfo::variants`], and keeps the
    /// state. Returns whether there is such a variant.
    fn select_variant(&mut self, _index: usize) -> bool {
        false
    }

    /// Like [`select_variant`](Self::select_variant), for a name in any letter case.
    fn select_variant_named(&mut self, name: &str) -> bool {
        self.info().variant_index(name).is_some_and(|index| self.select_variant(index))
    }

    /// The value of the parameter at this index of [`ChipInfo::params`].
    fn param(&self, _index: usize) -> Option<u32> {
        None
    }

    /// Like [`param`](Self::param), for a name in any letter case.
    fn param_named(&self, name: &str) -> Option<u32> {
        self.param(self.info().param_index(name)?)
    }

    /// Changes the parameter at this index of [`ChipInfo::params`], and keeps the state.
    ///
    /// # Errors
    /// Refuses an unknown parameter, and a value outside its range.
    fn set_param(&mut self, _index: usize, _value: u32) -> Result<(), ParamError> {
        Err(ParamError::Unknown)
    }

    /// Like [`set_param`](Self::set_param), for a name in any letter case.
    ///
    /// # Errors
    /// Refuses an unknown parameter, and a value outside its range.
    fn set_param_named(&mut self, name: &str, value: u32) -> Result<(), ParamError> {
        self.set_param(self.info().param_index(name).ok_or(ParamError::Unknown)?, value)
    }

    /// The number of bytes that [`save_state`](Self::save_state) writes, which never changes.
    fn state_size(&mut self) -> usize {
        state::saved_size(self)
    }

    /// Saves everything but the parameters and the waiting hazards. Returns the bytes written.
    ///
    /// # Errors
    /// Fails when the buffer is too small.
    fn save_state(&mut self, buffer: &mut [u8]) -> Result<usize, SnapshotError> {
        state::save(self, self.info().name, buffer)
    }

    /// Restores what [`save_state`](Self::save_state) wrote, as [`state::restore`] does.
    ///
    /// # Errors
    /// Refuses a damaged state or another chip's, and then changes nothing.
    fn restore_state(&mut self, bytes: &[u8]) -> Result<usize, SnapshotError> {
        state::restore(self, self.info().name, bytes)
    }

    /// Lets `ticks` pass.
    #[inline]
    fn advance(&mut self, ticks: u64) {
        self.advance_to(self.now().saturating_add(ticks));
    }

    /// Ticks until the chip next acts by itself.
    #[inline]
    fn next_event(&self) -> Option<u64> {
        (self.deadline() != NEVER).then(|| self.deadline().saturating_sub(self.now()))
    }
}
