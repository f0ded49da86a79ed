//! Finds out whether a rejection comes from how the input was saved, and not from what it says.
//!
//! A hint needs two things: the bytes at the fault look the part, and the input gets past the fault
//! once it is repaired. Where the start of the input has left the window the repair cannot be run,
//! and the expected set stands in for it.

use murex_runtime::{Error, ErrorKind};

use super::attempt::Attempt;

/// So many characters are enough to tell UTF-16 from chance.
const UTF16_SAMPLE: usize = 4;

#[derive(Clone, Copy)]
pub enum Hint {
    ByteOrderMark,
    Utf16,
    Latin1,
    /// The input is one line, as `echo` writes it.
    Echoed,
    FinalNewline,
    NoFinalNewline,
    CrlfForLf,
    LfForCrlf,
}

impl Hint {
    pub fn of(attempt: &Attempt, error: &Error, is_standard: bool) -> Option<Self> {
        let case = Case { attempt, error };
        match error.kind() {
            ErrorKind::LimitExceeded => None,
            _ if attempt.ended && attempt.is_sentence_and_line_ending() => {
                Some(if is_standard && case.is_one_line() {
                    Self::Echoed
                } else {
                    Self::FinalNewline
                })
            }
            _ if case.has_latin1() && !case.has_utf16() => Some(Self::Latin1),
            ErrorKind::Incomplete => case.lacks_final_newline().then_some(Self::NoFinalNewline),
            _ if case.has_byte_order_mark() => Some(Self::ByteOrderMark),
            _ if case.has_utf16() => Some(Self::Utf16),
            _ if case.has_crlf_for_lf() => Some(Self::CrlfForLf),
            _ if case.has_lf_for_crlf() => Some(Self::LfForCrlf),
            _ => None,
        }
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::ByteOrderMark => {
                "the input begins with a byte order mark (BOM); save it as UTF-8 without one"
            }
            Self::Utf16 => {
                "the input looks like UTF-16; convert it with `iconv -f UTF-16 -t UTF-8`"
            }
            Self::Latin1 => {
                "this is not UTF-8; if it is Latin-1, convert it with `iconv -f latin1 -t UTF-8`"
            }
            Self::FinalNewline => {
                "the input is accepted without its final newline; remove that, or let the grammar \
                 end in an optional one"
            }
            Self::Echoed => {
                "the input is accepted without its final newline; use `--lines`, or `printf` for \
                 `echo`"
            }
            Self::NoFinalNewline => "the input is accepted with a final newline",
            Self::CrlfForLf => "the line ends in CRLF, and the grammar wants LF",
            Self::LfForCrlf => "the line ends in LF, and the grammar wants CRLF",
        }
    }
}

struct Case<'a> {
    attempt: &'a Attempt,
    error: &'a Error,
}

impl Case<'_> {
    /// The input from its start, or nothing if the window has moved on.
    fn head(&self) -> &[u8] {
        if self.attempt.dropped == 0 { &self.attempt.window } else { &[] }
    }

    fn is_one_line(&self) -> bool {
        self.error.line() <= 2
            && self.attempt.window.iter().filter(|&&byte| byte == b'\n').count() == 1
    }

    fn is_viable(&self, prefix: &[u8]) -> bool {
        self.attempt.recognizer.stream().feed(prefix).is_ok()
    }

    /// Whether `repair` can follow the input up to `at` in the window, if that can be tried.
    fn can_follow(&self, at: usize, repair: &[u8]) -> Option<bool> {
        let Attempt { window, dropped, .. } = self.attempt;
        (*dropped == 0).then(|| self.is_viable(&[&window[..at], repair].concat()))
    }

    fn has_byte_order_mark(&self) -> bool {
        let text = self.head().strip_prefix("\u{FEFF}".as_bytes());
        self.error.offset() < 3
            && text.is_some_and(|text| match text.first() {
                Some(&first) => self.is_viable(&[first]),
                None => self.attempt.recognizer.accepts(""),
            })
    }

    fn has_utf16(&self) -> bool {
        let (text, unit): (_, fn([u8; 2]) -> u16) = match self.head() {
            [0xFF, 0xFE, text @ ..] | text @ [1..=0xFF, 0, 1..=0xFF, 0, ..] => {
                (text, u16::from_le_bytes)
            }
            [0xFE, 0xFF, text @ ..] | text @ [0, 1..=0xFF, 0, 1..=0xFF, ..] => {
                (text, u16::from_be_bytes)
            }
            _ => return false,
        };
        let characters = char::decode_utf16(text.as_chunks().0.iter().copied().map(unit));
        let line = characters.take_while(|character| !matches!(character, Ok('\r' | '\n')));
        let sample: Result<String, _> = line.take(UTF16_SAMPLE).collect();
        self.error.offset() < 2 * UTF16_SAMPLE
            && sample.is_ok_and(|sample| self.is_viable(sample.as_bytes()))
    }

    fn has_latin1(&self) -> bool {
        let mark = self.attempt.mark();
        let bytes = &self.attempt.window[mark.clone()];
        let Some(&first) = bytes.first().filter(|_| str::from_utf8(bytes).is_err()) else {
            return false;
        };
        // A character that is cut short after two bytes is broken UTF-8 more likely than not.
        let taken = self.attempt.fault() - mark.start;
        let repair = char::from(first).to_string().into_bytes();
        taken < 2
            && (self.can_follow(mark.start, &repair))
                .unwrap_or(taken == 1 || self.error.expected().contains(repair[0]))
    }

    fn lacks_final_newline(&self) -> bool {
        let completes = |ending: &str| {
            let mut stream = self.attempt.stream.clone();
            stream.feed(ending).is_ok() && stream.is_accepting()
        };
        self.attempt.window.last().is_some_and(|&last| last != b'\n')
            && (completes("\n") || completes("\r\n"))
    }

    fn has_crlf_for_lf(&self) -> bool {
        self.attempt.window[self.attempt.fault()..].starts_with(b"\r\n")
            && self.error.expected().contains(b'\n')
    }

    fn has_lf_for_crlf(&self) -> bool {
        let fault = self.attempt.fault();
        let (before, rest) = self.attempt.window.split_at(fault);
        rest.starts_with(b"\n")
            && !before.ends_with(b"\r")
            && self.can_follow(fault, b"\r\n").unwrap_or(self.error.expected().contains(b'\r'))
    }
}
