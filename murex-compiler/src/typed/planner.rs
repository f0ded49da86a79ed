//! Works out the [`Plan`] from the user's types and the grammar.

use std::collections::BTreeSet;

use proc_macro2::Ident;

use super::entries;
use super::fault::{Fault, Problem};
use super::items::{self, Body, Items};
use super::lookup::Lookup;
use super::options::Name;
use super::places::{Places, Rules};
use super::plan::{Field, Form, Plan, Type, Variant};
use super::shape::{self, Arity, Shape, TypeId, Value};
use crate::front::Parsed;
use crate::term::{Id, Role, RuleId, Term, Written};

impl Plan {
    /// `parsed` starts at any entry, and `own` at the grammar's own start. `None` if it has added an
    /// error to `faults`.
    pub fn new(
        items: &Items,
        parsed: &Parsed,
        own: &Written,
        faults: &mut Vec<Fault>,
    ) -> Option<Self> {
        let places = Places(&parsed.written);
        let mut planner = Planner {
            items,
            lookup: Lookup(parsed),
            places,
            rules: Vec::new(),
            kept: BTreeSet::new(),
            faults,
        };
        for (index, each) in items.types.iter().enumerate() {
            let rules = planner.rules_of_type(TypeId::new(index), each);
            let rules = planner.keep(rules);
            planner.rules.push(rules);
        }
        let typed = places.nodes(planner.rules.iter().flatten().copied());
        // A field's rule can depend on its type's.
        planner.faults.is_empty().then_some(())?;
        let types = (0..items.types.len()).map(|index| planner.plan(TypeId::new(index))).collect();
        let mut outermost = places.nodes(Places(own).inside(&[], &typed));
        outermost.retain(|rule| typed.contains(rule));
        let starts = entries::starts(items, places, &planner.rules, &outermost);
        let starts = starts.map_err(|fault| planner.faults.push(fault)).ok()?;
        planner.faults.iter().all(Fault::is_warning).then(|| {
            let kept: Rules = planner.kept.into_iter().collect();
            let labels = kept.iter().copied().filter(|&rule| places.0.is_label(rule)).collect();
            let skipped = parsed.written.kept_skipped.clone();
            let mut plan = Self { types, starts, kept, typed, labels, skipped };
            plan.find_places(places);
            plan
        })
    }
}

struct Planner<'a> {
    items: &'a Items,
    lookup: Lookup<'a>,
    places: Places<'a>,
    /// Those of each type.
    rules: Vec<Rules>,
    kept: BTreeSet<RuleId>,
    faults: &'a mut Vec<Fault>,
}

impl Planner<'_> {
    fn keep(&mut self, rules: Result<Rules, Fault>) -> Rules {
        let rules = rules.map_err(|fault| self.faults.push(fault)).unwrap_or_default();
        self.kept.extend(&rules);
        rules
    }

    fn shape(&self, owner: TypeId, field: &items::Field) -> Shape {
        let own = |name: &str| {
            self.items.types.iter().position(|each| each.ident == name).map(TypeId::new)
        };
        shape::of(field, &|name| if name == "Self" { Some(owner) } else { own(name) })
    }

    fn rules_of_type(&self, id: TypeId, each: &items::Type) -> Result<Rules, Fault> {
        let written = self.places.0;
        let holds_itself = each.fields().any(|field| self.shape(id, field).value.own().is_some());
        let is_free = each.rules.is_empty() && !self.items.is_module() && !each.is_entry;
        match written.grammar.terms[written.grammar.start] {
            _ if is_free && !holds_itself => Ok(Vec::new()),
            Term::Rule(rule) if is_free && matches!(written.role(rule), Role::Named { .. }) => {
                Ok(vec![rule])
            }
            _ => self.lookup.of_type(&each.names()),
        }
    }

    /// The rules and labels inside the nodes of `owner`.
    fn inside(&self, owner: &[RuleId]) -> Rules {
        self.places.nodes(self.places.inside(&self.places.all(owner), &[]))
    }

    fn plan(&mut self, id: TypeId) -> Type {
        let (each, rules) = (&self.items.types[id.index()], self.rules[id.index()].clone());
        let form = match &each.body {
            Body::Struct(fields) => Form::Struct(self.fields(id, &rules, fields, false)),
            Body::Enum(variants) => {
                let variants: Vec<_> =
                    variants.iter().map(|variant| self.variant(id, variant)).collect();
                let recurses =
                    |field: &Field| field.rules.is_empty() && field.shape.value.own() == Some(id);
                let is_direct = |rule: &RuleId| {
                    let mut own = variants.iter().filter(|variant| variant.rules.contains(rule));
                    rules.len() > 1 && own.any(|variant| !variant.fields.iter().any(recurses))
                };
                Form::Enum { direct: rules.iter().copied().filter(is_direct).collect(), variants }
            }
        };
        Type { ident: each.ident.clone(), rules, places: Rules::new(), form }
    }

    fn variant(&mut self, id: TypeId, variant: &items::Variant) -> Variant {
        let (ident, places) = (variant.ident.clone(), Rules::new());
        if let Some(text) = &variant.text {
            return Variant {
                ident,
                text: Some(text.value()),
                rules: Rules::new(),
                places,
                fields: Vec::new(),
            };
        }
        let only = payload(&variant.fields).map(|only| self.shape(id, only));
        let only = only.as_ref().filter(|shape| shape.arity == Arity::One);
        let rules = self.keep(self.named_or_typed(&variant.rules, &variant.ident, only));
        let fields = if rules.is_empty() {
            Vec::new()
        } else {
            self.fields(id, &rules, &variant.fields, true)
        };
        Variant { ident, text: None, rules, places, fields }
    }

    /// The rules that `#[rule]` names, or the one of this name, or else those of the value's type.
    fn named_or_typed(
        &self,
        explicit: &[Name],
        ident: &Ident,
        shape: Option<&Shape>,
    ) -> Result<Rules, Fault> {
        match shape.and_then(|shape| shape.value.own()) {
            _ if !explicit.is_empty() => self.lookup.all(explicit),
            Some(id) if self.lookup.find(&Name::of(ident))?.is_empty() => {
                Ok(self.rules[id.index()].clone())
            }
            _ => self.lookup.all(&[Name::of(ident)]),
        }
    }

    fn fields(
        &mut self,
        id: TypeId,
        owner: &[RuleId],
        fields: &[items::Field],
        in_variant: bool,
    ) -> Vec<Field> {
        let (errors, is_payload) = (self.faults.len(), in_variant && payload(fields).is_some());
        let plan = |field: &items::Field| {
            let shape = self.shape(id, field);
            let rules = match &field.ident {
                _ if !field.has_content() || field.options.has("text") => Ok(Vec::new()),
                _ if !field.options.rules.is_empty() => self.lookup.all(&field.options.rules),
                Some(ident) => self.named_or_typed(&[], ident, Some(&shape)),
                None => self.by_type(owner, field, &shape, is_payload),
            };
            let (ident, rules) = (field.ident.clone(), self.keep(rules));
            Field { ident, spans: field.spans, rules, places: Rules::new(), shape }
        };
        let planned: Vec<_> = fields.iter().map(plan).collect();
        if payload(fields).is_none() && self.faults.len() == errors {
            self.note_whole_texts(owner, fields, &planned);
        }
        planned
    }

    /// In `Let(String, Expr)`, a part is meant and not the whole text.
    fn note_whole_texts(&mut self, owner: &[RuleId], fields: &[items::Field], planned: &[Field]) {
        let is_whole = |(written, field): &(&items::Field, &Field)| {
            written.has_content()
                && !written.options.has("text")
                && field.rules.is_empty()
                && !matches!(field.shape.value.inner(), Value::Range(_) | Value::Own(_))
        };
        let is_part =
            |&rule: &RuleId| !matches!(self.places.0.role(rule), Role::Named { core: true, .. });
        for (_, field) in fields.iter().zip(planned).filter(is_whole) {
            if self.inside(owner).iter().any(is_part) {
                self.faults.push(Fault { problem: Problem::WholeText, spans: field.spans });
            }
        }
    }

    /// The rules of a tuple's field. `is_payload` says that it is all that a variant holds.
    fn by_type(
        &self,
        owner: &[RuleId],
        field: &items::Field,
        shape: &Shape,
        is_payload: bool,
    ) -> Result<Rules, Fault> {
        let is_one = shape.arity == Arity::One;
        match shape.value.inner() {
            _ if is_payload && is_one => return Ok(Vec::new()),
            Value::Own(id) => return Ok(self.rules[id.index()].clone()),
            // `bool` here is the text `true` or `false`, and not a question.
            _ if is_payload && shape.arity == Arity::Presence => return Ok(Vec::new()),
            Value::Converted(_, Some(name)) => {
                let mut rules =
                    self.lookup.find(&Name { text: name.clone(), span: field.spans.1 })?;
                // `String` and `char` are no rule's name by intention.
                let is_meant = |rule: &RuleId| {
                    !matches!(&**name, "String" | "char")
                        && !owner.contains(rule)
                        && self.inside(owner).contains(rule)
                };
                rules.retain(is_meant);
                if !rules.is_empty() {
                    rules.sort_unstable();
                    return Ok(rules);
                }
            }
            _ => {}
        }
        match shape.arity {
            Arity::One | Arity::Presence => Ok(Vec::new()),
            _ => Err(Fault { problem: Problem::NoRule, spans: field.spans }),
        }
    }
}

/// The one field that the grammar gives a value, if there is just one.
fn payload(fields: &[items::Field]) -> Option<&items::Field> {
    let mut contents = fields.iter().filter(|field| field.has_content());
    contents.next().filter(|_| contents.next().is_none())
}
