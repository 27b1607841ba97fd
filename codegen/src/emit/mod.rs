//! A checked description as a Rust module.

mod bits;
mod blocks;
mod example;
mod expressions;
mod index;
mod info;
pub(crate) mod naming;
mod pins;
mod registers;
mod statements;
mod storage;
mod tokens;
mod variants;

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::ir::Item;
use crate::model::Chip;
use crate::names::ident;
pub(crate) use example::Home;
pub(crate) use index::{declaration, index};
use storage::Group;
use tokens::{doc, entry_doc, hex, rust_type};

pub(crate) fn module(chip: &Chip) -> String {
    let name = naming::chip_type(chip);
    let groups = chip.groups();
    let labels: Vec<&str> = groups.iter().map(|group| group.field).collect();
    let fields: Vec<Ident> = labels.iter().map(|label| ident(label)).collect();
    let types: Vec<Ident> = groups.iter().map(|group| ident(group.ty)).collect();
    let definitions = groups.iter().map(Group::definition);
    let chip_doc = doc(&format!("{}. {} A tick: {}", chip.title, chip.about.doc, chip.clock));
    let (constants, bits, typed) = (chip.constants(), chip.value_types(), chip.typed_contents());
    let (variants, params) = (chip.variant_type(), chip.params_type());
    let (param_methods, params_by_index) = (chip.param_methods(), chip.params_by_index());
    let (power_on, inputs, equations) = (power_on(chip), chip.input_methods(), equations(chip));
    let kept: Vec<Ident> = chip
        .kept_registers()
        .map(|index| naming::verb_method("kept", &chip.registers[index].about))
        .collect();
    let refresh = chip.refresh(chip.kept_registers());
    let memories = memories(chip);
    let (registers, actions, time) = (chip.register_methods(), actions(chip), chip.time_methods());
    let (bus, pins, info) = (chip.bus_methods(), chip.pin_methods(), info::table(chip));
    let rust = format(quote! {
        use ::startbit_chips::__runtime::{self as blocks, HazardLog};
        use ::startbit_chips::state::{Limited as _, State as _};
        use ::startbit_chips::{Chip, info, state};

        #constants

        #chip_doc
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct #name {
            params: Params,
            #(#fields: #types,)*
            hazards: HazardLog,
            now: u64,
            /// The earliest of the blocks' deadlines.
            deadline: u64,
            /// The deadline, or the end of time if that comes first.
            quiet_until: u64,
            #(#[doc = " What a read gives, kept up to date."] #kept: u32,)*
        }

        impl #name {
            /// The chip at power-on.
            #[must_use]
            pub fn new(variant: Variant) -> Self {
                let mut chip = Self {
                    params: Params::of(variant),
                    #(#fields: #types::default(),)*
                    hazards: HazardLog::default(),
                    now: 0,
                    deadline: ::startbit_chips::NEVER,
                    quiet_until: 0,
                    #(#kept: 0,)*
                };
                chip.power_on_reset();
                chip.apply_rules();
                chip
            }

            /// Changes the parameters and keeps the state.
            pub fn set_variant(&mut self, variant: Variant) {
                self.params = Params::of(variant);
                self.apply_rules();
            }

            #inputs #equations #memories #registers #power_on #actions #time #param_methods #typed
        }

        impl Chip for #name {
            fn info(&self) -> &'static info::ChipInfo { &INFO }

            #bus #pins #params_by_index

            #[inline]
            fn now(&self) -> u64 { self.now }

            #[inline]
            fn deadline(&self) -> u64 { self.deadline }

            #[inline]
            fn advance_to(&mut self, time: u64) {
                if time < self.quiet_until { self.now = self.now.max(time); } else { self.run_events(time); }
            }

            #[inline]
            fn take_hazard(&mut self) -> Option<::startbit_chips::Hazard> { self.hazards.take() }

            #[inline]
            fn has_hazard(&self) -> bool { self.hazards.has_any() }
        }

        impl state::State for #name {
            fn visit(&mut self, name: &'static str, visitor: &mut dyn state::Visitor) {
                visitor.enter(name, 0);
                self.now.visit_up_to(state::LATEST_TIME, "now", visitor);
                #(self.#fields.visit(#labels, visitor);)*
                visitor.leave();
                #refresh
                self.reschedule();
            }
        }

        #variants #params #(#definitions)* #bits #info
    });
    format!("// Generated from {}.yaml. Change that file, not this one.\n\n{rust}", chip.about.name)
}

/// A method for each output pin, signal, computed field and computed register.
fn equations(chip: &Chip) -> TokenStream {
    let method = |item: Item| -> Option<TokenStream> {
        let value = chip.expr(&chip.equation(item)?.expr);
        let (name, ty) = (naming::method(chip, item), rust_type(chip, chip.type_of(item)));
        let is_public = match item {
            Item::Signal(index) => chip.signals[index].is_public,
            _ => matches!(item, Item::Pin(_)),
        };
        let visibility = is_public.then(|| quote!(#[must_use] pub));
        let doc = entry_doc(chip, chip.about(item), &format!("The value of {}.", chip.path(item)));
        Some(quote!(#doc #[inline] #visibility fn #name(&self) -> #ty { #value }))
    };
    chip.all_items().into_iter().filter_map(method).collect()
}

fn memories(chip: &Chip) -> TokenStream {
    let method = |item: Item| -> Option<TokenStream> {
        let (length, name) =
            (tokens::decimal(chip.memory_length(item)?), naming::method(chip, item));
        let doc = entry_doc(chip, chip.about(item), "On-chip memory.");
        Some(
            quote!(#doc #[must_use] pub fn #name(&self) -> &[u8; #length] { self.state.#name.bytes() }),
        )
    };
    chip.items().filter_map(method).collect()
}

fn actions(chip: &Chip) -> TokenStream {
    let actions =
        chip.actions.iter().enumerate().map(|(index, action)| (Item::Action(index), action));
    let resets =
        chip.resets.iter().enumerate().skip(1).map(|(index, reset)| (Item::Reset(index), reset));
    let methods = actions.chain(resets).map(|(item, action)| {
        let (name, body) = (naming::method(chip, item), chip.body(&action.script.body));
        let doc = entry_doc(chip, &action.about, "");
        let args = action.args.iter().map(|(about, ty)| {
            let (name, ty) = (ident(&about.name), rust_type(chip, *ty));
            quote!(, #name: #ty)
        });
        quote!(#doc fn #name(&mut self #(#args)*) { #body })
    });
    methods.collect()
}

/// Conditions are noted last, so that one which holds from the start has not become true.
fn power_on(chip: &Chip) -> TokenStream {
    let levels = chip.inputs().filter(|(_, pin)| pin.power_on_level != 0).map(|(_, pin)| {
        let (name, level) = (ident(&pin.about.name), hex(pin.power_on_level));
        if pin.bits == 1 {
            quote!(self.inputs.#name = true;)
        } else {
            quote!(self.inputs.#name = #level;)
        }
    });
    let conditions = (0..chip.rules.len()).map(|rule| chip.note_condition(rule));
    let body = chip.body(&chip.resets[0].script.body);
    quote!(fn power_on_reset(&mut self) { #(#levels)* #body #(#conditions)* })
}

/// A description may have a pin called `params` or a column called `name`. The generator's own
/// methods of such names come last in their `impl` and are never called by it, so they give way.
fn drop_displaced_methods(file: &mut syn::File) {
    for item in &mut file.items {
        if let syn::Item::Impl(block) = item {
            let mut names = BTreeSet::new();
            block.items.retain(|member| match member {
                syn::ImplItem::Fn(method) => names.insert(method.sig.ident.to_string()),
                _ => true,
            });
        }
    }
}

/// Lays the tokens out as rustfmt would, with a blank line between items.
fn format(tokens: TokenStream) -> String {
    let mut file = syn::parse2(tokens).expect("the generator writes valid Rust");
    drop_displaced_methods(&mut file);
    let mut text = String::new();
    let mut item_ended = false;
    for line in prettyplease::unparse(&file).lines() {
        let code = line.trim_start();
        let starts_item: bool =
            ["///", "#[", "fn ", "pub ", "impl "].iter().any(|start| code.starts_with(start));
        if item_ended && starts_item {
            text.push('\n');
        }
        item_ended = code.ends_with(['}', ';']) && !code.starts_with("///");
        text.extend([line, "\n"]);
    }
    text
}
