//! Whole documents, as text and as XML, alone and beside one another.
#![no_main]

use murex_compiler::Compiler;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let page = |number, text: &str| format!("Request for Comments: {number}\n\n{text}");
    // Nothing in a document's text is an error until the start reaches it.
    Compiler::from_abnf(page(1, text)).all_rules().unwrap();
    murex_fuzz::compile(Compiler::from_abnf(page(1, text)));
    murex_fuzz::compile(Compiler::from_abnf(format!("<rfc number='1'>{text}</rfc>")));
    murex_fuzz::compile(Compiler::from_abnf(format!("<!DOCTYPE rfc {text}")));
    let figure = format!("<rfc><sourcecode type='abnf'>{text}</sourcecode></rfc>");
    murex_fuzz::compile(Compiler::from_abnf(figure));

    let parts = text.split('~').zip(1..5).map(|(part, number)| page(number, part));
    let items: String = parts.map(|part| format!("abnf({part:?});")).collect();
    murex_fuzz::compile(Compiler::from_body(items));
});
