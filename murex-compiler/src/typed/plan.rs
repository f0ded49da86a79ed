//! Which nodes fill each type, field and variant.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span};

use super::fault::{Fault, Problem};
use super::items::{self, Body, Items, Name};
use super::lookup::Lookup;
use super::shape::{self, Arity, Shape, TypeId, Value};
use crate::front::Parsed;
use crate::term::{Id, Role, RuleId, Term, TermId};

/// Rules, in ascending order.
pub type Rules = Vec<RuleId>;

pub struct Field {
    pub ident: Option<Ident>,
    pub spans: (Span, Span),
    /// With none, it takes its owner's own node.
    pub rules: Rules,
    pub shape: Shape,
}

pub struct Variant {
    pub ident: Ident,
    pub rules: Rules,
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
    pub form: Form,
}

pub struct Plan {
    pub types: Vec<Type>,
    /// The type that gets `parse`.
    pub start: TypeId,
    /// Every rule that the types name.
    pub kept: Rules,
    /// The rules that have a type of their own.
    pub typed: Rules,
}

impl Plan {
    /// `None` if it has added an error to `faults`.
    pub fn new(items: &Items, parsed: &Parsed, faults: &mut Vec<Fault>) -> Option<Self> {
        let mut planner = Planner {
            items,
            lookup: Lookup(parsed),
            rules: Vec::new(),
            kept: BTreeSet::new(),
            faults,
        };
        for (index, each) in items.types.iter().enumerate() {
            let rules = planner.rules_of_type(TypeId::new(index), each);
            let rules = planner.keep(rules);
            planner.rules.push(rules);
        }
        let typed: BTreeSet<_> = planner.rules.iter().flatten().copied().collect();
        let typed: Rules = typed.into_iter().collect();
        // A field's rule can depend on its type's.
        planner.faults.is_empty().then_some(())?;
        let types = (0..items.types.len()).map(|index| planner.plan(TypeId::new(index))).collect();
        let start = planner.start(&typed).map_err(|fault| planner.faults.push(fault)).ok()?;
        planner.faults.iter().all(Fault::is_warning).then(|| Self {
            types,
            start,
            kept: planner.kept.into_iter().collect(),
            typed,
        })
    }

    /// The rules of the user's type that `value` is or boxes, if it is one.
    pub fn rules_of(&self, value: &Value) -> Option<(&Ident, &[RuleId])> {
        let Value::Own(id) = value.unboxed() else { return None };
        Some((&self.types[id.index()].ident, &self.types[id.index()].rules))
    }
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

struct Planner<'a> {
    items: &'a Items,
    lookup: Lookup<'a>,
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
        shape::of(&field.ty, &|name| if name == "Self" { Some(owner) } else { own(name) })
    }

    fn rules_of_type(&self, id: TypeId, each: &items::Type) -> Result<Rules, Fault> {
        let written = &self.lookup.0.written;
        let holds_itself = each
            .fields()
            .any(|field| matches!(self.shape(id, field).value.unboxed(), Value::Own(_)));
        match written.grammar.terms[written.grammar.start] {
            _ if !each.rules.is_empty() => self.lookup.all(&each.rules),
            _ if self.items.is_module() => self.lookup.all(&[Name::of(&each.ident)]),
            _ if !holds_itself => Ok(Vec::new()),
            Term::Rule(rule) if matches!(written.role(rule), Role::Named { .. }) => Ok(vec![rule]),
            _ => self.lookup.all(&[Name::of(&each.ident)]),
        }
    }

    /// The named rules inside the terms of `owner`, looking into those that are not `stops`.
    fn inside(&self, owner: &[RuleId], stops: &[RuleId]) -> BTreeSet<RuleId> {
        let grammar = &self.lookup.0.written.grammar;
        let mut pending: Vec<TermId> = owner.iter().map(|&rule| grammar.rule(rule).body).collect();
        pending.extend(owner.is_empty().then_some(grammar.start));
        let mut found = BTreeSet::new();
        while let Some(term) = pending.pop() {
            let new = grammar.terms.rules_in(term).into_iter().filter(|&rule| found.insert(rule));
            pending.extend(
                new.filter(|rule| !stops.contains(rule)).map(|rule| grammar.rule(rule).body),
            );
        }
        found
    }

    fn start(&self, typed: &[RuleId]) -> Result<TypeId, Fault> {
        let outermost = self.inside(&[], typed);
        let is_start = |&index: &usize| {
            !self.items.is_module() || self.rules[index].iter().any(|rule| outermost.contains(rule))
        };
        let found: Vec<_> = (0..self.rules.len()).filter(is_start).collect();
        let covers = |&&index: &&usize| {
            typed.iter().all(|rule| !outermost.contains(rule) || self.rules[index].contains(rule))
        };
        match found.iter().find(covers) {
            Some(&index) => Ok(TypeId::new(index)),
            None if found.is_empty() => Err(Problem::NoStartType.at(Span::call_site())),
            None => {
                let names = found.iter().map(|&index| self.items.types[index].ident.to_string());
                Err(Problem::SeveralStartTypes(names.collect()).at(Span::call_site()))
            }
        }
    }

    fn plan(&mut self, id: TypeId) -> Type {
        let (each, rules) = (&self.items.types[id.index()], self.rules[id.index()].clone());
        let form = match &each.body {
            Body::Struct(fields) => Form::Struct(self.fields(id, &rules, fields, false)),
            Body::Enum(variants) => {
                let variants: Vec<_> =
                    variants.iter().map(|variant| self.variant(id, variant)).collect();
                let recurses = |field: &Field| {
                    field.rules.is_empty()
                        && matches!(field.shape.value.unboxed(), Value::Own(own) if *own == id)
                };
                let is_direct = |rule: &RuleId| {
                    let mut own = variants.iter().filter(|variant| variant.rules.contains(rule));
                    rules.len() > 1 && own.any(|variant| !variant.fields.iter().any(recurses))
                };
                Form::Enum { direct: rules.iter().copied().filter(is_direct).collect(), variants }
            }
        };
        Type { ident: each.ident.clone(), rules, form }
    }

    fn variant(&mut self, id: TypeId, variant: &items::Variant) -> Variant {
        let only = if let [only] = &variant.fields[..] { Some(self.shape(id, only)) } else { None };
        let rules = self.named_or_typed(
            &variant.rules,
            &variant.ident,
            only.as_ref().filter(|shape| shape.arity == Arity::One),
        );
        let rules = self.keep(rules);
        let fields = if rules.is_empty() {
            Vec::new()
        } else {
            self.fields(id, &rules, &variant.fields, true)
        };
        Variant { ident: variant.ident.clone(), rules, fields }
    }

    /// The rules that `#[rule]` names, or the one of this name, or else those of the value's type.
    fn named_or_typed(
        &self,
        explicit: &[Name],
        ident: &Ident,
        shape: Option<&Shape>,
    ) -> Result<Rules, Fault> {
        match shape.map(|shape| shape.value.unboxed()) {
            _ if !explicit.is_empty() => self.lookup.all(explicit),
            Some(Value::Own(id)) if self.lookup.find(&Name::of(ident))?.is_empty() => {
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
        let errors = self.faults.len();
        let plan = |field: &items::Field| {
            let shape = self.shape(id, field);
            let rules = match &field.ident {
                _ if !field.rules.is_empty() => self.lookup.all(&field.rules),
                Some(ident) => self.named_or_typed(&[], ident, Some(&shape)),
                None => self.by_type(owner, field, &shape, in_variant && fields.len() == 1),
            };
            Field { ident: field.ident.clone(), spans: field.spans, rules: self.keep(rules), shape }
        };
        let fields: Vec<_> = fields.iter().map(plan).collect();
        if fields.len() > 1 && self.faults.len() == errors {
            self.note_whole_texts(owner, &fields);
        }
        fields
    }

    /// In `Let(String, Expr)`, a part is meant and not the whole text.
    fn note_whole_texts(&mut self, owner: &[RuleId], fields: &[Field]) {
        let is_whole = |field: &&Field| {
            field.rules.is_empty()
                && !matches!(field.shape.value.unboxed(), Value::Range | Value::Own(_))
        };
        let written = &self.lookup.0.written;
        let is_part =
            |&rule: &RuleId| matches!(written.role(rule), Role::Named { core: false, .. });
        for field in fields.iter().filter(is_whole) {
            if self.inside(owner, &[]).iter().any(is_part) {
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
        match shape.value.unboxed() {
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
                        && self.inside(owner, &[]).contains(rule)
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
