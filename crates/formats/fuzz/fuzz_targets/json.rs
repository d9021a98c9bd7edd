#![no_main]

use edgecsp_formats::Format;

libfuzzer_sys::fuzz_target!(|text: &str| edgecsp_formats_fuzz::read(text, Format::Json));
