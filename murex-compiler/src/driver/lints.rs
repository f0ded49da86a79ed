//! Gives the lints the parsers that they try things out with.

use murex_runtime::private::{owned_parser, owned_recognizer};

use super::stages::{self, Config};
use super::tree_stages::{self, Cost, TreeConfig};
use crate::diagnostic::{Diagnostic, Warning};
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

    /// The same for a parser in a macro, whose `#![deterministic]` is about trees too.
    pub(super) fn linted_as_parser(mut self) -> Self {
        if let Some(option) = self.options.deterministic.clone() {
            let warning = match tree_stages::cost(self.for_trees()) {
                Cost::Linear => None,
                Cost::Unbounded(rule) => Some(Warning::UnboundedTrees(rule)),
                Cost::Unknown => Some(Warning::UnknownTrees),
            };
            self.warnings.extend(warning.map(|warning| Diagnostic::new(warning, option)));
        }
        self.linted()
    }
}
