#![no_main]

use edgecsp_formats::{Format, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(decoded) = decode(bytes, None)
        && let Ok(format) = Format::detect(None, &decoded.text)
    {
        edgecsp_formats_fuzz::read(&decoded.text, format);
    }
});
