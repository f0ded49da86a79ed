//! Any grammar as a text in the macro's syntax, laid out for a person to edit.

mod comments;
mod expression;
mod layout;
mod terminals;

use std::sync::Arc;

use murex_compiler::ast::{Definition, Expr, ModeChange};
use murex_compiler::{Compiler, Diagnostic, Error};

use self::layout::{Piece, WIDTH};

/// The longest name after which a rule's further lines are lined up with its `=`.
const LONGEST_HANGING: usize = 24;

/// The text, which has the same language and the same trees, and the grammar's warnings.
pub fn text(compiler: &Compiler) -> Result<(String, Vec<Diagnostic>), Error> {
    let merged = compiler.merged()?;
    let mut page = Page::default();
    page.paragraph(merged.rules.iter().find_map(|rule| comments::heading(&rule.name)));

    let options = &merged.options;
    let flags = [
        ("lexer", options.lexer.is_some()),
        ("deterministic", options.deterministic.is_some()),
        ("unambiguous", options.unambiguous.is_some()),
        ("compact", options.compact),
    ];
    let flags = flags.iter().filter(|(_, is_set)| *is_set).map(|(word, _)| format!("#![{word}]"));
    let mut lines: Vec<_> = flags.collect();
    for (word, settings) in [("skip", &merged.skip), ("word", &merged.word)] {
        lines.extend(settings.iter().map(|expr| option(word, expression::union(expr))));
    }
    lines.extend(merged.keep.as_deref().map(|names| option("keep", list(names))));
    let skipped = &merged.keep_skipped;
    lines.extend((!skipped.is_empty()).then(|| option("keep_skipped", list(skipped))));
    page.paragraph((!lines.is_empty()).then(|| lines.join("\n")));

    // Where tokens first follow other rules, a new section begins.
    let mut neighbours = merged.rules.windows(2);
    let section = neighbours.position(|pair| !pair[0].is_token && pair[1].is_token);
    for (index, rule) in merged.rules.iter().enumerate() {
        page.needs_gap |= section.is_some_and(|last| last + 1 == index);
        page.item(&(comments::above(&rule.name) + &definition(rule)));
    }
    page.paragraph(Some(expression::start(&merged.start).render("", 0)));
    Ok((page.text, merged.warnings))
}

/// Rules of one line follow one another, and an empty line sets longer ones apart.
#[derive(Default)]
struct Page {
    text: String,
    needs_gap: bool,
}

impl Page {
    fn push(&mut self, lines: &str, is_apart: bool) {
        if !self.text.is_empty() && (is_apart || self.needs_gap) {
            self.text.push('\n');
        }
        self.text.extend([lines, "\n"]);
        self.needs_gap = is_apart;
    }

    fn item(&mut self, lines: &str) {
        self.push(lines, lines.contains('\n'));
    }

    fn paragraph(&mut self, lines: Option<String>) {
        lines.into_iter().for_each(|lines| self.push(&lines, true));
    }
}

fn list(names: &[Arc<str>]) -> Piece {
    let comma = |index| if index + 1 < names.len() { "," } else { "" };
    let names = names.iter().enumerate();
    Piece::row(names.map(|(index, name)| Piece::text(format!("{name}{}", comma(index)))).collect())
}

fn option(word: &str, argument: Piece) -> String {
    let open = format!("#![{word}(");
    argument.between("", ")]").render(&open, open.len())
}

fn definition(rule: &Definition) -> String {
    let (attributes, name) = (attributes(rule).join(" "), &rule.name.text);
    let body = expression::union(&rule.body).between("", ";");
    let width = name.chars().count();
    let own = match () {
        () if attributes.len() + 1 + width + " = ".len() + body.width() <= WIDTH
            && !is_tall(rule) =>
        {
            return format!("{attributes} {name} = {}", body.flat()).trim_start().into();
        }
        () if width <= LONGEST_HANGING => {
            body.tall(is_tall(rule)).render(&format!("{name} = "), width + 3)
        }
        () => format!("{name} =\n{}", body.tall(is_tall(rule)).render("      ", 6)),
    };
    if attributes.is_empty() { own } else { format!("{attributes}\n{own}") }
}

/// The levels of a rule that begins with itself are easier to tell apart on lines of their own.
fn is_tall(rule: &Definition) -> bool {
    let begins = |alternative: &Expr| {
        let first = alternative.leaves().first().and_then(|first| first.name());
        first.is_some_and(|first| first.text == rule.name.text)
    };
    matches!(&rule.body, Expr::Union(all) if all.iter().filter(|each| begins(each)).count() > 1)
}

fn attributes(rule: &Definition) -> Vec<String> {
    let commands = &rule.commands;
    let modes: Vec<_> = commands.modes.iter().map(|mode| &*mode.text).collect();
    let mut words = Vec::new();
    words.extend(rule.is_token.then(|| "token".to_owned()));
    words.extend(rule.is_tightest_first.then(|| "tightest_first".to_owned()));
    words.extend(rule.spaced.as_ref().map(|_| "spaced".to_owned()));
    words.extend(rule.description.as_ref().map(|words| format!("describe({words:?})")));
    words.extend((!modes.is_empty()).then(|| format!("mode({})", modes.join(", "))));
    words.extend(commands.changes.iter().map(|change| match change {
        ModeChange::Push(mode) => format!("push({})", mode.text),
        ModeChange::Pop => "pop".to_owned(),
        ModeChange::Switch(mode) => format!("switch({})", mode.text),
    }));
    words.extend(commands.alias.as_ref().map(|alias| format!("as({})", alias.text)));
    words.extend(commands.more.then(|| "more".to_owned()));
    words.iter().map(|word| format!("#[{word}]")).collect()
}
