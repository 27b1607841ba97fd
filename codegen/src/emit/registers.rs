//! The bus: decoding addresses, and reading and writing each register.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::naming::{self, verb_method};
use super::tokens::{Case, decimal, entry_doc, hex, switch};
use crate::handlers::reads_local;
use crate::ir::Item;
use crate::model::{Chip, FieldAccess, Register};

impl Chip {
    pub(super) fn register_methods(&self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (index, register) in self.registers.iter().enumerate() {
            tokens.extend(
                (register.is_composed() && register.value.is_none()).then(|| self.contents(index)),
            );
            tokens.extend(register.answers_reads().then(|| self.peek_method(index)));
            tokens.extend(register.has_read_effects().then(|| self.read_method(register)));
            tokens.extend(register.writable.then(|| self.write_method(index)));
        }
        let unsteady = self.registers.iter().filter(|register| !self.reads_steadily(register));
        let addresses: BTreeSet<(u8, u8)> =
            unsteady.map(|it| (it.offset, it.last_offset)).collect();
        let subject = self.decoded_address();
        let cases = addresses.iter().map(|&(offset, last_offset)| {
            let (first, last) = (hex(offset), hex(last_offset));
            if offset == last_offset { quote!(#first) } else { quote!(#first..=#last) }
        });
        let test = if addresses.is_empty() {
            quote!(true)
        } else {
            quote!(!matches!(#subject, #(#cases)|*))
        };
        quote! {
            #tokens

            /// Whether a read of `address` changes nothing, and gives the same until the next
            /// event, write or change of a pin.
            #[inline]
            #[must_use]
            pub fn read_is_steady(address: u8) -> bool { #test }
        }
    }

    /// The method that joins a register's stored and computed fields.
    fn contents(&self, index: usize) -> TokenStream {
        let register = &self.registers[index];
        let (method, bits) = (
            naming::method(self, Item::Register(index)),
            naming::item_type(self, Item::Register(index)),
        );
        let stored = if register.stored_mask() == 0 { quote!(0) } else { self.stored_bits(index) };
        let computed =
            register.fields.iter().enumerate().filter(|(_, field)| field.value.is_some());
        let setters: Vec<TokenStream> = computed
            .map(|(field_index, field)| {
                let (setter, value) = (
                    verb_method("set", &field.about),
                    self.getter(Item::Field(index, field_index)),
                );
                let Some(selected) = &field.selected else { return quote!(bits.#setter(#value);) };
                let selected = self.expr(&selected.expr);
                quote!(if #selected { bits.#setter(#value); })
            })
            .collect();
        let body = if setters.is_empty() {
            stored
        } else {
            quote!(let mut bits: #bits = #bits(#stored); #(#setters)* bits.0)
        };
        quote!(#[inline] fn #method(&self) -> u32 { #body })
    }

    fn peek_method(&self, index: usize) -> TokenStream {
        let register = &self.registers[index];
        let unused = register.unused_ones();
        let mut value = self.getter(Item::Register(index));
        if self.is_kept_ready(index) {
            let kept = verb_method("kept", &register.about);
            value = quote!(self.#kept);
        }
        if let Some(reads_as) = &register.reads_as {
            value = self.expr(&reads_as.expr);
        } else if unused != 0 {
            let unused = hex(unused);
            value = quote!(#value | #unused);
        }
        let method = verb_method("peek", &register.about);
        let address = address_parameter(register);
        quote!(#[inline] fn #method(&self #address) -> u32 { #value })
    }

    fn read_method(&self, register: &Register) -> TokenStream {
        let (method, peek) =
            (verb_method("read", &register.about), verb_method("peek", &register.about));
        let hazards = self.hazard_tests(register.hazards_of(true));
        let body = self.body(&register.on_read.body);
        let settle = self.settle(self.writes(&register.on_read.body), true);
        let doc = entry_doc(self, &register.about, &format!("Reads {}.", register.about.name));
        let (parameter, argument) =
            (address_parameter(register), register.is_window().then(|| quote!(address)));
        quote! {
            #doc
            #[inline]
            fn #method(&mut self #parameter) -> u32 {
                let value = self.#peek(#argument);
                #hazards #body #settle
                value
            }
        }
    }

    fn write_method(&self, index: usize) -> TokenStream {
        let register = &self.registers[index];
        let is_read =
            |name: &str| reads_local(name, &register.on_write.body, register.hazards_of(false));
        let contents = self.getter(Item::Register(index));
        let previous = is_read("previous").then(|| quote!(let previous: u32 = #contents;));
        let store = self.store(index);
        let changed = self.changed_by_write(index);
        let value =
            if store.is_empty() && !is_read("value") { quote!(_value) } else { quote!(value) };
        let (hazards, body) =
            (self.hazard_tests(register.hazards_of(false)), self.body(&register.on_write.body));
        let (method, settle) = (verb_method("write", &register.about), self.settle(changed, true));
        let doc = entry_doc(self, &register.about, &format!("Writes {}.", register.about.name));
        let address = address_parameter(register);
        // Writes hold most of the rules. Out of line, an edit to one leaves the machines' code as it is.
        quote! {
            #doc
            fn #method(&mut self #address, #value: u32) { #previous #hazards #store #body #settle }
        }
    }

    /// What a write does to the stored bits, by each field's access.
    fn store(&self, index: usize) -> TokenStream {
        let register = &self.registers[index];
        let mask = |access: FieldAccess| register.mask_with(access);
        let taken = mask(FieldAccess::Stored);
        let (bits, kept) = (self.stored_bits(index), register.stored_mask() & !taken);
        let (taken_bits, kept_bits) = (hex(taken), hex(kept));
        let mut tokens = match (taken, kept) {
            (0, _) => TokenStream::new(),
            (0xFF, _) => quote!(#bits = value;),
            (_, 0) => quote!(#bits = value & #taken_bits;),
            _ => quote!(#bits = (#bits & #kept_bits) | (value & #taken_bits);),
        };
        for (access, ones) in [
            (FieldAccess::WriteOneToClear, quote!(value)),
            (FieldAccess::WriteZeroToClear, quote!(!value)),
        ] {
            let clearable = hex(mask(access));
            tokens.extend((mask(access) != 0).then(|| quote!(#bits &= !(#ones & #clearable);)));
        }
        tokens
    }

    /// A `match` that takes an address to `access` of its register.
    fn decoder(
        &self,
        access: impl Fn(usize, &Register) -> Option<TokenStream>,
        unmapped: Option<TokenStream>,
    ) -> TokenStream {
        let mut cases: Vec<Case> = Vec::new();
        for (index, register) in self.registers.iter().enumerate() {
            let Some(result) = access(index, register) else { continue };
            let guard = register.selected.as_ref().map(|selected| self.expr(&selected.expr));
            let last = register.is_window().then(|| hex(register.last_offset));
            cases.push(Case { number: hex(register.offset), last, guard, result });
        }
        match (self.address_mask, cases.as_slice()) {
            (0, [Case { guard: None, result, .. }]) if unmapped.is_some() => result.clone(),
            (0, [Case { guard: None, result, .. }]) => quote!(#result;),
            _ => switch(&self.decoded_address(), &cases, unmapped),
        }
    }

    /// The part of `address` that the chip looks at.
    fn decoded_address(&self) -> TokenStream {
        let mask = hex(self.address_mask);
        match self.address_mask {
            0 => quote!(0),
            0xFF => quote!(address),
            _ => quote!(address & #mask),
        }
    }

    /// The bus's part of the `Chip` trait.
    pub(super) fn bus_methods(&self) -> TokenStream {
        let unmapped = hex(self.unmapped_reads_as);
        let decoded = self.decoded_address();
        let address =
            |register: &Register| register.is_window().then(|| quote!(u32::from(#decoded),));
        let reading = |with_effects: bool| -> TokenStream {
            let access = |_, register: &Register| {
                let verb =
                    if with_effects && register.has_read_effects() { "read" } else { "peek" };
                let method = verb_method(verb, &register.about);
                let address = address(register);
                register.answers_reads().then(|| quote!(self.#method(#address) as u8))
            };
            self.decoder(access, Some(quote!(#unmapped)))
        };
        let writing = |_, register: &Register| {
            let method = verb_method("write", &register.about);
            let address = address(register);
            register.writable.then(|| quote!(self.#method(#address value.into())))
        };
        let (read, peek, write) = (reading(true), reading(false), self.decoder(writing, None));
        let [read_at, written_at] =
            [Register::answers_reads, |register: &Register| register.writable].map(|is_reached| {
                let found = |index: usize, register: &Register| {
                    let index = decimal(index as u64);
                    is_reached(register).then(|| quote!(Some(#index)))
                };
                self.decoder(found, Some(quote!(None)))
            });
        let contents = (0..self.registers.len()).map(|index| {
            let bits = self.getter(Item::Register(index));
            Case {
                number: decimal(index as u64),
                last: None,
                guard: None,
                result: quote!(#bits as u8),
            }
        });
        let contents = switch(&quote!(index), &contents.collect::<Vec<Case>>(), Some(quote!(0)));
        quote! {
            #[inline]
            fn read(&mut self, address: u8) -> u8 { #read }

            #[inline]
            fn write(&mut self, address: u8, value: u8) { #write }

            #[inline]
            fn peek(&self, address: u8) -> u8 { #peek }

            fn register(&self, index: usize) -> u8 {
                #contents
            }

            fn register_read_at(&self, address: u8) -> Option<usize> { #read_at }

            fn register_written_at(&self, address: u8) -> Option<usize> { #written_at }

            fn is_steady_at(&self, address: u8) -> bool { Self::read_is_steady(address) }
        }
    }
}

/// The methods of a window are told the address.
fn address_parameter(register: &Register) -> Option<TokenStream> {
    register.is_window().then(|| quote!(, address: u32))
}
