//! The file that declares the modules, and in the chips crate lists every chip.

use proc_macro2::Ident;
use quote::quote;

use super::example::{Home, example};
use super::tokens::doc;
use crate::model::Chip;
use crate::names::{camel, ident};

/// The declaration of a chip's module, with its documentation.
pub(crate) fn declaration(chip: &Chip, home: Home) -> String {
    let (name, file) = (ident(&chip.about.name), format!("/{}.rs", chip.about.name));
    let (title, example) = (doc(&chip.title), example(chip, home));
    super::format(quote! {
        #title #example
        #[allow(dead_code, reason = "every field has accessors, and rules use only some")]
        #[allow(unused_imports, unused_variables, reason = "not every chip has numbers, pins or writes")]
        #[allow(unused_comparisons, unreachable_patterns, clippy::all, clippy::pedantic, reason = "the description chooses the names and the rules")]
        pub mod #name { include!(concat!(env!("OUT_DIR"), #file)); }
    })
}

/// The ways to find a chip by its name.
pub(crate) fn index(names: &[&str]) -> String {
    let modules: Vec<Ident> = names.iter().map(|name| ident(name)).collect();
    let texts = names.iter().map(|name| format!("/{name}.yaml"));
    let types: Vec<Ident> = names.iter().map(|name| ident(&camel(name))).collect();
    let docs = names.iter().map(|name| format!(" The chip of the module `{name}`."));
    super::format(quote! {
        /// Every chip's table of names.
        pub static CHIPS: &[&info::ChipInfo] = &[#(&#modules::INFO),*];

        /// The description that each of [`CHIPS`] was generated from.
        pub static DESCRIPTIONS: &[&str] = &[#(include_str!(concat!(env!("OUT_DIR"), #texts))),*];

        /// A chip chosen by name. It dereferences to [`Chip`].
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "there is no heap to box a chip in")]
        pub enum AnyChip { #(#[doc = #docs] #types(#modules::#types)),* }

        impl AnyChip {
            /// The chip at power-on, if both names are known. Letter case does not matter.
            #[must_use]
            pub fn new(chip: &str, variant: &str) -> Option<Self> {
                match CHIPS.iter().find(|info| info.name.eq_ignore_ascii_case(chip))?.name {
                    #(#names => Some(Self::#types(#modules::#types::new(#modules::Variant::named(variant)?))),)*
                    _ => None,
                }
            }

            #[doc(hidden)]
            pub fn convert<T: ::startbit_chips::__runtime::FromChip>(self) -> T {
                match self { #(Self::#types(chip) => T::from_chip(chip),)* }
            }
        }

        impl core::ops::Deref for AnyChip {
            type Target = dyn Chip;

            fn deref(&self) -> &Self::Target {
                use ::startbit_chips::__runtime::AsDyn;
                match self { #(Self::#types(chip) => AsDyn::as_dyn(chip),)* }
            }
        }

        impl core::ops::DerefMut for AnyChip {
            fn deref_mut(&mut self) -> &mut Self::Target {
                use ::startbit_chips::__runtime::AsDyn;
                match self { #(Self::#types(chip) => AsDyn::as_dyn_mut(chip),)* }
            }
        }
    })
}
