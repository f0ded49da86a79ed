//! From a grammar with `#![lexer]` to a DFA for its tokens, and a grammar over their codes.
//!
//! | stage | does |
//! |---|---|
//! | `lexicon` | the candidates for a token, as lowering leaves them |
//! | `nfa` | an automaton with a thread for each way to read a candidate |
//! | `subsets` | makes that deterministic, for all candidates but plain strings |
//! | `dfa` | lays the strings over that, as a trie |
//! | `kinds` | sorts what the DFA accepts into kinds of token, and finds candidates that never win |
//! | `nested` | a grammar of the tokens that nest, for a recognizer of their own |
//! | `symbols`, `fold` | the sets of kinds that terminals, and choices among them, stand for |
//! | `codes` | gives each kind a code, and writes the rules with those in place of tokens |
//! | `spell` | finds a text for a sentence of codes |

// Each module uses those above it and none below.
pub mod lexicon;

mod nfa;

mod subsets;

pub mod dfa;

pub mod kinds;
mod nested;

mod symbols;

mod fold;

pub mod codes;

pub mod spell;

use murex_runtime::private::lexer::Code;

use self::dfa::Dfa;
use self::kinds::Kinds;
use self::lexicon::Lexicon;
use self::nfa::Nfa;
use crate::condition::Fault;
use crate::diagnostic::{Lexing, Limit, Problem, Report};
use crate::term::Written;

/// A grammar's lexer, before it is encoded.
#[derive(Clone, Debug)]
pub struct Lexer {
    pub lexicon: Lexicon,
    pub dfa: Dfa,
    pub kinds: Kinds,
    /// The tokens that nest, each after a byte that selects it.
    pub nested: Option<Written>,
    /// The grammar that the engines run. Its tokens have no nodes, and kinds that no rule tells apart
    /// share a code.
    pub flat: Written,
    /// Each kind's codes in `flat`, directly after a token and after skipped text.
    pub codes: Vec<[Code; 2]>,
    /// The same in the grammar as written, where each has its own.
    pub written_codes: Vec<[Code; 2]>,
}

/// Why a grammar has no lexer.
pub enum Failure {
    Guard(Fault),
    Problem(Problem),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Guard(fault)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Problem(limit.into())
    }
}

impl From<Lexing> for Failure {
    fn from(problem: Lexing) -> Self {
        Self::Problem(problem.into())
    }
}

/// The lexer, and the grammar as written with codes for its tokens. `mixed` has the rules between
/// tokens, with a rule that stands for each terminal, and the rules inside tokens.
pub fn build(
    mixed: &Written,
    lexicon: Lexicon,
    report: &mut Report,
) -> Result<(Lexer, Written), Failure> {
    let inside = lexicon.inside(mixed);
    let mut nfa = Nfa::new(&inside, &lexicon)?;
    let dfa = dfa::build(&mut nfa, &lexicon)?;
    let kinds = Kinds::of(&dfa, &lexicon, report);
    // With `#[adjacent]` a kind has two codes, of 16 bits each.
    if 2 * kinds.meanings.len() > Limit::LexerStates.value() {
        return Err(Limit::LexerStates.into());
    }
    let nested = nested::grammar(inside, &lexicon, &dfa.nested)?;
    let (written, written_codes) = codes::written(mixed, &lexicon, &kinds);
    let (flat, codes) = codes::flat((mixed, &written), &lexicon, &kinds, &dfa.texts);
    Ok((Lexer { lexicon, dfa, kinds, nested, flat, codes, written_codes }, written))
}
