//! JSON in peg, over bytes, which is faster than over characters.

peg::parser! {
    grammar json() for [u8] {
        pub rule document() = _ value()
        rule value() = (string() / number() / object() / array() / "true" / "false" / "null") _
        rule object() = "{" _ (string() _ ":" _ value()) ** ("," _) "}"
        rule array() = "[" _ value() ** ("," _) "]"
        rule string() = "\"" plain()* ("\\" escape() plain()*)* "\""
        rule plain() = [^ b'"' | b'\\' | 0..=0x1F]
        rule escape()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>
        rule number() = "-"? ("0" / digits()) ("." digits())? exponent()?
        rule exponent() = [b'e' | b'E'] [b'+' | b'-']? digits()
        rule digits() = [b'0'..=b'9']+
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}

pub fn accepts(text: &str) -> bool {
    json::document(text.as_bytes()).is_ok()
}
