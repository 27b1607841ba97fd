//! `serial-bench`.

use startbit_chips::{mc6850, mos6551};
use startbit_core::session::Button;
use startbit_tests::{Rig, RigBuilder};

use crate::programs::{assert_echoes, edges, hazard, noise};

const LINE: &str = "Pack my box with five dozen liquor jugs. 0123456789\r\n";

fn bench(chip: &str) -> RigBuilder {
    Rig::machine("serial-bench").option("serial_chip", chip)
}

/// Starts, and lets the greeting pass.
fn started(bench: RigBuilder) -> Rig {
    let mut rig = bench.start();
    rig.run(8).received("serial").clear();
    rig
}

/// Works the menu's line `index`, and goes back to the top.
fn choose(rig: &mut Rig, index: usize) -> &mut Rig {
    let (down, up) = ("{Down}".repeat(index), "{Up}".repeat(index));
    rig.type_text(&format!("{{F11}}{down}{{Enter}}{up}{{F11}}"))
}

const CHIP_SENDS: usize = 1;
const CHIP_RATE: usize = 3;
const CTS: usize = 8;
const DSR: usize = 9;
const DCD: usize = 10;
const RTS: usize = 11;
const DTR: usize = 12;
const BREAK: usize = 13;

#[test]
fn every_variant_of_both_chips_echoes_a_flood() {
    for info in [&mos6551::INFO, &mc6850::INFO] {
        for variant in info.variants {
            let chip = format!("{}-{variant}", info.name).replace("-default", "");
            let mut rig = started(bench(&chip).option("serial_baud", "115200"));
            assert_echoes(&mut rig, &noise(3000), 20);
        }
    }
}

#[test]
fn every_rate_is_on_the_line() {
    let rates = [50, 75, 110, 135, 150, 300, 600, 1200, 1800, 2400, 3600, 4800, 7200, 9600, 19_200];
    for chip in ["mos6551", "mc6850"] {
        let mut rig = started(bench(chip));
        for baud in rates {
            rig.set_option("serial_baud", &baud.to_string());
            edges(&mut rig, "txd");
            assert_echoes(&mut rig, b"U", 40);
            let edges = edges(&mut rig, "txd");
            let measured = 9e6 / (edges[9].0 - edges[0].0);
            assert!((measured / f64::from(baud) - 1.0).abs() < 0.004, "{chip}: {measured}");
        }
    }
}

#[test]
fn every_format_works_when_both_ends_have_it() {
    let formats = "7E2 7O2 7E1 7O1 8N2 8N1 8E1 8O1 8M1 8S1 7N1 7N2 7M1 7S1 6N1 6N2 5N1 5N1.5";
    for (chip, count) in [("mos6551", 18), ("mc6850", 8)] {
        let mut rig = started(bench(chip));
        for format in formats.split(' ').take(count) {
            rig.set_option("serial_format", format);
            rig.set_option("terminal_format", format);
            let mask = 0xFF >> (b'8' - format.as_bytes()[0]);
            assert_echoes(&mut rig, &noise(40).iter().map(|it| it & mask).collect::<Vec<_>>(), 10);
        }
    }
}

#[test]
fn another_rate_or_parity_gives_errors_in_red() {
    let red = |rig: &Rig| rig.picture().pixels().iter().filter(|&&it| it == 0xFF_6E6E).count();
    for chip in ["mos6551", "mc6850"] {
        for (key, choice) in [("terminal_baud", "4800"), ("terminal_format", "8O1")] {
            let mut rig = started(
                bench(chip).option("serial_format", "8E1").option("terminal_format", "8E1"),
            );
            assert_eq!(red(rig.type_text("fine").run(2)), 0);
            rig.set_option(key, choice);
            assert!(red(rig.type_text("wrong").run(2)) > 100, "{chip} {key}");
        }
    }
}

#[test]
fn a_trusting_driver_fails_on_the_wdc_part_alone() {
    let mut rig = started(bench("mos6551-rockwell").option("serial_driver", "trusting"));
    assert_eq!(choose(&mut rig, CHIP_SENDS).run(5).received_text("serial"), LINE);
    rig.set_option("serial_chip", "mos6551-w65c51n");
    assert!(
        !choose(rig.run(8), CHIP_SENDS).run(5).received_text("serial")[LINE.len()..]
            .contains("liquor")
    );
    // It writes at every poll, which is half a frame of 1042 µs.
    hazard(&rig, "6551: TDR was written 521 µs too early");
}

#[test]
fn a_sleeping_driver_overruns_and_keeps_the_first_byte() {
    for chip in ["mos6551", "mc6850"] {
        let mut rig = started(bench(chip).option("serial_driver", "asleep"));
        rig.type_text("abc").set_option("serial_driver", "careful");
        assert_eq!(rig.run(1).type_text("d").run(2).received_text("serial"), "ad");
        hazard(&rig, "is lost");
    }
}

#[test]
fn the_6551_can_do_the_echo_itself_and_the_driver_stands_in_for_a_6850() {
    for chip in ["mos6551", "mc6850"] {
        let mut rig = started(bench(chip).option("serial_driver", "chip-echo"));
        assert_echoes(&mut rig, &noise(99), 10);
    }
}

#[test]
fn a_handshake_line_holds_the_echo_back_until_it_is_lowered() {
    let lines =
        [("mos6551", CTS), ("mos6551", DSR), ("mos6551", RTS), ("mc6850", CTS), ("mc6850", RTS)];
    for (chip, line) in lines {
        let mut rig = started(bench(chip));
        choose(&mut rig, line).send("serial", noise(400)).run(30);
        assert_eq!(rig.received_text("serial"), "", "{chip} {line}");
        assert!(*choose(&mut rig, line).run(30).received("serial") == noise(400), "{chip} {line}");
    }
}

#[test]
fn dcd_deafens_the_6850_and_dtr_the_6551() {
    for (chip, line, echo) in [("mc6850", DCD, ""), ("mos6551", DCD, "x"), ("mos6551", DTR, "")] {
        let mut rig = started(bench(chip));
        choose(&mut rig, line).type_text("x");
        assert_eq!(choose(&mut rig, line).run(2).received_text("serial"), echo, "{chip} {line}");
    }
}

#[test]
fn a_break_reaches_the_terminal_as_one_zero() {
    for chip in ["mos6551", "mc6850"] {
        let mut rig = started(bench(chip));
        assert_eq!(*choose(choose(&mut rig, BREAK), BREAK).received("serial"), [0]);
    }
}

#[test]
fn a_choice_in_the_menu_outlives_a_change_of_another_option() {
    let mut rig = started(bench("mos6551").option("terminal_baud", "19200"));
    choose(&mut rig, CHIP_RATE).set_option("serial_driver", "trusting");
    rig.hazards.clear();
    assert_echoes(&mut rig, b"19200", 5);
}

#[test]
fn a_gamepad_works_the_menu() {
    let mut rig = started(bench("mos6551"));
    for button in [Button::Select, Button::B] {
        for buttons in [button.mask(), 0] {
            rig.session.controls.gamepads[0].buttons = buttons;
            rig.run(2);
        }
    }
    assert_eq!(rig.run(5).received_text("serial"), LINE);
}
