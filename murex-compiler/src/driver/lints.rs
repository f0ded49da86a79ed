//! Gives the lints the parsers that they try things out with.

use murex_runtime::private::{owned_parser, owned_recognizer};

use super::stages::{self, Config};
use super::tree_stages::{self, TreeConfig};
use crate::front::Parsed;
use crate::lint::precedence::{self, Tools};
use crate::term::{Grammar, RuleId, Written};

impl Parsed {
    /// Adds the warnings about trees. They are nothing to a recognizer.
    pub(super) fn linted(mut self) -> Self {
        let parser = |written: &Written, rule: RuleId| {
            // A parser asks its recognizer just for the words of an error.
            let nothing = stages::build(&Grammar::default(), &Config::general_only());
            let recognizer = owned_recognizer(nothing.expect("it is the smallest grammar").blob);
            let tables = tree_stages::build(written, &[rule], TreeConfig::default().learned());
            owned_parser(recognizer, tables)
        };
        let tools = Tools { parser: &parser, spell: &|sentence| self.spell(sentence) };
        let warnings = precedence::warnings(&self.written, &tools);
        self.warnings.extend(warnings);
        self
    }
}
