//! Each stated limit, at its value and far above, and long grammars that are within all of them.

use murex_compiler::Compiler;

use crate::support::{abnf, body, errors, folder, language};

#[track_caller]
fn refused(grammar: Compiler, words: &str) {
    let found: Vec<_> = errors(&grammar).iter().map(|error| error.message()).collect();
    assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
}

#[test]
fn nesting() {
    let notations: [fn(usize) -> Compiler; 7] = [
        |depth| body(&format!("{}'a'{}", "('b' | 'c' ".repeat(depth), ")*".repeat(depth))),
        |depth| body(&format!("{}'a'", "mu x. ".repeat(depth))),
        |depth| abnf(&format!("s = {}SP{}", "*[SP / LF ".repeat(depth), "]".repeat(depth))),
        |depth| body(&format!("textbook(\"{}a{}\")", "(".repeat(depth), ")".repeat(depth))),
        |depth| body(&format!("textbook(\"{}a\")", "μx.".repeat(depth))),
        |depth| body(&format!("regex(\"{}a{}\")", "(".repeat(depth), ")".repeat(depth))),
        |depth| body(&format!("(regex(\"a{}\"))", "{1}".repeat(depth - 1))),
    ];
    for notation in notations {
        notation(200).parse().unwrap();
        refused(notation(201), "limit of 200");
        refused(notation(100_000), "limit of 200");
    }
    refused(body(&"(".repeat(100_000)), "unclosed");
    refused(body(&format!("{}{}", "[".repeat(100_000), "]".repeat(100_000))), "a class holds");
    language(body(&format!("textbook(\"a{}\")", "*".repeat(100_000))), &["aa"], &["b"]);
}

#[test]
fn nesting_among_tokens() {
    let group = |inner| proc_macro2::Group::new(proc_macro2::Delimiter::Parenthesis, inner);
    let nested = (0..100_000)
        .fold(quote::quote!('a'), |inner, _| proc_macro2::TokenTree::from(group(inner)).into());
    let output = murex_compiler::expand(quote::quote!(::murex; #nested)).to_string();
    assert!(output.contains("limit of 200"), "{output}");
}

#[test]
fn counts() {
    body("'a'{100000} ('b'{1000}){1000} (('c'*)+){9,}").parse().unwrap();
    for text in ["'a'{100001}", "'a'{0,99999999999999999999}", "regex(\"a{100001}\")"] {
        refused(body(text), "limit of 100000");
    }
    refused(abnf("s = 4294967297\"a\""), "limit of 100000");
    refused(body("r = 'a'; ((r{1000}){1000}){1000}"), "limit of 1000000");
    refused(body("((regex(\"a{1000}\") | 'b'){1001,}){2}"), "limit of 1000000");
    refused(abnf("s = 1000(1000#(*2SP))"), "limit of 1000000");
}

#[test]
fn source_size() {
    let padded = |size: usize| format!("s = SP ;{}", "x".repeat(size - 8));
    abnf(&padded(4 << 20)).parse().unwrap();
    refused(abnf(&padded((4 << 20) + 1)), "size limit of 4194304");
    let half = padded(3 << 20);
    let folder = folder("large", &[("a", half.as_bytes()), ("b", half.as_bytes())]);
    refused(Compiler::from_file(folder.join("a")).include(folder.join("b")), "size limit");
}

#[test]
fn include_depth() {
    let text = |level| match level {
        33 => "s = 'a';".to_owned(),
        _ => format!("include \"{0}.murex\"; include \"{0}.murex\";", level + 1),
    };
    let files: Vec<_> = (1..=33).map(|level| (format!("{level}.murex"), text(level))).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (&**name, text.as_bytes())).collect();
    let folder = folder("deep", &files);
    language(Compiler::from_file(folder.join("2.murex")), &["a"], &[""]);
    assert!(errors(&Compiler::from_file(folder.join("1.murex")))[0].message().contains("of 32"));
}

#[test]
fn large_classes() {
    body(&r#"regex(r"\d\pL") "#.repeat(500)).parse().unwrap();
    refused(body(&r#"regex(r"\d\pL") "#.repeat(50_000)), "limit of 1000 large");
    refused(body(&format!("regex(r\"(?i){}\")", r"\p{Any}".repeat(101))), "limit of 1000 large");
}

#[test]
fn depth_of_a_condition() {
    let chain = |depth: usize| {
        let rules: String = (0..depth).map(|n| format!("r{n} = r{} - 'b';", n + 1)).collect();
        body(&format!("s = _ - r0; {rules} r{depth} = 'a';"))
    };
    language(chain(245), &["b", "c"], &["a"]);
    refused(chain(260), "limit of 250");
    refused(chain(20_000), "limit of 250");
}

#[test]
fn a_table_that_is_too_large_is_an_error() {
    let error = body(&"_ ".repeat(100_000)).compile().unwrap_err().to_string();
    assert!(error.contains("limit on table size"), "{error}");
}

#[test]
fn many_names_and_sources_take_linear_time() {
    let all = |item: &dyn Fn(usize) -> String| (0..20_000).map(item).collect::<String>();
    let chain = all(&|n| format!("r{n} = r{}\n", n + 1));
    for text in [
        format!("abnf(\"{chain}r20000 = SP\"); abnf(\"{chain}r20000 = LF\");"),
        format!("abnf(\"{chain}\"); {}", all(&|n| format!("#[replace] r{n} = 'a';"))),
        format!(
            "abnf(\"s = {}\"); t = 'a'; abnf(\"t = {}<a>\");",
            all(&|_| "t ".into()),
            all(&|_| "SP ".into())
        ),
        all(&|n| format!("abnf(\"s = {n}SP\nt{n} = s\");")),
    ] {
        body(&text).parse().unwrap();
    }
}

#[test]
fn long_grammars_load_on_a_small_stack() {
    const COUNT: usize = 10_000;
    let all = |item: fn(usize) -> String| (0..COUNT).map(item).collect::<String>();
    let grammars = [
        (body(&(all(|n| format!("r{n} = 'a' r{};", n + 1)) + "r10000 = 'b';")), COUNT + 1),
        (abnf(&(all(|n| format!("r{n} = \"a\" r{}\n", n + 1)) + "r10000 = \"b\"")), COUNT + 1),
        (body(&(all(|n| format!("\"w{n}\" | ")) + "'a'")), 0),
        (body(&all(|n| format!("\"w{n}\"? "))), 0),
        (abnf(&("s = \"a\"\n".to_owned() + &all(|n| format!("s =/ \"w{n}\"\n")))), 1),
    ];
    let load = move || {
        for (grammar, rules) in grammars {
            assert_eq!(grammar.parse().unwrap().grammar.rules.len(), rules);
        }
        assert_eq!(errors(&body(&all(|n| format!("r{n} = q{n};")))).len(), 50);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(load).unwrap().join().unwrap();
}

#[test]
fn the_help_for_a_large_grammar_names_its_cause() {
    let help = |text: &str| body(text).compile().unwrap_err().diagnostics()[0].help();
    let mut random = fastrand::Rng::with_seed(1);
    let word = |_| format!("\"{}\"", String::from_iter([0; 60].map(|_| random.lowercase())));
    assert!(help(&(0..4000).map(word).collect::<Vec<_>>().join("|")).contains("too much text"));
    assert!(help("'a'{100000} 'b'{100000} 'c'{100000}").contains("largest counts"));
    assert!(help(&" ".repeat(5 << 20)).contains("all its includes"));
}
