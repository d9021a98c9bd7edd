#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| edgecsp_formats_fuzz::readers::check_degrees(text));
