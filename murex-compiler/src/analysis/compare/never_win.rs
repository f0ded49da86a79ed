//! Alternatives that the parser never takes, because earlier ones match all that they do.

use std::collections::BTreeMap;
use std::fmt;

use super::inclusion::Inclusion;
use super::language;
use crate::analysis::finding::Quoted;
use crate::analysis::measures::{Ahead, Measured};
use crate::analysis::network::{Origin, Site, State, StateId};
use crate::analysis::search::{Outcome, Search};
use crate::analysis::tokens::Tokens;
use crate::analysis::work::Work;
use crate::front::Parsed;
use crate::term::witness::Samples;
use crate::term::{ByteSet, Id, Term, TermId, Written};
use crate::tree::operators::{Chain, Chains};

/// The steps for one alternative in one place.
const QUOTA: u64 = 200_000;

/// An alternative that is in no tree that `parse` gives, as earlier ones match all that it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NeverWins {
    /// The rule that it stands in. It is empty for a start expression.
    pub rule: String,
    /// Which of its choice it is, from 1.
    pub alternative: usize,
    /// The rule that it names, if it is just that.
    pub name: Option<String>,
    /// A short text of it.
    pub example: Option<Vec<u8>>,
}

impl fmt::Display for NeverWins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "alternative {}", self.alternative)?;
        match (&self.name, &self.example) {
            (Some(name), _) => write!(f, ", `{}`,", name.escape_debug())?,
            (None, Some(example)) => write!(f, ", such as {},", Quoted(example))?,
            (None, None) => {}
        }
        match &self.rule[..] {
            "" => f.write_str(" never wins in the start")?,
            rule => write!(f, " never wins in `{}`", rule.escape_debug())?,
        }
        f.write_str(": earlier ones match all that it does")
    }
}

/// Those for which there is a proof.
pub fn never_win(parsed: &Parsed, work: &mut Work) -> Vec<NeverWins> {
    let written = &parsed.written;
    let tokens = parsed.lexer.as_ref().and_then(|lexer| Tokens::new([lexer; 2]));
    let network = language(written, (tokens.as_ref(), 0));
    let is_usable = tokens.is_some() == parsed.lexer.is_some();
    let Some(network) = network.filter(|network| network.is_ordered && is_usable) else {
        return Vec::new();
    };
    let (measured, chains) = (Measured::new(network), Chains::of(written).all);
    let mut choices = BTreeMap::<_, Vec<_>>::new();
    for (fork, state) in measured.network.all() {
        if let State::Fork(branches) = state {
            choices.entry(measured.network.origin(fork)).or_default().push(&branches[..]);
        }
    }
    let (mut found, samples) = (Vec::new(), Samples::new(&written.grammar));
    for (origin @ Origin { rule, site }, copies) in choices {
        let terms = match site {
            Site::Union(term) => written.grammar.terms.all().get(term.index()),
            _ => None,
        };
        // A chain's own alternatives are written out as operands and operators.
        let is_opened = |chain: &Chain| {
            let mut path = chain.forms.iter().flat_map(|form| &form.path);
            path.any(|&rule| site == Site::Union(written.grammar.rule(rule).body))
        };
        let Some(Term::Union(alternatives)) = terms.filter(|_| !chains.iter().any(is_opened))
        else {
            continue;
        };
        for (index, &term) in alternatives.iter().enumerate().skip(1) {
            let mut live =
                copies.iter().filter(|branches| branches[index] != StateId::DEAD).peekable();
            if live.peek().is_some()
                && !measured.network.forced.contains(&(origin, index))
                && (parsed.lexer.is_some() || !is_beyond_ascii(written, term))
                && live.all(|branches| is_covered(&measured, &branches[..=index], work))
            {
                let name = |rule| written.grammar.rule(rule).name.to_string();
                found.push(NeverWins {
                    rule: rule.map_or(String::new(), name),
                    alternative: index + 1,
                    name: match written.grammar.terms[term] {
                        Term::Rule(rule) => written.node(rule).map(name),
                        _ => None,
                    },
                    example: samples.shortest(&[term], None).and_then(|text| parsed.spell(&text)),
                });
            }
        }
    }
    found
}

/// Whether it may be one of the many alternatives that a class has in UTF-8.
fn is_beyond_ascii(written: &Written, term: TermId) -> bool {
    let terms = &written.grammar.terms;
    let is_high = |&factor: &TermId| matches!(terms[factor], Term::Bytes(set) if (set & ByteSet::range(0, 0x7F)).is_empty());
    terms.factors(&term).len() > 1 && terms.factors(&term).iter().all(is_high)
}

/// Whether the other branches lead to the routine's end on every text that the last one does.
fn is_covered(measured: &Measured, branches: &[StateId], work: &mut Work) -> bool {
    let Some((&own, earlier)) = branches.split_last() else { return false };
    let first = earlier.iter().fold(Ahead::default(), |all, &each| all.or(measured.of(each).first));
    if first.or(measured.of(own).first) != first {
        return false;
    }
    let mut inclusion = Inclusion::new(measured);
    let start = inclusion.start(own, earlier);
    matches!(work.run(&mut Search::new(inclusion, start), QUOTA), Outcome::Exhausted)
}
