//! The switches that the 6301 reads: the key matrix, the mouse and the joysticks.

use startbit_chips::hd6301::Hd6301;
use startbit_chips::state_fields;

use super::matrix::{self, COLUMNS};

/// An axis's two lines, in the order of steps to the right or towards the user.
const QUADRATURE: [u8; 4] = [0b11, 0b01, 0b00, 0b10];

/// The position of every switch. A change takes effect at once, however briefly it lasts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contacts {
    /// The rows that each column's closed keys connect it to.
    matrix: [u8; COLUMNS],
    /// Each axis's place in [`QUADRATURE`].
    phases: [u8; 2],
    /// The closed directions of the joystick in each port: up, down, left and right from bit 0.
    pub sticks: [u8; 2],
    /// Whether port 0 has a joystick in place of the mouse.
    pub stick_in_port_0: bool,
    /// The left mouse button, which is also joystick 0's.
    pub left_button: bool,
    /// The right mouse button, which is also joystick 1's.
    pub right_button: bool,
}

state_fields!(Contacts { matrix, phases, sticks, stick_in_port_0, left_button, right_button });

impl Contacts {
    /// Closes or opens the key with this scancode, and returns whether there is such a key.
    pub fn set_key(&mut self, scancode: u8, closed: bool) -> bool {
        let Some((column, row)) = matrix::place(scancode) else { return false };
        self.matrix[column] = self.matrix[column] & !(1 << row) | u8::from(closed) << row;
        true
    }

    /// Whether the key with this scancode is closed.
    #[must_use]
    pub fn key_is_closed(&self, scancode: u8) -> bool {
        matrix::place(scancode).is_some_and(|(column, row)| self.matrix[column] >> row & 1 == 1)
    }

    /// Turns each of the mouse's wheels by one step, in the direction of the number's sign.
    pub fn step_mouse(&mut self, dx: i32, dy: i32) {
        for (phase, direction) in self.phases.iter_mut().zip([dx, dy]) {
            *phase = phase.wrapping_add(direction.signum() as u8) % 4;
        }
    }

    /// The buttons are wired straight to P21 and P22.
    #[inline]
    pub(super) fn drive_buttons(&self, chip: &mut Hd6301) {
        chip.set_p21(!self.left_button);
        chip.set_p22(!self.right_button);
    }

    /// What the 74LS244 does to port 4. While P20 is low, it passes on both joystick ports.
    #[inline]
    pub(super) fn port_4(&self, chip: &Hd6301) -> u32 {
        if chip.p20_out() {
            return 0xFF;
        }
        let lines = |axis: usize| QUADRATURE[usize::from(self.phases[axis] % 4)];
        let port_0: u8 =
            if self.stick_in_port_0 { !self.sticks[0] & 0x0F } else { lines(1) << 2 | lines(0) };
        u32::from(!self.sticks[1] << 4 | port_0)
    }

    /// The matrix's rows. A closed key pulls its row low while its column is low, even if it is a
    /// joystick that makes it so.
    #[inline]
    pub(super) fn rows(&self, chip: &Hd6301) -> u32 {
        if self.matrix == [0; COLUMNS] {
            return 0xFF;
        }
        let levels: u32 = (chip.port4_out() & self.port_4(chip)) << 7 | chip.port3_out() >> 1;
        let closed_rows = self.matrix.iter().enumerate();
        let low = closed_rows.fold(
            0,
            |low, (column, rows)| if levels >> column & 1 == 0 { low | rows } else { low },
        );
        u32::from(!low)
    }
}
