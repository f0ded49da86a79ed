//! Tables stay as small as the manual says. Budgets count steps, so a size is the same on each run.

use murex_compiler::Compiler;
use murex_compiler::build::Stride;

#[test]
fn tables_are_small_and_still_take_wide_steps() {
    for (body, most) in [
        ("('0'..='9')+", 8_000),
        (r#""hello""#, 8_000),
        ("mu x. ('(' x ')')*", 8_000),
        (r#"regex(r"\d{4}-\d{2}-\d{2}")"#, 160_000),
        (r#"regex(r"\w+")"#, 160_000),
        (r#"include "../benches/grammars/uri.murex";"#, 160_000),
        (r#"include "../examples/json.murex";"#, 512_000),
    ] {
        let sizes = Compiler::from_body(body).compile().unwrap().build().sizes;
        assert!(sizes.bytes <= most && sizes.stride > Stride::One, "{body}: {sizes:?}");
    }
}
