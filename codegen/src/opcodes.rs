//! The 6301's opcode table, as Rust: a table for tools, and the execution core's dispatch.

use std::path::Path;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub(crate) const FILE_NAME: &str = "hd6301-opcodes.tsv";
const LIMIT_BYTES: u64 = 1 << 20;
/// The execution core relies on no step being longer.
const MOST_CYCLES: u8 = 16;
const COLUMNS: [&str; 6] = ["opcode", "mnemonic", "mode", "bytes", "cycles", "flags"];

/// Each addressing mode's name in the table, its name in Rust, and an instruction's length in it.
const MODES: [(&str, &str, u8); 9] = [
    ("inh", "Inherent", 1),
    ("imm8", "Immediate8", 2),
    ("imm16", "Immediate16", 3),
    ("dir", "Direct", 2),
    ("idx", "Indexed", 2),
    ("ext", "Extended", 3),
    ("rel", "Relative", 2),
    ("imm+dir", "MaskDirect", 3),
    ("imm+idx", "MaskIndexed", 3),
];

#[derive(Clone, Debug)]
struct Row {
    mnemonic: String,
    mode: &'static str,
    bytes: u8,
    cycles: u8,
    flags: String,
}

/// Reads the opcode table in `chips_dir` and returns the Rust for it.
///
/// # Errors
/// Names the file, the line and the mistake.
pub(crate) fn generate(chips_dir: &Path) -> Result<String, String> {
    let path = chips_dir.join(FILE_NAME);
    let text = startbit_text::read(&path, LIMIT_BYTES)
        .map_err(|error| format!("{}: {error}", path.display()))?;
    let rows =
        parse(&text).map_err(|(line, cause)| format!("{}:{line}: {cause}", path.display()))?;
    let file = syn::parse2(emit(&rows)).map_err(|error| error.to_string())?;
    Ok(prettyplease::unparse(&file))
}

/// The row of each of the 256 opcodes, or a line number and what is wrong there.
fn parse(text: &str) -> Result<Vec<Option<Row>>, (usize, String)> {
    let mut rows: Vec<Option<Row>> = vec![None; 256];
    for (index, line) in text.lines().enumerate() {
        let cells: Vec<&str> = line.split('#').next().unwrap_or("").split_whitespace().collect();
        if cells.first().is_none_or(|first| first.eq_ignore_ascii_case(COLUMNS[0])) {
            continue;
        }
        let (opcode, row) = parse_row(&cells).map_err(|cause| (index + 1, cause))?;
        if rows[usize::from(opcode)].replace(row).is_some() {
            return Err((index + 1, format!("opcode {opcode:02X} is listed twice")));
        }
    }
    Ok(rows)
}

fn parse_row(cells: &[&str]) -> Result<(u8, Row), String> {
    let &[opcode, mnemonic, mode, bytes, cycles, flags] = cells else {
        return Err(format!("expected the columns {}", COLUMNS.join(", ")));
    };
    let opcode =
        u8::from_str_radix(opcode, 16).map_err(|_| format!("`{opcode}` is not a byte in hex"))?;
    if !(3..=4).contains(&mnemonic.len()) || !mnemonic.bytes().all(|c| c.is_ascii_alphabetic()) {
        return Err(format!("`{mnemonic}` is not a mnemonic of three or four letters"));
    }
    let &(_, rust_mode, length) =
        MODES.iter().find(|(name, ..)| name.eq_ignore_ascii_case(mode)).ok_or_else(|| {
            format!("`{mode}` is not one of the modes {}", MODES.map(|(name, ..)| name).join(", "))
        })?;
    if bytes.parse() != Ok(length) {
        return Err(format!("an instruction in mode `{mode}` has {length} bytes, not `{bytes}`"));
    }
    let cycles =
        cycles.parse().ok().filter(|count| (length..=MOST_CYCLES).contains(count)).ok_or_else(
            || format!("`{cycles}` is not a count of cycles from {length} to {MOST_CYCLES}"),
        )?;
    if flags.len() != 6 || !flags.chars().all(|flag| ".*01".contains(flag)) {
        return Err(format!("`{flags}` is not six of `.`, `*`, `0` and `1`"));
    }
    let mnemonic = mnemonic.to_ascii_uppercase();
    Ok((opcode, Row { mnemonic, mode: rust_mode, bytes: length, cycles, flags: flags.to_owned() }))
}

fn emit(rows: &[Option<Row>]) -> TokenStream {
    let mut entries: Vec<TokenStream> = Vec::new();
    let mut arms: Vec<TokenStream> = Vec::new();
    let mut undefined: Vec<Literal> = Vec::new();
    for (opcode, row) in (0..=u8::MAX).zip(rows) {
        let Some(Row { mnemonic, mode, bytes, cycles, flags }) = row else {
            entries.push(quote!(None));
            undefined.push(Literal::u8_unsuffixed(opcode));
            continue;
        };
        let mode = format_ident!("{mode}");
        let operation = format_ident!("{}", mnemonic.to_ascii_lowercase());
        let [opcode, bytes, cycles] = [opcode, *bytes, *cycles].map(Literal::u8_unsuffixed);
        entries.push(quote! {
            Some(Opcode {
                mnemonic: #mnemonic, mode: Mode::#mode, bytes: #bytes, cycles: #cycles, flags: #flags
            })
        });
        arms.push(quote!(#opcode #operation #mode #bytes #cycles;));
    }
    quote! {
        /// Each opcode's instruction, or `None` where the opcode is undefined and traps.
        pub static OPCODES: [Option<Opcode>; 256] = [#(#entries),*];

        /// Calls `callback!` with `opcode operation mode bytes cycles;` for each instruction,
        /// and then the undefined opcodes.
        macro_rules! with_opcodes {
            ($callback:ident) => { $callback! { #(#arms)* undefined #(#undefined)* } };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn letter_case_blanks_and_comments_do_not_matter() {
        let rows = parse("# note\nOpcode\tmnemonic\n\n8b  adda IMM8 2 2 *.****  # add").unwrap();
        let row = rows[0x8B].as_ref().unwrap();
        assert_eq!((row.mnemonic.as_str(), row.mode, row.cycles), ("ADDA", "Immediate8", 2));
        assert_eq!(rows.iter().flatten().count(), 1);
    }

    #[test]
    fn a_mistake_is_reported_with_its_line() {
        for (row, cause) in [
            ("01 NOP inh 1 1 ......", "listed twice"),
            ("100 NOP inh 1 1 ......", "not a byte"),
            ("02 N(P inh 1 1 ......", "not a mnemonic"),
            ("02 NOP far 1 1 ......", "not one of the modes"),
            ("02 NOP ext 2 3 ......", "has 3 bytes"),
            ("02 NOP inh 1 0 ......", "count of cycles"),
            ("02 NOP inh 1 17 ......", "count of cycles"),
            ("02 NOP inh 1 1 ..x...", "not six of"),
            ("02 NOP inh", "expected the columns"),
        ] {
            let (line, message) = parse(&format!("01 NOP inh 1 1 ......\n{row}")).unwrap_err();
            assert!(line == 2 && message.contains(cause), "{row}: {line}: {message}");
        }
    }
}
