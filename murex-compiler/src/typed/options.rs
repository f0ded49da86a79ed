//! `#[rule(…)]` and `#[murex(…)]`, on a type, a variant or a field.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, ExprPath, LitStr, Token};

use super::fault::{Fault, Problem, ends};

/// A rule, as the user names it.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn of(ident: &Ident) -> Self {
        Self { text: ident.unraw().to_string(), span: ident.span() }
    }

    /// Reads `name` or `source::name`. A rule may be named like a keyword.
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let first = Self::of(&Ident::parse_any(input)?);
        if input.parse::<Option<Token![::]>>()?.is_none() {
            return Ok(first);
        }
        let last = Self::of(&Ident::parse_any(input)?);
        Ok(Self { text: format!("{}::{}", first.text, last.text), span: last.span })
    }
}

/// What an attribute stands before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Module,
    Type,
    Variant,
    Field,
}

impl Target {
    /// The words that `#[murex(…)]` takes there.
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::Module => &[],
            Self::Type => &["start", "ignore"],
            Self::Variant => &["text", "with"],
            Self::Field => &["span", "text", "with", "default"],
        }
    }

    /// The same as they are written, for a message.
    fn usage(self) -> &'static str {
        match self {
            Self::Module => "put it on a type of the module, a variant or a field",
            Self::Type => "a type takes `start` or `ignore`",
            Self::Variant => "a variant takes `text = \"…\"` or `with = path`",
            Self::Field => "a field takes `span`, `text`, `with = path` or `default`",
        }
    }

    /// Whether two different options may stand together.
    fn combines(self, one: &str, other: &str) -> bool {
        let pairs: &[_] = match self {
            Self::Module => &[],
            Self::Type => &[("rule", "start")],
            Self::Variant => &[("rule", "with")],
            Self::Field => &[("rule", "with"), ("text", "with")],
        };
        pairs.contains(&(one, other)) || pairs.contains(&(other, one))
    }
}

#[derive(Default)]
pub struct Options {
    /// What `#[rule(…)]` names, if it is there.
    pub rules: Vec<Name>,
    /// A variant's `text = "…"`.
    pub text: Option<LitStr>,
    /// The path after `with =`.
    pub with: Option<TokenStream>,
    /// Each option that is there, with `rule` for that attribute.
    words: Vec<&'static str>,
}

impl Options {
    /// Reads the options among `attributes` and takes them out, since rustc does not know them.
    pub fn take(attributes: &mut Vec<Attribute>, target: Target, faults: &mut Vec<Fault>) -> Self {
        let mut options = Self::default();
        attributes.retain(|attribute| {
            let spans = ends(attribute);
            if attribute.path().is_ident("rule") {
                let names = |input: ParseStream| {
                    Punctuated::<_, Token![|]>::parse_separated_nonempty_with(input, Name::parse)
                };
                match attribute.parse_args_with(names) {
                    Ok(names) if options.rules.is_empty() && target != Target::Module => {
                        options.rules.extend(names);
                        faults.extend(options.add("rule", target, spans));
                    }
                    _ => faults.push(Problem::BadRuleAttribute.at(spans.1)),
                }
            } else if attribute.path().is_ident("murex") {
                let read = attribute.parse_nested_meta(|meta| options.read(&meta, target, faults));
                faults.extend(
                    read.err()
                        .map(|_| Fault { problem: Problem::BadOption(target.usage()), spans }),
                );
            } else {
                if attribute.path().is_ident("cfg") && target != Target::Module {
                    faults.push(Problem::Conditional.at(spans.1));
                }
                return true;
            }
            false
        });
        options
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.contains(&word)
    }

    /// Those of a variant's field that is converted by `with` on the variant.
    pub fn converting(with: TokenStream) -> Self {
        Self { with: Some(with), words: vec!["text", "with"], ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    fn read(
        &mut self,
        meta: &ParseNestedMeta,
        target: Target,
        faults: &mut Vec<Fault>,
    ) -> syn::Result<()> {
        let word = target.words().iter().find(|word| meta.path.is_ident(word));
        let word = *word.ok_or_else(|| meta.error("unknown"))?;
        match (word, target) {
            ("with", _) => self.with = Some(meta.value()?.parse::<ExprPath>()?.into_token_stream()),
            ("text", Target::Variant) => self.text = Some(meta.value()?.parse()?),
            _ => {}
        }
        faults.extend(self.add(word, target, ends(&meta.path)));
        Ok(())
    }

    fn add(&mut self, word: &'static str, target: Target, spans: (Span, Span)) -> Option<Fault> {
        let rival = self.words.iter().copied().find(|earlier| !target.combines(earlier, word));
        self.words.push(word);
        rival.map(|rival| Fault { problem: Problem::Clash(rival, word), spans })
    }
}
