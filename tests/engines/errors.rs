//! Places and messages of errors.

use murex::{ErrorKind, Recognizer, murex};

use crate::{HEADED_JSON, JSON};

#[track_caller]
fn message(recognizer: Recognizer, input: impl AsRef<[u8]>) -> String {
    recognizer.validate(input).unwrap_err().to_string()
}

#[test]
fn lines_and_columns_count_characters() {
    let error = JSON.validate("[\r\n  \"é€\",\n  \"😀😀\" x]").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Unexpected, 27));
    assert_eq!((error.line(), error.column()), (3, 8));

    let long = format!("[\n\"{}{}\u{1}", "é".repeat(1000), "x".repeat(1000));
    let error = JSON.validate(long).unwrap_err();
    assert_eq!((error.line(), error.column()), (2, 2002));
}

#[test]
fn messages_speak_in_characters() {
    let word = murex!("caf"('é' | 'ê' | '€' | '😀'));
    let all = "expected 'é', 'ê', '€' or '😀'";
    assert_eq!(message(word, "cafe"), format!("line 1, column 4: unexpected 'e', {all}"));
    assert_eq!(message(word, "cafя"), format!("line 1, column 4: unexpected 'я', {all}"));
    assert_eq!(message(word, "caf"), format!("line 1, column 4: unexpected end of input, {all}"));
    // These go wrong inside the character.
    assert_eq!(message(word, "cafè"), format!("line 1, column 4: unexpected 'è', {all}"));
    assert_eq!(message(word, "caf😁"), format!("line 1, column 4: unexpected '😁', {all}"));
    assert_eq!(word.validate("caf😁").unwrap_err().offset(), 6);
    assert_eq!(
        message(word, b"caf\xE2\x82"),
        format!("line 1, column 4: unexpected end of input, {all}")
    );
    assert_eq!(
        message(word, b"caf\xE2("),
        format!(r#"line 1, column 4: unexpected b"\xE2\x28", {all}"#)
    );
}

#[test]
fn both_engines_join_ranges_of_characters() {
    let rest = r"unexpected '\n', expected any character but a control character";
    assert_eq!(message(JSON, "\"\n"), format!("line 1, column 2: {rest}"));
    assert_eq!(message(HEADED_JSON, "aaaaaaaaaaaa:\"\n"), format!("line 1, column 15: {rest}"));
    let greek = murex!(p = 'α' p 'α' | 'β' p 'β' | 'ω';);
    assert_eq!(message(greek, "αβαβωβαx"), "line 1, column 8: unexpected 'x', expected 'β'");
}

#[test]
fn a_grammar_of_bytes_speaks_in_bytes() {
    assert_eq!(
        message(murex!(b'\x80'..=b'\xFE' | b'a'), b"\xFF"),
        r"line 1, column 1: unexpected b'\xFF', expected 'a' or b'\x80'..=b'\xFE'"
    );
    assert_eq!(
        message(murex!(b"\xE9t" | b"\xE0\x80\x80"), "\0"),
        r"line 1, column 1: unexpected '\0', expected b'\xE0' or b'\xE9'"
    );
    assert_eq!(
        message(murex!(b"\xE0\x80\x80"), "x"),
        r"line 1, column 1: unexpected 'x', expected b'\xE0'"
    );
}

#[test]
fn an_overlong_form_is_no_character() {
    assert_eq!(
        message(murex!(b'\xE0' (b'\x80'..=b'\xBF'){2}), b"\xE0x"),
        r#"line 1, column 1: unexpected b"\xE0\x78", expected b'\x80'..=b'\xBF'"#
    );
}

#[test]
fn messages_stay_short_and_escaped() {
    let letters = murex!(regex(r"\p{L}*"));
    assert_eq!(
        message(letters, "a\x1b[2J"),
        "line 1, column 2: unexpected '\\u{1b}', expected 'A'..='Z', 'a'..='z', 'ª', 'µ', 'º', \
         'À'..='Ö', … or end of input"
    );
    assert!(message(letters, "\u{202e}").contains(r"unexpected '\u{202e}'"));
    let scattered = murex!(regex("[acegikmoqsuwyACEGIKMOQSUWY02468!#%]"));
    assert!(message(scattered, "b").ends_with("'q', 's', 'u', …"));
}

#[test]
fn the_empty_language_expects_nothing() {
    for input in ["", "a"] {
        let error = murex!([]).validate(input).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::Unexpected, 0));
        assert_eq!(error.to_string(), "line 1, column 1: the grammar has no sentence at all");
        assert_eq!(error.expected().to_string(), "nothing");
        assert_eq!(murex::__private::NOTHING.validate(input), Err(error));
    }
}

#[test]
fn ranges_are_of_digits_and_letters_and_a_large_set_is_told_by_what_it_lacks() {
    for (recognizer, words) in [
        (
            murex!([' '..='"' | '/'..='9' | '@'..='C']),
            r#"' ', '!', '"', '/', '0'..='9', '@' or 'A'..='C'"#,
        ),
        (murex!(['\0'..='\n']), r"'\0'..='\u{8}', '\t' or '\n'"),
        (murex!([^ '"' | '\n']), r#"any character but '\n' or '"'"#),
        (murex!([^ b'a'..=b'f']?), "end of input or any byte but 'a'..='f'"),
        (murex!(' '..='~' | 'é'), "'é' or any ASCII character but a control character"),
        (murex!(_), "any character"),
    ] {
        assert_eq!(recognizer.stream().expected().to_string(), words);
    }
}

#[test]
fn a_fault_inside_a_character_lists_what_could_stand_for_it_and_keeps_its_bytes() {
    let word = murex!(('a'..='z' | 'é')+);
    for error in [word.validate("cafè").unwrap_err(), word.stream().feed("cafè").unwrap_err()] {
        assert_eq!(error.expected().to_string(), "'a'..='z', 'é' or end of input");
        assert!((0..=255).filter(|&byte| error.expected().contains(byte)).eq([0xA9]));
        assert_eq!(
            (error.offset(), error.range(), error.expected().allows_end()),
            (4, 3..5, false)
        );
    }
    assert_eq!(word.validate("").unwrap_err().range(), 0..0);
    // clippy objects to a larger error in its users' functions.
    assert!(size_of::<murex::Error>() < 128);
}
