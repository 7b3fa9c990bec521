#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    diskfit_fuzz::json(input);
});
