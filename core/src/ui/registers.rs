//! Any chip's registers and pins, from its description.

use startbit_chips::Chip;
use startbit_chips::info::{FieldInfo, PinInfo, RegisterInfo};

use super::{Canvas, Font, Rect, Text, theme};

const ROW_HEIGHT: i32 = 16;
const PIN_ROW_HEIGHT: i32 = 14;

impl Canvas<'_> {
    /// The registers with these `names`, or with no names all of them. Each takes a row of 16
    /// pixels and likes a width of 290 or more; rows that do not fit go into further columns.
    pub(crate) fn registers(&mut self, area: Rect, chip: &dyn Chip, names: &[&str]) {
        let info = chip.info();
        let (count, longest) = match names {
            [] => (info.registers.len(), info.registers.iter().map(|it| it.name.len()).max()),
            _ => (names.len(), names.iter().map(|name| name.len()).max()),
        };
        let rows = (area.height / ROW_HEIGHT).max(1) as usize;
        let columns = count.div_ceil(rows);
        let name_width = longest.unwrap_or(0) as i32 * Font::Body.width();
        for (place, index) in chosen(count, names, |name| info.register_index(name)).enumerate() {
            let row = area.column(place / rows, columns, 12).row(place % rows, ROW_HEIGHT);
            let index = match index {
                Ok(index) => index,
                Err(name) => {
                    self.missing(row, "register", name);
                    continue;
                }
            };
            let (register, value) = (&info.registers[index], chip.register(index));
            self.live(row, (info.name, index, name_width, value), |canvas| {
                let (name, rest) = row.split_left(name_width, 6);
                let (number, bits) = rest.split_left(14, 6);
                canvas.text(name, Font::Body.ink(theme::DIM), register.name);
                canvas.text(number, Font::Bold.ink(theme::TEXT), format_args!("{value:02X}"));
                canvas.bits(bits, register, value);
            });
        }
    }

    fn bits(&mut self, area: Rect, register: &RegisterInfo, value: u8) {
        let cell = |low_bit: u8, bits: u8| -> Rect {
            let edge = |bit: u8| area.x + (area.width + 1) * i32::from(8 - bit) / 8;
            let left = edge(low_bit + bits);
            Rect::new(left, area.y + 1, edge(low_bit) - left - 1, area.height - 2)
        };
        // A plain byte says more as its bits than as one wide field.
        let fields = register.fields.iter().filter(|field| field.bits < 8);
        // The flags of one register share a size of type.
        let flags = fields.clone().filter(|field| field.bits == 1);
        let longest_flag = flags.map(|field| field.name.len()).max().unwrap_or(0);
        let flag_font = Font::fitting(longest_flag, area.width / 8 - 1, Font::Small.height());
        let mut named_bits: u8 = 0;
        for field in fields.clone() {
            named_bits |= (u8::MAX >> (8 - field.bits)) << field.low_bit;
            self.field(cell(field.low_bit, field.bits), field, field.code(value), flag_font);
        }
        for bit in (0..8).filter(|bit| named_bits >> bit & 1 == 0) {
            let is_set = value >> bit & 1 == 1;
            let (paper, ink) = match is_set && named_bits == 0 {
                true => (theme::mix(theme::WELL, theme::GREEN, 22), theme::GREEN),
                false => (theme::WELL, theme::FAINT),
            };
            self.rounded(cell(bit, 1), paper);
            self.codes(cell(bit, 1), Font::Small.ink(ink).centre(), &[b'0' + u8::from(is_set)]);
        }
    }

    fn field(&mut self, cell: Rect, field: &FieldInfo, code: u8, flag_font: Font) {
        let (paper, ink) = match (field.bits, code) {
            (1, 0) => (theme::RAISED, theme::DIM),
            (1, _) => (theme::GREEN, theme::BACKGROUND),
            _ => (theme::RAISED, theme::TEXT),
        };
        let fits = |text: &Text<40>| text.codes().len() as i32 * Font::Tiny.width() <= cell.width;
        let name = field.name;
        let label = match field.values.get(usize::from(code)) {
            _ if field.bits == 1 => Text::of(name),
            Some(meaning) => Some(Text::of(format_args!("{name} {meaning}")))
                .filter(fits)
                .unwrap_or_else(|| Text::of(meaning)),
            None => Some(Text::of(format_args!("{name} {code}")))
                .filter(fits)
                .unwrap_or_else(|| Text::of(code)),
        };
        let font = match field.bits {
            1 => flag_font,
            _ => Font::fitting(label.codes().len(), cell.width, Font::Small.height()),
        };
        self.rounded(cell, paper);
        self.codes(cell, font.ink(ink).centre(), label.codes());
    }

    /// The pins with these `names`, or with no names all of them, in rows of 14 pixels. A lamp
    /// shines while its pin is active: blue for an output and green for an input.
    pub(crate) fn pins(&mut self, area: Rect, chip: &dyn Chip, names: &[&str]) {
        let info = chip.info();
        for (index, place) in pin_places(area, chip, names) {
            let (pin, level) = match index {
                Ok(index) => (&info.pins[index], chip.pin(index)),
                Err(name) => {
                    self.missing(place, "pin", name);
                    continue;
                }
            };
            let digits = digits(pin);
            if pin.bits == 1 {
                let colour = if pin.is_input { theme::GREEN } else { theme::BLUE };
                self.lamp(place, pin.name, colour, (level == 0) == pin.name.ends_with("_n"));
            } else {
                self.live(place, (pin.name, level), |canvas| {
                    canvas.text(place, Font::Small.ink(theme::DIM), pin.name);
                    let style = Font::Small.ink(theme::TEXT).right();
                    canvas.text(place, style, format_args!("{level:0digits$X}"));
                });
            }
        }
    }

    /// Stands in for something that an edit has taken out of a description.
    fn missing(&mut self, area: Rect, kind: &str, name: &str) {
        self.text(area, Font::Small.ink(theme::RED), format_args!("no {kind} {name}"));
    }
}

fn digits(pin: &PinInfo) -> usize {
    usize::from(pin.bits).div_ceil(4)
}

/// Where [`Canvas::pins`] puts each pin.
pub(super) fn pin_places<'a>(
    area: Rect,
    chip: &dyn Chip,
    names: &'a [&'a str],
) -> impl Iterator<Item = (Result<usize, &'a str>, Rect)> + use<'a> {
    let info = chip.info();
    let (mut x, mut y) = (area.x, area.y);
    chosen(info.pins.len(), names, |name| info.pin_index(name)).map(move |index| {
        let characters = match index.map(|index| &info.pins[index]) {
            Ok(pin) => pin.name.len() + if pin.bits == 1 { 2 } else { 1 + digits(pin) },
            Err(name) => "no pin ".len() + name.len(),
        };
        let width = characters as i32 * Font::Small.width();
        if x + width > area.right() {
            (x, y) = (area.x, y + PIN_ROW_HEIGHT);
        }
        x += width + 8;
        (index, Rect::new(x - width - 8, y, width, PIN_ROW_HEIGHT))
    })
}

/// The index that `find` gives for each of `names`, or the name if it has none. With no names, it
/// is all `count` indexes.
#[inline]
fn chosen<'a>(
    count: usize,
    names: &'a [&'a str],
    find: impl Fn(&str) -> Option<usize>,
) -> impl Iterator<Item = Result<usize, &'a str>> {
    (0..if names.is_empty() { count } else { names.len() })
        .map(move |place| names.get(place).map_or(Ok(place), |&name| find(name).ok_or(name)))
}
