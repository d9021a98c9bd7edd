#![no_main]

// An input is a problem in any format, followed by a certificate file.
libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(start) = text.find("edgecsp") {
        let (problem, certificates) = text.split_at(start);
        edgecsp_formats_fuzz::certificate::check(problem, certificates);
    }
});
