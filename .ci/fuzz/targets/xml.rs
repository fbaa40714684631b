#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| arkrule::fuzzing::xml(input));
