//! Several standards in one grammar: citations, `source::rule` and `#[replace]`.

use murex_compiler::Compiler;
use murex_compiler::term::{Id, Role};

use crate::support::{language, one_error, rfc, warnings, with_files};

const ALL: &str = r#"include "web.txt"; include "place.txt"; include "mail-1.abnf";"#;

const WEB: &str = r#"
   request = "GET " Host "/" far-host ":" port
   Host = "H"
   far-host = <host, see [PLACE], Section 2>
   port = <port, see [PLACE], Section 3>
   from = sender word

   ; sender: from RFC 3

   word = <a word as in [WORDS]>

   [PLACE]  Whelk, B., "Places, after RFC 7", STD 1,
            RFC 2, May 2031.

   [WORDS]  Whelk, B., "Words", Work in Progress, draft-whelk-
            words-04, May 2031."#;

fn standards(name: &str) -> impl Fn(&str) -> Compiler + use<> {
    let grammar = with_files(
        name,
        &[
            ("web.txt", &rfc(1, WEB)),
            ("place.txt", &rfc(2, "   place = host port\n   host = \"p\"\n   port = \"80\"")),
            ("mail-1.abnf", "mail = host port\nhost = \"m\"\nport = \"25\""),
            (
                "old.txt",
                &rfc(9, "   HOST = \"old\"\n   char = \"c\"\n   SP = \"_\"\n   old = SP char"),
            ),
            ("more.txt", &rfc(8, "   port = <see RFC 2>\n   port =/ \"443\"\n   text = CHAR SP")),
            ("own.murex", "host = 'o'; own = host;"),
            ("sub/own.murex", "host = 's';"),
        ],
    );
    move |text| grammar(&text.replace("ALL", ALL))
}

#[test]
fn the_cited_document_wins() {
    let grammar = standards("cited");
    language(grammar("ALL request"), &["GET H/p:80"], &["GET H/m:80", "GET H/p:25", "GET H/H:80"]);
    language(grammar("ALL place mail"), &["p80m25"], &["p80p80"]);
    language(grammar(r#"include "web.txt"; include "mail-1.abnf";"#), &["GET H/m:25"], &[]);
    language(grammar(r#"ALL include "more.txt"; place mail"#), &["p443m25"], &["p80m443"]);
    let labelled = r#"abnf("s = <x, see [B]>"); abnf("x = %x61"); abnf("x = %x62") as b;"#;
    language(grammar(labelled), &["b"], &["a"]);
}

#[test]
fn open_names_are_listed_with_what_they_cite() {
    let grammar = standards("open");
    let text = r#"include "web.txt"; include "old.txt"; request from"#;
    let error =
        one_error(grammar(text), "sender", "include RFC 3 and RFC 2 and draft-whelk-words, or");
    let message = error.message();
    let lines: Vec<_> =
        message.lines().skip(1).map(|line| line.split(" (").next().unwrap().trim()).collect();
    let expected = [
        "`sender` is undefined, and a comment cites RFC 3",
        "`far-host` holds prose that cites RFC 2",
        "`port` holds prose that cites RFC 2",
        "`word` holds prose that cites draft-whelk-words",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_documents_core_rules_are_its_own() {
    let grammar = standards("core");
    let both = r#"include "old.txt"; include "more.txt";"#;
    language(grammar(&format!("{both} old text char CHAR")), &["_cx cy"], &["_cx_cy"]);
    language(grammar(&format!("{both} SP = '-'; old text")), &["_cx-"], &["_cx "]);
    language(grammar(&format!("{both} #[replace] SP = '-'; old text")), &["-cx-"], &["_cx-"]);
}

#[test]
fn a_source_is_named_by_its_stem_or_by_as() {
    let grammar = standards("qualified");
    language(
        grammar("ALL place::host mail_1::HOST web::host web::port web::DIGIT"),
        &["pmH801"],
        &[],
    );
    language(grammar(r#"ALL include "place.txt" as p; p::host place::host"#), &["pp"], &[]);
    language(grammar(r#"ALL include "own.murex"; own::host own"#), &["oo"], &[]);
    language(grammar("ALL").start("mail-1::host"), &["m"], &["p"]);
    language(grammar("ALL").start("Host"), &["H"], &["p"]);
    one_error(grammar("ALL host"), "host", "say which, as in `place::host`");
    one_error(grammar("ALL").start("host"), "", "could mean");
    one_error(grammar("ALL post::host"), "post::host", "`web`, `place`, `mail_1`");
    one_error(grammar("ALL place::mail"), "place::mail", "`place` has no rule `mail`");
    one_error(grammar("ALL place::hots"), "place::hots", "did you mean `place::host`?");
    let same_stem = r#"include "own.murex"; include "sub/own.murex"; own::host"#;
    one_error(grammar(same_stem), "own::host", "name the sources with `as`");
    one_error(grammar("ALL place::host = 'x';"), "place::host", "put `#[replace]` before it");
}

#[test]
fn kept_rules_are_named_like_any_other() {
    let grammar = standards("kept");
    let kept = |grammar: Compiler| {
        let parsed = grammar.parse().unwrap();
        let rule = |&id| (parsed.written.grammar.rule(id).name.to_string(), id.index());
        assert!(parsed.kept.iter().all(|&id| matches!(
            parsed.written.role(id),
            Role::Named { folded: true, core: false, .. }
        )));
        parsed.kept.iter().map(rule).collect::<Vec<(String, usize)>>()
    };
    let both = "place::host mail_1::host";
    assert_eq!(kept(grammar(&format!("#![keep(mail_1::host)] ALL {both}"))), [("host".into(), 1)]);
    assert_eq!(kept(grammar(&format!("ALL {both}")).keep(["place::host"])), [("host".into(), 0)]);
    assert_eq!(kept(grammar("#![keep(host)] ALL mail")), [("host".into(), 1)]);
    assert_eq!(kept(grammar("#![keep(far_host)] ALL far_host")), [("far-host".into(), 0)]);
    one_error(grammar(&format!("#![keep(host)] ALL {both}")), "host", "could mean");
}

#[test]
fn a_replacement_serves_every_use() {
    let grammar = standards("replace");
    let web = r#"include "web.txt"; include "place.txt";"#;
    let replaced = grammar(&format!("{web} #[replace] host = 'x'; request place place::host host"));
    assert!(warnings(replaced.clone()).is_empty());
    language(replaced, &["GET H/x:80x80xx"], &["GET H/p:80x80xx"]);
    language(grammar(&format!("#[replace] port = '1'; {web}")), &["GET H/p:1"], &["GET H/p:80"]);
    language(grammar("ALL #[replace] mail_1::host = 'x'; place mail"), &["p80x25"], &["p80m25"]);
    language(grammar("ALL #[replace] web::port = '1'; request place"), &["GET H/p:1p80"], &[]);
    language(
        grammar("ALL #[replace] place = place::place | '(' place ')'; place"),
        &["((p80))"],
        &[],
    );
    language(grammar(r#"include "own.murex"; #[replace] host = 'x'; own"#), &["x"], &["o"]);
    let widened = "ALL #[replace] web::port = web::port | '1'; request";
    language(grammar(widened), &["GET H/p:1", "GET H/p:80"], &["GET H/p:25"]);
    let supplied = "ALL #[replace] web::sender = mail; #[replace] word = 'w'; from";
    language(grammar(supplied), &["m25w"], &[]);

    let twins = r#"abnf("a = s\ns = t\nt = %x31") as one; abnf("b = s\ns = t\nt = %x31");"#;
    language(grammar(&format!("{twins} #[replace] t = '2'; a b")), &["22"], &["21"]);
    language(grammar(&format!("{twins} #[replace] one::t = '2'; a b")), &["21"], &["22"]);
}

#[test]
fn a_mistaken_replacement_is_reported() {
    let grammar = standards("mistaken");
    one_error(grammar("ALL #[replace] host = 'x';"), "host", "could mean");
    one_error(grammar("ALL #[replace] plaec = 'x';"), "plaec", "did you mean `place`?");
    one_error(grammar("ALL #[replace] place::mail = 'x';"), "place::mail", "no rule `place::mail`");
    one_error(grammar("ALL #[replace] mail = 'x'; #[replace] mail = 'y';"), "mail", "twice");
    one_error(
        grammar("ALL #[replace] mail = 'x'; #[replace] mail_1::mail = 'y';"),
        "mail_1::mail",
        "twice",
    );
    one_error(grammar(r#"#[replace] include "web.txt";"#), "#[replace]", "applies to a rule");
    let forgotten = grammar("ALL host = 'x'; mail").compile().unwrap();
    assert!(forgotten.warnings()[0].help().contains("put `#[replace]` before"));
    assert!(forgotten.recognizer().accepts("m25"));
}
