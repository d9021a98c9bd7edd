//! The input is the rows of a sheet, since checksums would stop nearly every change to an archive.

#![no_main]

#[path = "../../tests/it/workbooks/parts.rs"]
mod parts;

use edgecsp_formats::{Format, decode};

libfuzzer_sys::fuzz_target!(|rows: &[u8]| {
    if let Ok(decoded) = decode(&parts::one_sheet(rows)[..], None) {
        edgecsp_formats_fuzz::read(&decoded.text, Format::Xlsx);
    }
});
