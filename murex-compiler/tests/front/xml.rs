//! Whole documents in XML.

use crate::support::{abnf, errors, language, one_error, one_warning, plainly, rfc, with_files};

fn document(middle: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<!-- s = \"no\" -->\n<!DOCTYPE rfc [ <!ENTITY or \"&#47;\"> ]>\n\
         <rfc number='9999'>\n<t>s = \"text\"</t>\n{middle}\n</rfc>\n"
    )
}

#[test]
fn rules_come_from_figures() {
    for figure in [
        "<sourcecode type='abnf'><![CDATA[s = \"<\" /\n  \"&\"]]></sourcecode>",
        "<sourcecode type='ABNF9110'>s = &quot;&lt;&quot; &or; \"&#x26;\"</sourcecode>",
        "<figure><artwork>\n s = \"&lt;\" <!-- or -->/ <![CDATA[\"&\"]]>\n</artwork></figure>",
        "<artwork type='abnf'><iref item='s'/>s = <x:ref>t</x:ref> / \"&amp;\"\nt = %x3C</artwork>",
    ] {
        language(abnf(&document(figure)), &["<", "&"], &["text", "no"]);
    }
    language(
        abnf("\n<rfc><artwork>s = \"a\"</artwork><artwork>  \"b\"</artwork></rfc>"),
        &["a"],
        &["ab"],
    );
}

#[test]
fn other_figures_do_no_harm() {
    let figures = "<sourcecode type='abnf'>s = \"a\"</sourcecode>
        <sourcecode type='cddl'>s = \"b\" / \"c\"</sourcecode>
        <artwork>s = \"d\"</artwork><sourcecode type='abnf' src='more.abnf'/>";
    language(abnf(&document(figures)), &["a"], &["b", "d"]);
}

#[test]
fn an_error_points_into_the_markup() {
    let text = document("<sourcecode type='abnf'>s = \"&lt;\" t\nt = &lt;words&gt;</sourcecode>");
    one_error(abnf(&text), "&lt;words&gt;", "`t` holds prose (<abnf>:7)");
    let text = document("<sourcecode type='abnf'>s = \"a\" &unknown;</sourcecode>");
    one_error(abnf(&text), "&", "`s` cannot be read");
}

#[test]
fn broken_markup_is_an_error() {
    let whole = document("<sourcecode type='abnf'><![CDATA[s = \"a\" / \"b\"]]></sourcecode>");
    for end in 2..whole.trim_end().len() {
        let is_in_root_name = whole[..end].ends_with("<r") || whole[..end].ends_with("<rf");
        let words = if is_in_root_name { "not `rfc`" } else { "not well-formed" };
        one_error(abnf(&whole[..end]), "", words);
    }
    one_error(abnf("<rfc><t></b></rfc>"), "", "not well-formed");
    one_error(abnf("<!DOCTYPE html>\n<html>s = \"a\"</html>"), "", "not `rfc`");
}

#[test]
fn entities_and_depth_are_bounded() {
    let entities: String =
        (1..40).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n - 1)).collect();
    let text = format!(
        "<!DOCTYPE rfc [<!ENTITY e0 'a'>{entities}]><rfc><artwork type='abnf'>s = &e39;</artwork></rfc>"
    );
    one_error(abnf(&text), "&", "cannot be read");
    let quoted = document("<artwork type='abnf'>s = \"a&mdash;b\"</artwork>");
    assert!(abnf(&quoted).compile().unwrap_err().to_string().contains("cannot be read"));
    language(
        abnf(&document("<artwork type='abnf'>s = \"a\" ; a&mdash;b</artwork>")),
        &["a"],
        &[""],
    );
    let (open, close) = ("<t>".repeat(100_000), "</t>".repeat(100_000));
    language(abnf(&document(&format!("{open}<artwork>s = \"a\"</artwork>{close}"))), &["a"], &[""]);
}

#[test]
fn references_say_what_is_cited() {
    for reference in [
        "<reference anchor='V'><seriesInfo name='STD' value='1'/><seriesInfo name='RFC' value='2'/></reference>",
        "<reference anchor='V' target='https://example.org/info/rfc2'/>",
        "<displayreference target='W' to='V'/><reference anchor='W' target='rfc2'></reference>",
    ] {
        let user = document(&format!("<artwork>vat = &lt;vat, see [V]></artwork>{reference}"));
        let cited = "<rfc><front><seriesInfo name='RFC' value='2'/></front><artwork>vat = \"2\"</artwork></rfc>";
        let files = [("user.xml", &*user), ("one.txt", &rfc(1, "vat = \"1\"")), ("two.xml", cited)];
        let grammar = with_files("references", &files);
        language(
            grammar(r#"include "user.xml"; include "one.txt"; include "two.xml";"#),
            &["2"],
            &["1"],
        );
        one_error(abnf(&user), "&lt;vat, see [V]>", "holds prose that cites RFC 2");
    }
}

#[test]
fn a_part_in_another_file_is_named() {
    let rule = "<sourcecode type='abnf'>s = \"a\"</sourcecode>";
    let with = |more: &str| abnf(&document(&format!("{rule}{more}")));
    one_warning(with("<sourcecode type='abnf' src='more.abnf'/>"), "<sourcecode", "`more.abnf`");
    one_warning(with("<xi:include href='part.xml'/>"), "<xi:include", "`part.xml`");
    let harmless = "<references><xi:include href='r.xml'/></references><artwork src='a.svg'/>
        <sourcecode type='c' src='a.c'/><sourcecode type='abnf' src='t.abnf'>t = SP</sourcecode>";
    plainly(with(harmless), &["a"], &[]);
    let lost = errors(&abnf(&document("<sourcecode type='abnf' src='all.abnf'/>")));
    assert!(lost.iter().any(|error| error.message().contains("`all.abnf`")));
}

#[test]
fn a_drawing_holds_no_rules() {
    let figures = "<artwork>s = \"a\" / \"b\"</artwork>
        <artwork><svg><g><text>\ns = \"c\" / \"d\"\n</text></g></svg></artwork>";
    plainly(abnf(&document(figures)), &["a"], &["c"]);
}
