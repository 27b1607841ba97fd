//! Saving and restoring, field by field and by name.
//!
//! One walk serves both directions: a saver reads each value, and a loader overwrites it. Nothing
//! is allocated, and whatever is not visited (ROMs, variants, options) is left alone.

mod snapshot;

pub use snapshot::{SnapshotError, restore, save, saved_size};

/// Is shown every stored value.
pub trait Visitor {
    /// A number. A loader must refuse a value above `max`.
    fn number(&mut self, name: &'static str, value: &mut u64, max: u64);
    /// A block of memory.
    fn bytes(&mut self, name: &'static str, value: &mut [u8]);
    /// Starts a struct, or with an `index` above 0 a later element of an array.
    fn enter(&mut self, name: &'static str, index: usize);
    /// Ends what [`enter`](Self::enter) started.
    fn leave(&mut self);
}

/// Something that a save state holds. [`state_fields!`](crate::state_fields) implements it.
pub trait State {
    /// Shows each stored value to `visitor`.
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor);

    /// Visits the elements of an array. Bytes go as one block.
    fn visit_all(items: &mut [Self], name: &'static str, visitor: &mut dyn Visitor)
    where
        Self: Sized,
    {
        for (index, item) in items.iter_mut().enumerate() {
            visitor.enter(name, index);
            item.visit("item", visitor);
            visitor.leave();
        }
    }
}

/// An unsigned number that can be stored with an upper limit.
pub trait Limited {
    /// Like [`State::visit`], but a loader refuses a value above `max`.
    fn visit_up_to(&mut self, max: u64, name: &'static str, visitor: &mut dyn Visitor);
}

/// Implements [`State`] by listing a struct's stored fields. `field <= MAX` sets a limit, which an
/// index or anything else that code relies on must have.
///
/// ```
/// # use startbit_runtime as startbit_chips;
/// struct Ring { bytes: [u8; 16], head: usize }
/// startbit_chips::state_fields!(Ring { bytes, head <= 15 });
/// ```
#[macro_export]
macro_rules! state_fields {
    ($type:ty { $($field:ident $(<= $max:expr)?),* $(,)? }) => {
        impl $crate::state::State for $type {
            fn visit(&mut self, name: &'static str, visitor: &mut dyn $crate::state::Visitor) {
                visitor.enter(name, 0);
                $($crate::state_fields!(@field self.$field, stringify!($field), visitor $(, $max)?);)*
                visitor.leave();
            }
        }
    };
    (@field $place:expr, $name:expr, $visitor:ident) => {
        $crate::state::State::visit(&mut $place, $name, $visitor)
    };
    (@field $place:expr, $name:expr, $visitor:ident, $max:expr) => {
        $crate::state::Limited::visit_up_to(&mut $place, ($max) as u64, $name, $visitor)
    };
}

/// Implements [`State`] for a `Copy` enum without data. Add new variants at the end of the list.
#[macro_export]
macro_rules! state_enum {
    ($type:ty { $($variant:ident),+ $(,)? }) => {
        impl $crate::state::State for $type {
            fn visit(&mut self, name: &'static str, visitor: &mut dyn $crate::state::Visitor) {
                let all = &[$(Self::$variant),+];
                let mut index =
                    all.iter().position(|&variant| variant as u32 == *self as u32).unwrap_or(0);
                $crate::state::Limited::visit_up_to(&mut index, all.len() as u64 - 1, name, visitor);
                *self = all[index];
            }
        }
    };
}

/// The limit for a stored time: centuries of ticks, with room left for deadlines beyond it.
pub const LATEST_TIME: u64 = 1 << 60;

macro_rules! unsigned_state {
    ($($type:ty),*) => {$(
        impl Limited for $type {
            fn visit_up_to(&mut self, max: u64, name: &'static str, visitor: &mut dyn Visitor) {
                let mut value = *self as u64;
                visitor.number(name, &mut value, max);
                *self = value.min(max) as Self;
            }
        }
    )*};
}
unsigned_state!(u8, u16, u32, u64, usize);

macro_rules! whole_range_state {
    ($($type:ty as $unsigned:ty),*) => {$(
        impl State for $type {
            fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
                let mut bits: $unsigned = *self as $unsigned;
                bits.visit_up_to(<$unsigned>::MAX as u64, name, visitor);
                *self = bits as Self;
            }
        }
    )*};
}
whole_range_state!(u16 as u16, u32 as u32, u64 as u64, usize as u32);
whole_range_state!(i8 as u8, i16 as u16, i32 as u32, i64 as u64);

impl State for u8 {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        self.visit_up_to(0xFF, name, visitor);
    }

    fn visit_all(items: &mut [Self], name: &'static str, visitor: &mut dyn Visitor) {
        visitor.bytes(name, items);
    }
}

impl State for bool {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        let mut bit = u8::from(*self);
        bit.visit_up_to(1, name, visitor);
        *self = bit != 0;
    }
}

impl<T: State> State for [T] {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        T::visit_all(self, name, visitor);
    }
}

impl<T: State, const N: usize> State for [T; N] {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        T::visit_all(self, name, visitor);
    }
}

/// `None` stores a default value too, so that a state's size never changes.
impl<T: State + Default> State for Option<T> {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        let mut present = self.is_some();
        let mut value = self.take().unwrap_or_default();
        visitor.enter(name, 0);
        present.visit("present", visitor);
        value.visit("value", visitor);
        visitor.leave();
        *self = present.then_some(value);
    }
}
