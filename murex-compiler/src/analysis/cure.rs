//! Tells the usual mistakes apart by how two readings differ.

use std::collections::BTreeSet;

use super::finding::{Cure, Finding};
use super::network::Site;
use super::replay::{Event, Witness};
use crate::term::{Guard, Id, Test, Written};
use crate::tree::operators::Chains;

/// The offsets at which a reading's tokens end, and those at which it reads one of many bytes.
fn cuts(reading: &[Event]) -> (BTreeSet<usize>, BTreeSet<usize>) {
    let (mut ends, mut classes, mut offset) = (BTreeSet::new(), BTreeSet::new(), 0);
    for event in reading {
        match event {
            Event::Gap => _ = ends.insert(offset),
            Event::Read { letters, is_skipped } => {
                classes.extend((letters.set.len() > 2 && !is_skipped).then_some(offset));
                offset += 1;
            }
            Event::Mark(_) => {}
        }
    }
    ends.retain(|&end| 0 < end && end < offset);
    (ends, classes)
}

pub fn cure(finding: &Finding, witness: &Witness, written: &Written) -> Option<Cure> {
    if written.skipped().is_some() {
        let [(ends, classes), (other_ends, other_classes)] =
            witness.readings.each_ref().map(|r| cuts(r));
        let is_word = |&byte: &u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let is_in_word = |&at: &usize| finding.input[at - 1..=at].iter().all(is_word);
        let has_word =
            written.guards().any(|(_, guard)| matches!(guard, Guard::Test(Test::Boundary(_))));
        if !has_word && ends.symmetric_difference(&other_ends).any(is_in_word) {
            return Some(Cure::Word);
        }
        // A keyword is spelled out where a name is not.
        let is_keyword = |&at: &usize| finding.input[at].is_ascii_alphabetic();
        let has_keyword =
            classes.symmetric_difference(&other_classes).filter(|at| is_keyword(at)).count() > 1;
        if ends != other_ends || has_keyword {
            return Some(Cure::Lexer);
        }
    }
    let is_nested = |side| finding.part(side).iter().any(|node| *node.rule == finding.rule);
    let is_left_recursive = || {
        let cycles = Chains::of(written).cycles;
        written.named().any(|rule| {
            *written.grammar.rule(rule).name == finding.rule && cycles[rule.index()].is_some()
        })
    };
    match witness.fork.site {
        Site::Operators | Site::Corners | Site::Repeat(_)
            if is_nested(0) && is_nested(1) && is_left_recursive() =>
        {
            Some(Cure::Attribute)
        }
        Site::Union(_) | Site::Operands => Some(Cure::Order),
        Site::Repeat(_) => Some(Cure::LookAhead),
        Site::Operators | Site::Corners | Site::Gap | Site::Other => None,
    }
}
