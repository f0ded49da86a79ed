//! Which nodes fill each type, field and variant.

use proc_macro2::{Ident, Span};

use super::entries::Start;
use super::places::{Places, Rules};
use super::shape::{Arity, Shape};
use crate::term::{Id, RuleId};

pub struct Field {
    pub ident: Option<Ident>,
    pub spans: (Span, Span),
    /// With none, it takes its owner's own node.
    pub rules: Rules,
    /// Where the nodes that it takes come from.
    pub places: Rules,
    pub shape: Shape,
}

pub struct Variant {
    pub ident: Ident,
    /// With one, it stands for a node that has just this text, and has no rules.
    pub text: Option<String>,
    pub rules: Rules,
    pub places: Rules,
    pub fields: Vec<Field>,
}

pub enum Form {
    Struct(Vec<Field>),
    /// A node of one of `direct` is itself the node of a variant, and holds no other.
    Enum {
        variants: Vec<Variant>,
        direct: Rules,
    },
}

pub struct Type {
    pub ident: Ident,
    /// With none, it stands for the whole sentence.
    pub rules: Rules,
    pub places: Rules,
    pub form: Form,
}

pub struct Plan {
    pub types: Vec<Type>,
    pub starts: Vec<Start>,
    /// Every rule that the types name.
    pub kept: Rules,
    /// The rules that have a type of their own.
    pub typed: Rules,
    /// The kept ones that are labels.
    pub labels: Rules,
    /// The rules of `#![keep_skipped(…)]`.
    pub skipped: Rules,
}

impl Type {
    /// The fields of the struct or of each variant, with the places of their owner.
    pub fn records(&self) -> Vec<(&[RuleId], &[Field])> {
        match &self.form {
            Form::Struct(fields) => vec![(&self.places, fields)],
            Form::Enum { variants, .. } => {
                let of_nodes = variants.iter().filter(|variant| variant.text.is_none());
                of_nodes.map(|variant| (&variant.places[..], &variant.fields[..])).collect()
            }
        }
    }

    fn is_placed(&self) -> bool {
        self.rules.is_empty() || !self.places.is_empty()
    }

    /// Sets the places of its variants and fields, from its own.
    fn hand_down(&mut self, places: Places, typed: &[RuleId]) {
        let hand = |owner: &[RuleId], fields: &mut [Field]| {
            for field in fields {
                field.places = match field.rules.is_empty() {
                    true => owner.into(),
                    false => places.held(&field.rules, owner, typed),
                };
            }
        };
        match &mut self.form {
            Form::Struct(fields) => hand(&self.places, fields),
            Form::Enum { variants, direct } => {
                let stops = [&variant_rules(variants)[..], typed].concat();
                for variant in variants {
                    let held = places.held(&variant.rules, &self.places, &stops);
                    let is_direct =
                        |place| self.places.contains(&place) && places.is_of(place, direct);
                    let found =
                        places.select(&variant.rules, |at| held.contains(&at) || is_direct(at));
                    // With no place it can never be filled, which is said once.
                    variant.places =
                        if found.is_empty() { places.all(&variant.rules) } else { found };
                    hand(&variant.places, &mut variant.fields);
                }
            }
        }
    }
}

impl Plan {
    /// Finds the places of everything. A type of a label gets those in which some field has it.
    pub(super) fn find_places(&mut self, places: Places) {
        for each in &mut self.types {
            each.places = places.select(&each.rules, |_| false);
        }
        for start in &self.starts {
            let each = &mut self.types[start.ty.index()];
            each.places = places.held(&each.rules, &[], &self.typed);
        }
        self.spread_places(places);
        while let Some(unused) = self.types.iter_mut().find(|each| !each.is_placed()) {
            unused.places = places.all(&unused.rules);
            self.spread_places(places);
        }
    }

    fn spread_places(&mut self, places: Places) {
        let mut pending: Vec<_> =
            (0..self.types.len()).filter(|&at| self.types[at].is_placed()).collect();
        while let Some(index) = pending.pop() {
            self.types[index].hand_down(places, &self.typed);
            let fields = self.types[index].records().into_iter().flat_map(|(_, fields)| fields);
            let uses =
                fields.filter_map(|field| Some((field.shape.value.own()?, field.places.clone())));
            for (id, mut taken) in uses.collect::<Vec<_>>() {
                let target = &mut self.types[id.index()];
                let mut known = target.places.clone();
                known.extend(taken.extract_if(.., |place| places.is_of(*place, &target.rules)));
                if !taken.is_empty() {
                    known.extend(places.held(&target.rules, &taken, &self.typed));
                }
                known.sort_unstable();
                known.dedup();
                if std::mem::replace(&mut target.places, known) != target.places {
                    pending.push(id.index());
                }
            }
        }
    }
}

/// The rules of all variants.
pub fn variant_rules(variants: &[Variant]) -> Rules {
    let mut rules: Rules = variants.iter().flat_map(|variant| variant.rules.clone()).collect();
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// The fields that share nodes: each list has those of one set of rules, by index, in order.
pub fn groups(fields: &[Field]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        if !field.rules.is_empty() && field.shape.arity != Arity::Presence {
            match groups.iter_mut().find(|group| fields[group[0]].rules == field.rules) {
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
    }
    groups
}
