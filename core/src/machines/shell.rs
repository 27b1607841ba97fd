//! What every bench and machine does around its emulation in a frame: it reports its chips'
//! hazards and trace, and shows its help page, its panels or its own picture.

use std::fmt::Display;

use startbit_chips::state_fields;

use super::system::System;
use crate::diagnostics::{Observed, Reporter, merge_traces};
use crate::input::Input;
use crate::output::{Output, Picture};
use crate::ui::{Canvas, ControlsHelp, Help, Log, Overlay, Rect, Tone};

/// A bench or machine whose [`System::run_frame`] is [`run_frame`], and that has a [`Shell`].
pub(crate) trait Machine: System {
    const HELP: &'static Help;
    /// Whether it draws a picture of its own, which its panels cover only in the alternate view.
    const HAS_PICTURE: bool = false;

    /// Shows `each` every chip. A chip that is left out has no hazards and no trace.
    fn chips(&mut self, each: &mut dyn FnMut(&mut dyn Observed));

    /// Runs the hardware for a frame, and adds its sound and any picture of its own.
    fn emulate(&mut self, input: &Input, output: &mut Output);

    /// Is shown each hazard that the user is told of, for a log of its own.
    fn hazard_told(&mut self, _sentence: &str) {}

    /// Draws the top line of the panels and of the help page.
    fn draw_header(&self, canvas: &mut Canvas<'_>);

    /// Draws the panels and the footer.
    fn draw_panels(&self, canvas: &mut Canvas<'_>, view: &View<'_>);
}

/// What the panels are drawn from, beside the machine itself.
pub(crate) struct View<'a> {
    /// Whether the view key has been pressed an odd number of times.
    pub(crate) is_alternate: bool,
    /// The machine's own picture, if it has one.
    pub(crate) picture: Option<&'a Picture>,
    log: &'a Log,
    hazard_count: u32,
}

impl View<'_> {
    /// Draws the panel that lists the hazards.
    pub(crate) fn draw_hazards(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let inside = canvas.panel(area, "Hazards", format_args!("{} so far", self.hazard_count));
        self.log.draw(canvas, inside);
    }
}

/// A machine's hazards and screen.
#[derive(Default)]
pub struct Shell {
    pub(crate) hazards: Reporter,
    log: Log,
    overlay: Overlay,
    /// The session's part of the help page.
    pub(crate) controls_help: Option<ControlsHelp>,
    /// Whether the last frame showed panels, and not only the machine's own picture.
    pub(crate) shows_panels: bool,
    /// The machine's time at the end of the last frame, on the clock of its probes.
    pub(crate) time: u64,
}

state_fields!(Shell { hazards, log });

impl Shell {
    /// Moves it out, so that it can be used beside the machine that holds it.
    fn lend(&mut self) -> Self {
        let stand_in = Self {
            hazards: Reporter::default(),
            log: Log::stand_in(),
            overlay: Overlay::default(),
            controls_help: None,
            shows_panels: false,
            time: 0,
        };
        std::mem::replace(self, stand_in)
    }

    /// Adds a remark to the panel of hazards.
    pub(crate) fn note(&mut self, text: impl Display) {
        self.log.push(Tone::Note, text);
    }

    fn report(&mut self, machine: &mut impl Machine, output: &mut Output) {
        self.time = 0;
        machine.chips(&mut |chip| {
            self.time = self.time.max(chip.time().unwrap_or(0));
            let journal = chip.journal();
            self.hazards.collect(journal, &mut output.hazards);
            if let (Some(all), Some(own)) = (&mut output.trace, journal.trace.take()) {
                all.push_str(&own);
            }
        });
        self.hazards.end_frame();
        output.trace.iter_mut().for_each(merge_traces);
        for sentence in output.hazards.iter() {
            self.log.push(Tone::Fault, sentence);
            machine.hazard_told(sentence);
        }
    }

    fn draw<M: Machine>(&mut self, machine: &M, input: &Input, picture: &mut Picture) {
        let (log, hazard_count) = (&self.log, self.hazards.count());
        let is_alternate = input.is_alternate_view();
        let controls_help = self.controls_help.as_ref();
        self.shows_panels = !M::HAS_PICTURE || is_alternate;
        let page = |canvas: &mut Canvas<'_>, picture: Option<&Picture>| {
            machine.draw_header(canvas);
            if input.help {
                M::HELP.draw(canvas, controls_help);
            } else {
                machine.draw_panels(canvas, &View { is_alternate, picture, log, hazard_count });
            }
        };
        if !M::HAS_PICTURE {
            self.overlay.screen.draw(picture, |canvas| page(canvas, None));
        } else if input.help || is_alternate {
            self.overlay.show(picture, |canvas, own| page(canvas, Some(own)));
        }
    }
}

/// Runs one frame of `machine`.
pub(crate) fn run_frame(machine: &mut impl Machine, input: &Input, output: &mut Output) {
    if let Some(shell) = machine.shell() {
        shell.overlay.hide(&mut output.picture);
    }
    if output.trace.is_some() {
        machine.chips(&mut |chip| chip.journal().trace = Some(String::new()));
    }
    machine.emulate(input, output);
    let mut shell = machine.shell().map(Shell::lend).unwrap_or_default();
    shell.report(machine, output);
    shell.draw(machine, input, &mut output.picture);
    if let Some(place) = machine.shell() {
        *place = shell;
    }
}
