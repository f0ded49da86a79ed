//! Compile errors and warnings, as rustc shows them. `TRYBUILD=overwrite` records them anew.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
