#![no_main]

use edgecsp_formats::decode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(decoded) = decode(bytes, None)
        && let Ok(format) = decoded.format(None)
    {
        edgecsp_formats_fuzz::read(&decoded.text, format);
    }
});
