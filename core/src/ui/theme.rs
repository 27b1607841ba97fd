//! The colours. Each bright one has a meaning, which is the same on every screen.

/// `0x00RRGGBB`.
pub(crate) type Colour = u32;

/// Behind the panels.
pub(crate) const BACKGROUND: Colour = 0x0C_1016;
/// A panel.
pub(crate) const PANEL: Colour = 0x18_1E29;
/// A display that is sunk into a panel.
pub(crate) const WELL: Colour = 0x0E_131B;
/// A key.
pub(crate) const KEY: Colour = 0x35_4155;
/// A bit or a lamp that is off.
pub(crate) const RAISED: Colour = 0x29_3343;

/// Values and prose.
pub(crate) const TEXT: Colour = 0xE0_E6EE;
/// Labels.
pub(crate) const DIM: Colour = 0x8F_9DB0;
/// Rules, scales and what is not in use.
pub(crate) const FAINT: Colour = 0x52_6075;

/// What the user does: keys, the cursor of a menu.
pub(crate) const AMBER: Colour = 0xFF_B648;
/// What travels to the computer, and a bit that is set.
pub(crate) const GREEN: Colour = 0x66_D99A;
/// What the computer sends.
pub(crate) const BLUE: Colour = 0x62_BEFF;
/// A second channel, such as MIDI or a network.
pub(crate) const VIOLET: Colour = 0xC4_A0FF;
/// Errors and hazards.
pub(crate) const RED: Colour = 0xFF_6E6E;

/// `under`, moved towards `over` by `percent`.
#[inline]
pub(crate) const fn mix(under: Colour, over: Colour, percent: u32) -> Colour {
    let weight = percent * 256 / 100;
    let red_blue = (under & 0xFF_00FF) * (256 - weight) + (over & 0xFF_00FF) * weight;
    let green = (under & 0xFF00) * (256 - weight) + (over & 0xFF00) * weight;
    (red_blue >> 8) & 0xFF_00FF | (green >> 8) & 0xFF00
}
