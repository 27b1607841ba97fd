//! Reports of things that a driver must not do.

use core::fmt;

/// Something that a driver did and must not do. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hazard {
    /// The message from the description, which is the same each time and so tells hazards apart.
    /// It may hold `{ticks}`, and places for values such as `{value=$8}`.
    pub message: &'static str,
    /// The length of time that `{ticks}` stands for. If the message has places for values, they are
    /// packed into the top bits, so read the time with [`duration`](Self::duration).
    pub ticks: u32,
}

/// One part of a message. After the `=` of a value comes its width in bits, with `$` for hex, or
/// the name of each code.
#[derive(Clone, Copy)]
enum Part {
    Text(&'static str),
    Ticks,
    Decimal { bits: u32 },
    Hex { bits: u32 },
    Named(&'static str),
}

impl Part {
    fn between_braces(text: &'static str) -> Option<Self> {
        let width = |digits: &str| digits.parse().ok().filter(|bits| (1..=32).contains(bits));
        match text.rsplit_once('=') {
            None => (text == "ticks").then_some(Self::Ticks),
            Some((_, names)) if names.contains('|') => Some(Self::Named(names)),
            Some((_, form)) => match form.strip_prefix('$') {
                Some(digits) => width(digits).map(|bits| Self::Hex { bits }),
                None => width(form).map(|bits| Self::Decimal { bits }),
            },
        }
    }

    fn bits(self) -> u32 {
        match self {
            Self::Text(_) | Self::Ticks => 0,
            Self::Decimal { bits } | Self::Hex { bits } => bits,
            Self::Named(names) => names.split('|').count().next_power_of_two().ilog2(),
        }
    }
}

impl Hazard {
    fn parts(&self) -> impl Iterator<Item = Part> + use<> {
        self.message.split_inclusive('}').flat_map(|piece| {
            let braced = piece.strip_suffix('}').and_then(|piece| piece.rsplit_once('{'));
            match braced.and_then(|(text, inside)| Some((text, Part::between_braces(inside)?))) {
                Some((text, part)) => [Part::Text(text), part],
                None => [Part::Text(piece), Part::Text("")],
            }
        })
    }

    /// The length of time that `{ticks}` stands for, in ticks of the chip's clock.
    #[must_use]
    pub fn duration(&self) -> u32 {
        self.ticks & u32::MAX.unbounded_shr(self.parts().map(Part::bits).sum())
    }

    /// Writes the message with its values, and with `duration` for `{ticks}`, so that a machine can
    /// speak in CPU cycles.
    ///
    /// # Errors
    /// Passes on the writer's error.
    pub fn write(&self, out: &mut impl fmt::Write, duration: impl fmt::Display) -> fmt::Result {
        let mut values = self.ticks;
        self.parts().try_for_each(|part| {
            let value = values.unbounded_shr(32 - part.bits());
            values = values.unbounded_shl(part.bits());
            match part {
                Part::Text(text) => out.write_str(text),
                Part::Ticks => write!(out, "{duration}"),
                Part::Decimal { .. } => write!(out, "{value}"),
                Part::Hex { bits } => write!(out, "${value:00$X}", 2 * bits.div_ceil(8) as usize),
                Part::Named(names) => {
                    out.write_str(names.split('|').nth(value as usize).unwrap_or("?"))
                }
            }
        })
    }
}

impl fmt::Display for Hazard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, format_args!("{} ticks", self.duration()))
    }
}

/// Hazards waiting to be taken. When it is full the earliest stay, since they hold the cause.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HazardLog {
    waiting: [Option<Hazard>; 4],
}

impl HazardLog {
    #[cold]
    pub fn report(&mut self, message: &'static str, ticks: u32) {
        if let Some(free) = self.waiting.iter_mut().find(|slot| slot.is_none()) {
            *free = Some(Hazard { message, ticks });
        }
    }

    #[inline]
    pub fn has_any(&self) -> bool {
        self.waiting[0].is_some()
    }

    #[inline]
    pub fn take(&mut self) -> Option<Hazard> {
        let oldest = self.waiting[0]?;
        self.waiting[0] = None;
        self.waiting.rotate_left(1);
        Some(oldest)
    }
}
