//! On-chip memory.

use crate::state::{State, Visitor};

/// The generator has proved that every index is in range and every value a byte.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory<const LENGTH: usize>([u8; LENGTH]);

impl<const LENGTH: usize> Default for Memory<LENGTH> {
    fn default() -> Self {
        Self([0; LENGTH])
    }
}

impl<const LENGTH: usize> Memory<LENGTH> {
    #[inline]
    pub fn get(&self, index: u32) -> u32 {
        self.0[index as usize].into()
    }

    #[inline]
    pub fn set(&mut self, index: u32, value: u32) {
        self.0[index as usize] = value as u8;
    }

    pub fn fill(&mut self, value: u32) {
        self.0.fill(value as u8);
    }

    pub fn bytes(&self) -> &[u8; LENGTH] {
        &self.0
    }
}

impl<const LENGTH: usize> State for Memory<LENGTH> {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.bytes(name, &mut self.0);
    }
}
