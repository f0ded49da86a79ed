//! A document in the XML of RFC 7991 or RFC 7749.

use std::ops::Range;

use rustc_hash::FxHashMap;
use xmlparser::{ElementEnd, EntityDefinition, StrSpan, Token, Tokenizer};

use super::sheet::{Sheet, Stretch};
use crate::diagnostic::{Citation, Diagnostic, Problem};
use crate::notation::citation::{self, References};
use crate::notation::passage::{Extract, Passage, is_blank, run};

/// The longest name or value of an entity that is expanded. Entities do not nest here, so this
/// bounds how much a text can grow.
const LONGEST_ENTITY: usize = 32;

pub fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches(is_blank);
    let is_root = |rest: &str| rest.starts_with(|next| is_blank(next) || next == '>');
    text.starts_with("<?")
        || text.starts_with("<!")
        || text.strip_prefix("<rfc").is_some_and(is_root)
}

pub fn open(passage: &Passage) -> Option<Result<Sheet, Diagnostic>> {
    is_xml(passage.text()).then(|| read(passage, run(passage.text(), is_blank)))
}

fn read(passage: &Passage, start: usize) -> Result<Sheet, Diagnostic> {
    let text = &passage.text()[start..];
    let error = |problem, at| Diagnostic::new(problem, passage.place(start + at..start + at));
    let mut reader = Reader {
        start,
        extract: Extract::new(passage),
        entities: FxHashMap::from_iter(
            [("lt", "<"), ("gt", ">"), ("amp", "&"), ("quot", "\""), ("apos", "'"), ("nbsp", " ")]
                .map(|(name, value)| (name, value.to_owned())),
        ),
        open: Vec::new(),
        attributes: Vec::new(),
        code: None,
        anchor: None,
        stretches: Vec::new(),
        identity: None,
        references: References::default(),
        shown_as: Vec::new(),
        missing: Vec::new(),
        tag: 0..0,
        figure: 0..0,
    };
    let (mut end, mut has_root) = (0, false);
    for token in Tokenizer::from(text) {
        let token = token.map_err(|_| error(Problem::BadXml, end))?;
        if let Token::ElementStart { local, .. } = token
            && !std::mem::replace(&mut has_root, true)
            && local.as_str() != "rfc"
        {
            return Err(error(Problem::ForeignXml, token.span().start()));
        }
        reader.token(token).ok_or_else(|| error(Problem::BadXml, token.span().start()))?;
        end = token.span().end();
    }
    if !has_root || !reader.open.is_empty() {
        return Err(error(Problem::BadXml, text.trim_end().len()));
    }
    let Reader { extract, stretches, identity, mut references, shown_as, missing, .. } = reader;
    for (anchor, label) in shown_as {
        references.extend(references.get(anchor).map(|cited| (label.to_owned(), cited.clone())));
    }
    let placed = |(file, tag): (&str, Range<usize>)| {
        (file.into(), passage.place(start + tag.start..start + tag.end))
    };
    let missing = missing.into_iter().map(placed).collect();
    Ok(Sheet { passage: extract.finish(), stretches, identity, references, missing })
}

struct Reader<'a> {
    /// Where the XML begins in the passage.
    start: usize,
    extract: Extract<'a>,
    entities: FxHashMap<&'a str, String>,
    /// The elements around this point.
    open: Vec<&'a str>,
    /// Those of the latest tag.
    attributes: Vec<(&'a str, &'a str)>,
    /// The figure whose text is being taken, and how many elements are open there.
    code: Option<(Stretch, usize)>,
    /// The label of the `reference` around this point.
    anchor: Option<&'a str>,
    stretches: Vec<Stretch>,
    identity: Option<Citation>,
    references: References,
    /// The other labels of references.
    shown_as: Vec<(&'a str, &'a str)>,
    /// The files that may hold rules, each with the tag that names it.
    missing: Vec<(&'a str, Range<usize>)>,
    /// Where the latest tag begins.
    tag: Range<usize>,
    /// Where the latest figure does.
    figure: Range<usize>,
}

impl<'a> Reader<'a> {
    /// `None` for an end tag that does not match.
    fn token(&mut self, token: Token<'a>) -> Option<()> {
        match token {
            Token::EntityDeclaration {
                name,
                definition: EntityDefinition::EntityValue(value),
                ..
            } => self.declare(name.as_str(), value.as_str()),
            Token::ElementStart { local, span, .. } => {
                self.tag = span.range();
                self.open.push(local.as_str());
                self.attributes.clear();
            }
            Token::Attribute { local, value, .. } => {
                self.attributes.push((local.as_str(), value.as_str()));
            }
            Token::ElementEnd { end: ElementEnd::Open, .. } => self.enter(),
            Token::ElementEnd { end: ElementEnd::Empty, span } => {
                self.enter();
                self.leave(span)?;
            }
            Token::ElementEnd { end: ElementEnd::Close(_, local), span } => {
                self.leave(span).filter(|name| *name == local.as_str())?;
            }
            Token::Text { text } if self.is_in_code() => self.text(text),
            Token::Cdata { text, .. } if self.is_in_code() => {
                self.extract.copy(self.start + text.start()..self.start + text.end());
            }
            _ => {}
        }
        Some(())
    }

    /// Whether text here is a figure's, and is not the lettering of a drawing.
    fn is_in_code(&self) -> bool {
        self.code.as_ref().is_some_and(|(_, depth)| self.open.get(*depth) != Some(&"svg"))
    }

    /// Notes that the latest tag leaves its content to `file`, unless that is a picture or a reference.
    fn miss(&mut self, file: Option<&'a str>) {
        let is_picture =
            |file: &str| [".svg", ".png", ".jpg", ".gif"].iter().any(|end| file.ends_with(end));
        let may_hold_rules = |file: &&str| {
            !is_picture(file) && !file.starts_with("data:") && !file.contains("reference.")
        };
        self.missing.extend(file.filter(may_hold_rules).map(|file| (file, self.tag.clone())));
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| *value)
    }

    fn enter(&mut self) {
        let named = |name| self.attribute(name).and_then(citation::document);
        let numbered = |name| self.attribute(name)?.trim().parse().ok().map(Citation::Rfc);
        match self.open[..] {
            [_] => self.identity = numbered("number").or_else(|| named("docName")),
            [.., "sourcecode" | "artwork"] if self.code.is_none() => {
                let kind = self.attribute("type").unwrap_or_default().to_ascii_lowercase();
                let is_declared = kind.contains("abnf");
                let general = ["", "ascii-art", "bnf", "code", "inline", "text", "text/plain"];
                if is_declared || general.contains(&&*kind) {
                    let range = self.extract.len()..self.extract.len();
                    self.code = Some((Stretch { range, is_declared }, self.open.len()));
                    self.figure = self.tag.clone();
                    self.miss(self.attribute("src"));
                }
            }
            [.., "references" | "referencegroup", "include"] => {}
            [.., "sourcecode" | "artwork", "include"] if self.code.is_none() => {}
            [.., "include"] => self.miss(self.attribute("href")),
            [.., "reference"] => {
                let (anchor, target) = (self.attribute("anchor"), named("target"));
                self.references.extend(anchor.map(str::to_owned).zip(target));
                self.anchor = anchor;
            }
            [.., "seriesInfo"] => {
                let document = match self.attribute("name") {
                    Some("RFC") => numbered("value"),
                    Some("Internet-Draft") => named("value"),
                    _ => None,
                };
                match self.anchor {
                    Some(anchor) => self.references.extend(document.map(|d| (anchor.into(), d))),
                    None if matches!(self.identity, Some(Citation::Rfc(_))) => {}
                    None => self.identity = document.or(self.identity.take()),
                }
            }
            [.., "displayreference"] => {
                self.shown_as.extend(self.attribute("target").zip(self.attribute("to")));
            }
            _ => {}
        }
    }

    /// Gives the name of the element that `tag` ends.
    fn leave(&mut self, tag: StrSpan) -> Option<&'a str> {
        if let Some((mut stretch, _)) = self.code.take_if(|(_, depth)| *depth == self.open.len()) {
            // A published document keeps the name of the file beside its content.
            if !self.extract.is_blank_from(stretch.range.start) {
                self.missing.pop_if(|(_, tag)| *tag == self.figure);
            }
            self.extract.put("\n", self.start + tag.start());
            stretch.range.end = self.extract.len();
            self.stretches.push(stretch);
        }
        let name = self.open.pop()?;
        self.anchor.take_if(|_| name == "reference");
        Some(name)
    }

    fn declare(&mut self, name: &'a str, value: &str) {
        let value = match self.entity(value) {
            Some((expanded, length)) if length == value.len() => expanded,
            _ if value.len() <= LONGEST_ENTITY && !value.contains(['&', '<']) => value.to_owned(),
            _ => return,
        };
        self.entities.entry(name).or_insert(value);
    }

    /// The value and the length of the reference with which `text` begins.
    fn entity(&self, text: &str) -> Option<(String, usize)> {
        let rest = text.strip_prefix('&')?;
        let name = &rest[..rest.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')?];
        let number = match name.strip_prefix('#') {
            Some(digits) if digits.starts_with('x') => u32::from_str_radix(&digits[1..], 16),
            Some(digits) => digits.parse(),
            None => return Some((self.entities.get(name)?.clone(), name.len() + 2)),
        };
        Some((char::from_u32(number.ok()?)?.into(), name.len() + 2))
    }

    /// An entity that is not expanded stays, with a mark that no string may hold. So its rule cannot be
    /// read, wherever in it the entity stands.
    fn text(&mut self, text: StrSpan) {
        let (mut rest, mut at) = (text.as_str(), self.start + text.start());
        while !rest.is_empty() {
            let length = match self.entity(rest) {
                Some((value, length)) => {
                    self.extract.put(&value, at);
                    length
                }
                None => {
                    let next = rest.bytes().skip(1).position(|byte| byte == b'&');
                    let length = next.map_or(rest.len(), |next| next + 1);
                    self.extract.copy(at..at + length);
                    if rest.starts_with('&') {
                        self.extract.put("\u{FFFD}", at);
                    }
                    length
                }
            };
            (rest, at) = (&rest[length..], at + length);
        }
    }
}
