//! What follows `->` in a lexer rule.

use super::syntax::{Command, DEFAULT_MODE, Grammar, Rule};
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Antlr, Diagnostic};
use crate::notation::ast::{Commands, ModeChange, Name};

/// What murex calls the mode in which a lexer begins.
const DEFAULT: &str = "default";

/// What a lexer rule does with its text. Of several commands that say so, the last counts.
enum Outcome {
    Token,
    Skip,
    More,
    Type(Name),
}

/// The commands of `rule`, and whether the parser never sees its tokens.
pub fn commands(
    rule: &Rule,
    grammar: &Grammar,
    vocabulary: &Vocabulary,
) -> Result<(Commands, bool), Diagnostic> {
    let (mut outcome, mut is_hidden, mut changes) = (Outcome::Token, false, Vec::new());
    for Command { name, argument } in &rule.commands {
        match (&*name.text, argument) {
            ("skip", None) => outcome = Outcome::Skip,
            ("more", None) => outcome = Outcome::More,
            ("popMode", None) => changes.push(ModeChange::Pop),
            ("type", Some(token)) if vocabulary.tokens.contains(&token.text) => {
                outcome = Outcome::Type(token.clone());
            }
            ("type", Some(token)) => return Err(unrecognized("token", token)),
            ("channel", Some(channel)) => is_hidden = is_other_channel(channel, grammar)?,
            ("mode", Some(name)) => changes.push(ModeChange::Switch(mode(name, grammar)?)),
            ("pushMode", Some(name)) => changes.push(ModeChange::Push(mode(name, grammar)?)),
            _ => return Err(Diagnostic::new(Antlr::UnknownCommand, name.place.clone())),
        }
    }
    let modes = rule.mode.iter().map(renamed).collect();
    let place = rule.commands.first().map(|first| &first.name).or(rule.mode.as_ref());
    let place = place.map(|name| name.place.clone());
    let commands = Commands { modes, changes, alias: None, more: false, place };
    Ok(match outcome {
        Outcome::Token => (commands, is_hidden),
        Outcome::Skip => (commands, true),
        Outcome::More => (Commands { more: true, ..commands }, false),
        Outcome::Type(token) if token.text == rule.name.text => (commands, is_hidden),
        Outcome::Type(token) => (Commands { alias: Some(token), ..commands }, is_hidden),
    })
}

fn unrecognized(kind: &'static str, name: &Name) -> Diagnostic {
    Diagnostic::new(Antlr::Unrecognized(kind, name.text.to_string()), name.place.clone())
}

fn is_other_channel(channel: &Name, grammar: &Grammar) -> Result<bool, Diagnostic> {
    match (&*channel.text, channel.text.parse::<u32>()) {
        ("DEFAULT_TOKEN_CHANNEL", _) | (_, Ok(0)) => Ok(false),
        ("HIDDEN", _) | (_, Ok(_)) => Ok(true),
        _ if grammar.channels.iter().any(|known| known.text == channel.text) => Ok(true),
        _ => Err(unrecognized("channel", channel)),
    }
}

/// The mode that a command names, by name or by number.
fn mode(name: &Name, grammar: &Grammar) -> Result<Name, Diagnostic> {
    let found = match (&*name.text, name.text.parse::<usize>()) {
        (DEFAULT_MODE, _) | (_, Ok(0)) => Some(DEFAULT.into()),
        (_, Ok(number)) => grammar.modes.get(number - 1).map(|mode| renamed(mode).text),
        _ => grammar.modes.iter().any(|mode| mode.text == name.text).then(|| renamed(name).text),
    };
    let text = found.ok_or_else(|| unrecognized("mode", name))?;
    Ok(Name { text, place: name.place.clone() })
}

/// To ANTLR, a mode that is called `default` is one like any other.
fn renamed(mode: &Name) -> Name {
    match &*mode.text {
        DEFAULT => Name { text: format!("_{DEFAULT}").into(), place: mode.place.clone() },
        _ => mode.clone(),
    }
}
