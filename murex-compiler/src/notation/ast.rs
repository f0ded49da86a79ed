//! What every notation is parsed into: expressions in which names are still names.

use std::borrow::Cow;
use std::sync::Arc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::diagnostic::{Citation, Diagnostic, Place, Warning};
use crate::id::id;
pub use crate::term::Associativity;
use crate::term::ByteSet;

/// What the numeric values of an ABNF source stand for.
///
/// ```
/// use murex_compiler::{Alphabet, Compiler};
///
/// let read = |alphabet| Compiler::from_abnf("e-acute = %xE9").alphabet(alphabet).compile();
/// assert!(read(Alphabet::Bytes)?.recognizer().accepts(b"\xE9"));
/// assert!(read(Alphabet::Unicode)?.recognizer().accepts("é"));
/// # Ok::<(), murex_compiler::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alphabet {
    /// Bytes, as under `#[bytes]`.
    Bytes,
    /// Code points, matched as UTF-8, as under `#[unicode]`.
    Unicode,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub place: Place,
}

impl Name {
    /// The source, if the name is written `source::rule`, and the rule.
    pub fn split(&self) -> (Option<&str>, &str) {
        self.text
            .rsplit_once("::")
            .map_or((None, &self.text), |(source, rule)| (Some(source), rule))
    }
}

/// What may stand for `-` in a name. The last two are EBNF's.
pub const JOINERS: [char; 3] = ['_', ' ', '.'];

/// The form in which ABNF compares names.
pub fn fold(name: &str) -> String {
    name.to_ascii_lowercase().replace(JOINERS, "-")
}

/// What `DateTime`, `date_time` and `date-time` have in common.
pub fn squashed(name: &str) -> String {
    name.replace(['-', '_'], "").to_lowercase()
}

/// The bounds of a repetition as written: they may be reversed, and saturate at `u32::MAX`.
#[derive(Clone, Debug)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
    pub place: Place,
}

/// The name of a node around a part of a rule.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: Name,
    /// It is kept unless the grammar says what is.
    pub is_usual: bool,
}

/// ABNF's `<…>`.
#[derive(Clone, Debug)]
pub struct Prose {
    pub place: Place,
    /// The name with which it opens, if a comma follows that.
    pub alias: Option<Arc<str>>,
    pub citations: Vec<Citation>,
}

/// Sorted, disjoint ranges of characters.
pub type CharSet = Vec<(char, char)>;

/// The characters with the numbers from `first` to `last`, or why there are none.
pub fn characters(first: u32, last: u32) -> Result<(char, char), Warning> {
    if first > char::MAX as u32 {
        return Err(Warning::BeyondUnicode);
    }
    // An end that is a surrogate moves inwards.
    let first = char::from_u32(first).unwrap_or('\u{E000}');
    let last = char::from_u32(last.min(char::MAX as u32)).unwrap_or('\u{D7FF}');
    if first <= last { Ok((first, last)) } else { Err(Warning::Surrogate) }
}

/// Unlike `negate`, this is right for neighbours on the two sides of the surrogates.
pub fn complement(class: &ClassUnicode) -> ClassUnicode {
    let mut all = ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
    all.difference(class);
    all
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Difference,
    Intersection,
}

/// The parsers keep its depth in proportion to the nesting limit, so recursion over it is safe.
#[derive(Clone, Debug)]
pub enum Expr {
    Literal(Vec<u8>),
    Bytes(ByteSet),
    /// One character, as UTF-8. At least one member is outside ASCII.
    Chars(CharSet),
    Seq(Vec<Expr>),
    Union(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    /// The comma-separated `#` list of RFC 9110.
    List(Box<Expr>, Count),
    Mu(Name, Box<Expr>),
    /// An item and its separator, in `item ** separator` or `item ++ separator`.
    Separated(Box<[Expr; 2]>, Count),
    /// `name:item`
    Label(Label, Box<Expr>),
    /// An alternative after `#[left]`, `#[right]` or `#[nonassoc]`, and the place of that.
    Level(Associativity, Box<Expr>, Place),
    /// Two or more operands, and the place of all but the first.
    Filter(Operator, Vec<Expr>, Place),
    /// `!s`, and the place of `s`.
    NotAhead(Box<Expr>, Place),
    /// An item after `#[adjacent]`, and the place of that.
    Adjacent(Box<Expr>, Place),
    /// A repetition after `#[lazy]`: one turn fewer comes before one more. It is `*`, `+` or `?`.
    Lazy(Box<Expr>),
    /// `_`: any one character or, between the tokens of a lexer, any one token.
    Any,
    /// A pattern or the like: one token, whatever it is made of.
    Token(Box<Expr>),
    /// A literal, a class or a pattern, and where it is spelled out. It means what it holds.
    Spelled(Box<Expr>, Place),
    Name(Name),
    Prose(Box<Prose>),
    /// An ABNF value outside its alphabet: the empty language, with a warning where reached.
    Unmatchable(Box<Warning>, Place),
}

impl Expr {
    /// Stands in for what has been reported as an error.
    pub const INVALID: Self = Self::Bytes(ByteSet::EMPTY);

    pub fn seq(mut factors: Vec<Self>) -> Self {
        if factors.len() == 1 { factors.remove(0) } else { Self::Seq(factors) }
    }

    pub fn union(mut alternatives: Vec<Self>) -> Self {
        if alternatives.len() == 1 { alternatives.remove(0) } else { Self::Union(alternatives) }
    }

    pub fn repeat(self, min: u32, max: Option<u32>, place: Place) -> Self {
        Self::Repeat(Box::new(self), Count { min, max, place })
    }

    pub fn token(self) -> Self {
        Self::Token(Box::new(self))
    }

    /// A token inside a token is a pattern, and no literal even if it has just one text.
    pub fn pattern(self) -> Self {
        self.token().token()
    }

    pub fn spelled(self, place: Place) -> Self {
        Self::Spelled(Box::new(self), place)
    }

    pub fn unspelled(&self) -> &Self {
        if let Self::Spelled(inner, _) = self { inner } else { self }
    }

    pub fn character(character: char) -> Self {
        Self::Literal(character.to_string().into_bytes())
    }

    pub fn char_range(first: char, last: char) -> Self {
        Self::class(&ClassUnicode::new([ClassUnicodeRange::new(first, last)]))
    }

    pub fn class(class: &ClassUnicode) -> Self {
        let ranges = class.iter().map(|range| (range.start(), range.end()));
        if !class.is_ascii() {
            return Self::Chars(ranges.collect());
        }
        let sets = ranges.map(|(first, last)| ByteSet::range(first as u8, last as u8));
        Self::Bytes(sets.fold(ByteSet::EMPTY, |all, set| all | set))
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Seq(parts) | Self::Union(parts) | Self::Filter(_, parts, _) => parts,
            Self::Separated(parts, _) => &parts[..],
            Self::Repeat(body, _)
            | Self::List(body, _)
            | Self::Mu(_, body)
            | Self::Label(_, body)
            | Self::Level(_, body, _)
            | Self::NotAhead(body, _)
            | Self::Adjacent(body, _)
            | Self::Lazy(body)
            | Self::Spelled(body, _)
            | Self::Token(body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The same, with what `change` makes of each part.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let mut one = |part: &Self| Box::new(change(part));
        let mut all = |parts: &[Self]| parts.iter().map(|part| *one(part)).collect();
        match self {
            Self::Seq(parts) => Self::Seq(all(parts)),
            Self::Union(parts) => Self::Union(all(parts)),
            Self::Filter(operator, parts, at) => Self::Filter(*operator, all(parts), at.clone()),
            Self::Separated(parts, count) => {
                Self::Separated(Box::new(parts.each_ref().map(change)), count.clone())
            }
            Self::Repeat(body, count) => Self::Repeat(one(body), count.clone()),
            Self::List(body, count) => Self::List(one(body), count.clone()),
            Self::Mu(variable, body) => Self::Mu(variable.clone(), one(body)),
            Self::Label(label, body) => Self::Label(label.clone(), one(body)),
            Self::Level(how, body, at) => Self::Level(*how, one(body), at.clone()),
            Self::NotAhead(body, at) => Self::NotAhead(one(body), at.clone()),
            Self::Adjacent(body, at) => Self::Adjacent(one(body), at.clone()),
            Self::Spelled(body, at) => Self::Spelled(one(body), at.clone()),
            Self::Lazy(body) => Self::Lazy(one(body)),
            Self::Token(body) => Self::Token(one(body)),
            Self::Literal(_)
            | Self::Bytes(_)
            | Self::Chars(_)
            | Self::Any
            | Self::Name(_)
            | Self::Prose(_)
            | Self::Unmatchable(..) => self.clone(),
        }
    }

    /// The parts that can match something: a repetition of at most zero has none.
    pub fn live_parts(&self) -> &[Self] {
        match self {
            Self::Repeat(_, count) | Self::List(_, count) if count.max == Some(0) => &[],
            _ => self.parts(),
        }
    }

    /// The expressions without parts that can match something, from left to right.
    pub fn leaves(&self) -> Vec<&Self> {
        let (mut leaves, mut stack) = (Vec::new(), vec![self]);
        while let Some(expr) = stack.pop() {
            leaves.extend(expr.parts().is_empty().then_some(expr));
            stack.extend(expr.live_parts().iter().rev());
        }
        leaves
    }

    pub fn name(&self) -> Option<&Name> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn prose(&self) -> Option<&Prose> {
        if let Self::Prose(prose) = self { Some(prose) } else { None }
    }

    /// Whether prose is among the expressions that `parts` leads to.
    pub fn holds_prose(&self, parts: fn(&Self) -> &[Self]) -> bool {
        matches!(self, Self::Prose(_)) || parts(self).iter().any(|part| part.holds_prose(parts))
    }

    /// Whether two pieces of ABNF are the same but for layout, case and the base of numbers.
    pub fn same_as(&self, other: &Self) -> bool {
        let (this, other) = (self.unspelled().as_bytes(), other.unspelled().as_bytes());
        let same_head = match (&*this, &*other) {
            (Self::Bytes(a), Self::Bytes(b)) => a == b,
            (Self::Chars(a), Self::Chars(b)) => a == b,
            (Self::Name(a), Self::Name(b)) => fold(&a.text) == fold(&b.text),
            (Self::Repeat(_, a), Self::Repeat(_, b)) | (Self::List(_, a), Self::List(_, b)) => {
                (a.min, a.max) == (b.min, b.max)
            }
            (Self::Seq(a), Self::Seq(b)) | (Self::Union(a), Self::Union(b)) => a.len() == b.len(),
            (Self::Prose(_), Self::Prose(_)) | (Self::Unmatchable(..), Self::Unmatchable(..)) => {
                true
            }
            _ => false,
        };
        same_head && this.parts().iter().zip(other.parts()).all(|(a, b)| a.same_as(b))
    }

    /// A string or a series of values as the sequence that it stands for.
    fn as_bytes(&self) -> Cow<'_, Self> {
        let byte = |&byte: &u8| Self::Bytes(ByteSet::single(byte));
        match self {
            Self::Token(inner) => Cow::Borrowed(inner),
            Self::Literal(bytes) => Cow::Owned(Self::seq(bytes.iter().map(byte).collect())),
            _ => Cow::Borrowed(self),
        }
    }
}

/// `name = body`, in any notation.
#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub form: Form,
    pub body: Expr,
    /// In the macro's own syntax, the place of each alternative of the body.
    pub alternatives: Vec<Place>,
    /// With one, the body is [`Expr::INVALID`].
    pub flaw: Option<Flaw>,
    pub standing: Standing,
    /// It follows `#[token]` or `@terminals`.
    pub is_token: bool,
    pub commands: Commands,
    /// The place of its `#[spaced]`.
    pub spaced: Option<Place>,
    /// The words of its `#[describe]`.
    pub description: Option<Arc<str>>,
    /// It follows `#[tightest_first]`.
    pub is_tightest_first: bool,
    /// The predicates of an ANTLR rule, which its body takes as true. Each is an error unless the rule
    /// is replaced.
    pub predicates: Vec<Place>,
    /// Where it stands in a document.
    pub block: Option<BlockId>,
    /// As written, on one line and without comments. Empty among the macro's tokens.
    pub text: String,
}

impl Definition {
    pub fn new(name: Name, form: Form, body: Expr, text: String) -> Self {
        Self {
            name,
            form,
            body,
            alternatives: Vec::new(),
            flaw: None,
            standing: Standing::Ordinary,
            is_token: false,
            commands: Commands::default(),
            spaced: None,
            description: None,
            is_tightest_first: false,
            predicates: Vec::new(),
            block: None,
            text,
        }
    }

    pub fn is_replacement(&self) -> bool {
        matches!(self.standing, Standing::Replacement)
    }

    pub fn is_example(&self) -> bool {
        matches!(self.standing, Standing::Example)
    }
}

/// What the attributes of a token rule tell the lexer.
#[derive(Clone, Debug, Default)]
pub struct Commands {
    /// `#[mode(…)]`: the modes in which it is a candidate. With none, that is `default`.
    pub modes: Vec<Name>,
    /// In the order in which they are carried out.
    pub changes: Vec<ModeChange>,
    /// `#[as(…)]`: the token rule that its text counts as.
    pub alias: Option<Name>,
    /// `#[more]`: its text is the beginning of the next token.
    pub more: bool,
    /// Where the first of them is written, if there is any.
    pub place: Option<Place>,
}

/// What happens to the lexer's mode after a token.
#[derive(Clone, Debug)]
pub enum ModeChange {
    /// `#[push(…)]`
    Push(Name),
    /// `#[pop]`
    Pop,
    /// `#[switch(…)]`: it takes the place of the current mode.
    Switch(Name),
}

id!(
    /// Statements of a document with no text between them.
    pub BlockId
);

/// Why an ABNF rule cannot be used.
#[derive(Debug)]
pub enum Flaw {
    /// It ends while this bracket is open.
    Unclosed(char, Place),
    Unreadable(Diagnostic),
    /// It can be read, but looks like an example of data.
    Example,
}

/// How a definition relates to others of its name.
#[derive(Debug)]
pub enum Standing {
    Ordinary,
    /// It follows `#[replace]`.
    Replacement,
    /// Its document has another statement at this place, which may be the one that is meant.
    Restated(Place),
    /// It holds for its own block of a document.
    Local,
    /// It is probably no rule. It serves to explain why its name is undefined.
    Example,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The macro's own `name = body;`.
    Native,
    /// ABNF's `=`.
    Abnf,
    /// ABNF's `=/`.
    Incremental,
    /// W3C's `::=`.
    Ebnf,
    /// ANTLR's `:`.
    Antlr,
}

impl Form {
    pub fn is_abnf(self) -> bool {
        matches!(self, Self::Abnf | Self::Incremental)
    }
}

/// The `#![…]` lines that concern the tables.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub deterministic: Option<Place>,
    pub unambiguous: Option<Place>,
    pub compact: bool,
    pub lexer: Option<Place>,
}

impl Options {
    /// Adds those of another body.
    pub fn merge(&mut self, other: Self) {
        self.compact |= other.compact;
        self.lexer = self.lexer.take().or(other.lexer);
        self.deterministic = self.deterministic.take().or(other.deterministic);
        self.unambiguous = self.unambiguous.take().or(other.unambiguous);
    }
}
