//! Reads pages of diagrams back with an XML parser, and compares what they show with the grammar.

use std::collections::HashSet;
use std::path::PathBuf;
use std::{env, fs};

use murex_compiler::Compiler;
use murex_views::diagram::Diagrams;
use murex_views::rules::Selection;
use regex::Regex;
use roxmltree::{Document, Node, ParsingOptions};

const XLINK: (&str, &str) = ("http://www.w3.org/1999/xlink", "href");

fn page(compiler: &Compiler, selection: Selection, title: &str) -> String {
    let mut page = Vec::new();
    Diagrams::new(compiler, selection).unwrap().page(title, &mut page).unwrap();
    String::from_utf8(page).unwrap()
}

fn reached(compiler: &Compiler) -> String {
    page(compiler, Selection::Reached, "")
}

fn read(page: &str) -> Document<'_> {
    Document::parse_with_options(page, ParsingOptions { allow_dtd: true, ..Default::default() })
        .unwrap()
}

fn section<'a>(page: &'a Document, id: &str) -> Node<'a, 'a> {
    page.descendants().find(|node| node.attribute("id") == Some(id)).expect(id)
}

/// The words of a diagram, each with the id that it links to.
fn words(page: &Document, id: &str) -> Vec<String> {
    let word = |text: Node| {
        let link = text.ancestors().find_map(|node| node.attribute(XLINK));
        format!("{}{}", text.text().unwrap(), link.unwrap_or_default())
    };
    section(page, id).descendants().filter(|node| node.has_tag_name("text")).map(word).collect()
}

fn assert_links_lead_somewhere(page: &Document) {
    let ids: Vec<_> = page.descendants().filter_map(|node| node.attribute("id")).collect();
    let distinct: HashSet<_> = ids.iter().map(|id| format!("#{id}")).collect();
    assert_eq!(ids.len(), distinct.len());
    for link in page.descendants().filter(|node| node.has_tag_name("a")) {
        let target = link.attribute(XLINK).or(link.attribute("href")).unwrap();
        assert!(distinct.contains(target), "{target}");
    }
}

/// The pattern for the ways through a diagram, as a person would follow its rails.
fn ways(node: Node) -> Option<String> {
    let parts = || node.children().filter_map(ways).collect::<Vec<_>>();
    Some(match node.attribute("class")? {
        "terminal" => node.descendants().find(|n| n.has_tag_name("text"))?.text()?.replace('"', ""),
        "railroad" | "sequence" | "stack" => parts().concat(),
        "choice" | "multichoice" => format!("(?:{})", parts().join("|")),
        "optional" => format!("(?:{})?", parts().concat()),
        "repeat" => {
            let (back, body) = (node.children().find(|n| ways(*n).is_some())?, parts().pop()?);
            let note = back.descendants().find(|n| n.attribute("class") == Some("comment"));
            let note: Vec<_> = note.map_or("", |note| note.text().unwrap()).split(' ').collect();
            let (min, max) = match note[..] {
                [""] => (1, None),
                [min, "or", "more"] => (min.parse().ok()?, None),
                [count, "times"] => (count.parse().ok()?, count.parse::<u32>().ok()),
                ["up", "to", max] => (1, max.parse().ok()),
                [min, "to", max] => (min.parse::<u32>().ok()?, max.parse().ok()),
                _ => panic!("{note:?}"),
            };
            let max = max.map_or(String::new(), |max| (max - 1).to_string());
            format!("{body}(?:{}{body}){{{},{max}}}", ways(back)?, min - 1)
        }
        _ => return None,
    })
}

fn random_abnf(dice: &mut fastrand::Rng, depth: usize) -> String {
    let mut several = |most, separator| {
        let parts: Vec<_> =
            (0..dice.usize(2..=most)).map(|_| random_abnf(dice, depth - 1)).collect();
        format!("({})", parts.join(separator))
    };
    match depth {
        0 => ["\"a\"", "\"b\"", "\"ab\"", "\",\""][dice.usize(..4)].into(),
        1 | 3 => several(if depth == 1 { 12 } else { 2 }, " / "),
        4 => several(2, " "),
        _ => {
            let counts = ["", "*", "1*", "2*", "*2", "2*3", "2", "1", "0*1", "#", "1#", "2#3"];
            let (count, shallow) = (counts[dice.usize(..counts.len())], dice.usize(..2));
            format!("{count}({} [{}])", random_abnf(dice, shallow), random_abnf(dice, 0))
        }
    }
}

#[test]
fn the_ways_through_a_diagram_are_the_sentences() {
    let mut texts = vec![String::new()];
    for shorter in 0..364 {
        texts.extend(['a', 'b', ','].map(|letter| format!("{}{letter}", texts[shorter])));
    }
    let (mut accepted, mut shapes) = (0, String::new());
    for seed in 0..120 {
        let dice = &mut fastrand::Rng::with_seed(seed);
        let (depth, width) = (dice.usize(2..=4), dice.u32(200..1200));
        let grammar = format!("r = {}\nr =/ {}", random_abnf(dice, depth), random_abnf(dice, 2));
        let compiler = Compiler::from_body(format!("#![compact] abnf(r##\"{grammar}\"##);"));
        let html: String =
            Diagrams::new(&compiler, Selection::Reached).unwrap().sections(width).collect();
        let page = read(&html);
        let svg = page.descendants().find(|node| node.has_tag_name("svg")).unwrap();
        let pattern = Regex::new(&format!("^{}$", ways(svg).unwrap())).unwrap();
        let recognizer = compiler.compile().unwrap().owned_recognizer();
        for text in &texts {
            assert_eq!(pattern.is_match(text), recognizer.accepts(text), "{text:?} in {grammar}");
            accepted += usize::from(pattern.is_match(text));
        }
        shapes += &html;
    }
    assert!(accepted > 1000 && shapes.contains("\"stack\"") && shapes.contains("\"multichoice\""));
}

#[test]
fn terminals_are_spelled_as_they_were_written() {
    let body = r##"
        a = "if"i 'a'..='z' [^ '"'] _ regex(r"\p{L}+") b'\xFF' b c;
        abnf(r#"b = %s"Ab" %x30-39 %d104.105 %x0D HEXDIG"#);
        ebnf("c ::= #x41 [^<&] 'x'");
    "##;
    let html = reached(&Compiler::from_body(body));
    let page = read(&html);
    assert_eq!(
        words(&page, "rule-a").join("  "),
        r#""if"i  'a'..='z'  [^ '"']  _  regex(r"\p{L}+")  b'\xFF'  b#rule-b  c#rule-c"#
    );
    assert_eq!(
        words(&page, "rule-b"),
        ["%s\"Ab\"", "%x30-39 ‘0’–‘9’", "%d104.105 ‘hi’", "%x0D", "HEXDIG#rule-HEXDIG"]
    );
    assert_eq!(words(&page, "rule-c"), ["#x41 ‘A’", "[^<&]", "'x'"]);
    assert_eq!(words(&page, "rule-HEXDIG"), ["'0'–'9'", "'A'–'F'", "'a'–'f'"]);
}

#[test]
fn conditions_binders_and_options_are_drawn() {
    let body = "#![skip(s)] s = ' '; x = 'x'+ - \"xx\"; !'y' x (mu x. '(' x? ')')";
    let html = reached(&Compiler::from_body(body));
    let page = read(&html);
    assert_eq!(words(&page, "start"), ["not before", "'y'", "x#rule-x", "μx", "'('", "x", "')'"]);
    assert_eq!(words(&page, "rule-x"), ["but not", "\"xx\"", "'x'"]);
    assert_eq!(words(&page, "skip"), ["s#rule-s"]);
}

#[test]
fn a_name_links_to_the_rule_that_it_means() {
    let files = [
        ("one.abnf", "first = WORD far\nword = \"1\"\nfar = <second, see two>"),
        ("two.abnf", "second = word\nword = \"2\""),
    ];
    let files = files.map(|(name, text)| (name.into(), text.into())).to_vec();
    let body = r#"include "one.abnf"; include "two.abnf"; first"#;
    let html = reached(&Compiler::from_body(body).with_files(files));
    let page = read(&html);
    assert_eq!(words(&page, "rule-first"), ["WORD#rule-word", "far#rule-far"]);
    assert_eq!(words(&page, "rule-far"), ["<second, see two>#rule-second"]);
    assert_eq!(words(&page, "rule-second"), ["word#rule-word.2"]);
    assert_eq!([words(&page, "rule-word"), words(&page, "rule-word.2")], [["\"1\""], ["\"2\""]]);
    let users = section(&page, "rule-word.2").children().find(|node| node.has_tag_name("p"));
    assert_eq!(users.unwrap().first_element_child().unwrap().text(), Some("second"));
    assert_links_lead_somewhere(&page);
}

#[test]
fn markup_stays_text() {
    let markup = "</title></svg><script>alert(1)</script>";
    let grammar =
        format!("a ::= '{markup}\u{1B}\u{202E}' <\" onclick=\"x>\n<\" onclick=\"x> ::= 'b'");
    let files = vec![("<img src=x>.ebnf".into(), grammar)];
    let compiler = Compiler::from_file("<img src=x>.ebnf").with_files(files);
    let html = page(&compiler, Selection::Reached, markup);
    let page = read(&html);
    assert!(!html.contains(['\u{1B}', '\u{202E}']));
    for node in page.descendants() {
        assert!(!node.has_tag_name("script") && !node.has_tag_name("img"));
        assert!(!node.has_attribute("onclick") && !node.has_attribute("src"));
    }
    assert_eq!(words(&page, "rule-a")[0], format!("'{markup}\\u{{1b}}\\u{{202e}}'"));
    assert_eq!(page.descendants().find(|n| n.has_tag_name("title")).unwrap().text(), Some(markup));
    assert_links_lead_somewhere(&page);
}

#[test]
fn the_deepest_nesting_is_drawn() {
    for (open, close) in
        [("('a' | 'b' ", ")*"), ("('a' 'b' | ", " - 'c'){2,3}"), ("(mu x. 'a' ", ")?")]
    {
        let depth = if close.contains('{') { 12 } else { 200 / open.matches(['(', '.']).count() };
        let body = format!("r = {}'z'{};", open.repeat(depth), close.repeat(depth));
        let html = page(&Compiler::from_body(body), Selection::All, "");
        assert_eq!(html.matches("class=\"terminal\"").count(), html.matches("&#x27;").count() / 4);
    }
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn whole_standards_are_drawn_and_linked() {
    let corpus = PathBuf::from(env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set"));
    let mut documents = 0;
    for path in fs::read_dir(corpus.join("rfcs")).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension() == Some("md".as_ref()) {
            continue;
        }
        let compiler = Compiler::from_file(&path);
        let html = page(&compiler, Selection::All, "");
        let page = read(&html);
        assert_links_lead_somewhere(&page);
        let shown = page.descendants().filter(|node| node.has_tag_name("pre"));
        let shown: HashSet<_> = shown.filter_map(|node| node.text()).collect();
        let stated = compiler.all_rules().unwrap();
        let missing = stated.iter().filter(|rule| !shown.contains(&*rule.text));
        // Prose that stands for a core rule gives way to it.
        let missing: Vec<_> = missing.filter(|rule| !rule.text.contains('<')).collect();
        assert!(missing.is_empty(), "{}: {missing:?}", path.display());
        documents += 1;
    }
    assert!(documents > 0);
}
