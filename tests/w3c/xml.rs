//! XML's grammar beside expat, on generated documents and near misses of them.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use murex_compiler::Compiler;

/// What expat may find that is a constraint in the standard's prose, and no part of its grammar.
const CONSTRAINTS: [&str; 6] = [
    "mismatched tag",
    "duplicate attribute",
    "undefined entity",
    "reference to invalid character number",
    "unknown encoding",
    "illegal parameter entity reference",
];

const SLIPS: [&str; 22] = [
    "<", ">", "&", "-", "--", "]]>", "]", "?>", "?", "'", "\"", " ", "/", "=", ";", "!", "\u{1}",
    "\u{FFFE}", "é", "1", "<?xml ?>", "<?XmL?>",
];

fn some(rng: &mut Rng, most: usize, mut item: impl FnMut(&mut Rng) -> String) -> String {
    (0..rng.usize(..=most)).map(|_| item(rng)).collect()
}

fn pick(rng: &mut Rng, choices: &[&str]) -> String {
    choices[rng.usize(..choices.len())].to_owned()
}

/// Text that comes close to each of the endings that the grammar's differences forbid.
fn text(rng: &mut Rng) -> String {
    some(rng, 4, |rng| pick(rng, &["a", " ", "]", "]]", ">", "-", "?", "é", "\n", "😀"]))
}

fn misc(rng: &mut Rng) -> String {
    match rng.u8(..3) {
        0 => format!("<!--{}-->", text(rng)),
        1 => format!("<?{} {}?>", pick(rng, &["p", "xm", "xmlx", "Xml-a"]), text(rng)),
        _ => "\n".into(),
    }
}

fn element(rng: &mut Rng, depth: usize) -> String {
    let name = pick(rng, &["a", "b:c", "_d.1", "é"]);
    let attribute = |name| format!(" {name} = '{}&amp;'", text(&mut rng.fork()));
    let attributes: String = ["x", "y"][..depth % 3].iter().map(attribute).collect();
    if depth > 3 || rng.u8(..4) == 0 {
        return format!("<{name}{attributes}/>");
    }
    let content = some(rng, 4, |rng| match rng.u8(..6) {
        0 | 1 => element(rng, depth + 1),
        2 => format!("<![CDATA[{}<&]]>", text(rng)),
        3 => misc(rng),
        4 => pick(rng, &["&lt;", "&#65;", "&#x41;"]),
        _ => text(rng),
    });
    format!("<{name}{attributes}>{content}</{name} >")
}

/// The declaration is kept apart, since expat takes any version there.
fn document(rng: &mut Rng) -> (String, String) {
    let declarations = [
        "<!ELEMENT a (b, (c | d)*)+>",
        "<!ELEMENT b (#PCDATA | c)*>",
        "<!ATTLIST a x CDATA #IMPLIED y (p | q) 'p'>",
        "<!ENTITY e \"text\">",
        "<!NOTATION n PUBLIC 'id'>",
    ];
    let subset = some(rng, 3, |rng| pick(rng, &declarations));
    let doctype = some(rng, 1, |_| format!("<!DOCTYPE a [{subset}]>"));
    let body = [some(rng, 2, misc), doctype, element(rng, 0), some(rng, 2, misc)].concat();
    (pick(rng, &["", "<?xml version='1.0' encoding=\"UTF-8\"?>"]), body)
}

#[test]
#[ignore = "needs MUREX_CORPUS and xmlwf"]
fn xml_agrees_with_expat() {
    let compiled = Compiler::from_file(crate::corpus("xml/xml.ebnf")).compile().unwrap();
    assert!(compiled.warnings().is_empty() && compiled.recognizer().is_deterministic());
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("xml");
    std::fs::create_dir_all(&folder).unwrap();

    let rng = &mut Rng::with_seed(1);
    let mut documents = Vec::new();
    for index in 0..6000 {
        let (declaration, body) = document(rng);
        let mut body: Vec<_> = body.chars().collect();
        let at = rng.usize(..body.len());
        match index % 3 {
            0 => {}
            1 => drop(body.remove(at)),
            _ => drop(body.splice(at..at, pick(rng, &SLIPS).chars())),
        }
        documents.push(declaration + &String::from_iter(body));
        std::fs::write(folder.join(index.to_string()), &documents[index]).unwrap();
    }

    let names = (0..documents.len()).map(|index| index.to_string());
    let output = Command::new("xmlwf").arg("-k").args(names).current_dir(folder).output();
    let output = String::from_utf8(output.expect("xmlwf is installed").stdout).unwrap();
    let faults: HashMap<_, _> = output.lines().filter_map(|line| line.split_once(':')).collect();
    let mut counts = [0; 2];
    for (index, document) in documents.iter().enumerate() {
        let fault = faults.get(&*index.to_string());
        let is_constraint = fault.is_some_and(|f| CONSTRAINTS.iter().any(|c| f.contains(c)));
        // expat has the names of the fourth edition, in which no emoji is a letter.
        let parsed = compiled.parser().parse(document);
        let has_new_name =
            parsed.as_ref().is_ok_and(|tree| tree.all("NameStartChar").any(|c| c.as_str() == "😀"));
        assert_eq!(parsed.is_ok(), compiled.recognizer().accepts(document), "{document:?}");
        if !is_constraint && !has_new_name {
            assert_eq!(parsed.is_ok(), fault.is_none(), "{document:?}: {fault:?}");
            counts[usize::from(fault.is_none())] += 1;
        }
    }
    assert!(counts[0] > 2000 && counts[1] > 2000, "{counts:?}");
}
