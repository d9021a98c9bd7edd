#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(file) = edgecsp_formats::formula::read_cnf(text) {
        edgecsp_formats_fuzz::formula::check_recovery(&file.formula);
    }
});
