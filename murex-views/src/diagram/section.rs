//! The HTML around each diagram, and the links between rules.

use std::collections::HashMap;
use std::path::Path;

use murex_compiler::catalog::{Body, Catalog, StatedId};
use murex_compiler::term::Id;

use super::label::Html;
use super::track;

/// The most users of a rule that are listed.
const MOST_USERS: usize = 24;

/// What a rule's section needs to know of the others.
pub struct Index {
    /// The `id` of each rule's section: its name, as far as that is safe and not taken.
    anchors: Vec<String>,
    users: Vec<Vec<StatedId>>,
}

impl Index {
    pub fn new(catalog: &Catalog) -> Self {
        let mut taken = HashMap::<String, usize>::new();
        let mut anchors = Vec::new();
        let mut users = vec![Vec::new(); catalog.rules.len()];
        for (user, rule) in (0..).map(StatedId::new).zip(&catalog.rules) {
            let name = rule.name.replace(|next: char| !next.is_alphanumeric() && next != '_', "-");
            let count = taken.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            let suffix = if *count > 1 { format!(".{count}") } else { String::new() };
            anchors.push(format!("rule-{name}{suffix}"));
            for used in rule.bodies.iter().flat_map(|body| body.links.values()) {
                let users = &mut users[used.index()];
                users.extend((users.last() != Some(&user)).then_some(user));
            }
        }
        Self { anchors, users }
    }

    fn link(&self, catalog: &Catalog, rule: StatedId) -> String {
        let (anchor, name) = (&self.anchors[rule.index()], &catalog.rules[rule.index()].name);
        format!("<a href=\"#{anchor}\">{}</a>", Html(name))
    }
}

/// A link to each rule, in the order of the alphabet.
pub fn contents(catalog: &Catalog, index: &Index) -> String {
    let mut rules: Vec<_> = (0..catalog.rules.len()).map(StatedId::new).collect();
    rules.sort_by_cached_key(|rule| catalog.rules[rule.index()].name.to_lowercase());
    rules.into_iter().map(|rule| index.link(catalog, rule) + "\n").collect()
}

/// The start expression, the rules with the core ones last, and what the options say of tokens.
pub fn all<'a>(catalog: &'a Catalog, index: &'a Index, width: u32) -> impl Iterator<Item = String> {
    let sections = Sections { catalog, index, width };
    let unnamed = move |(anchor, heading, bodies): (&str, &str, &[Body])| {
        let heading = format!("<em>{heading}</em>");
        (!bodies.is_empty()).then(|| sections.section(anchor, &heading, bodies, ""))
    };
    let start = ("start", "The start", catalog.start.as_slice());
    let options = [
        ("skip", "Skipped between tokens", &catalog.skip[..]),
        ("word", "A character of a word", &catalog.word[..]),
    ];
    let mut rules: Vec<_> = (0..catalog.rules.len()).map(StatedId::new).collect();
    let is_core = |body: &Body| body.listed.is_none();
    rules.sort_by_key(|rule| catalog.rules[rule.index()].bodies.iter().all(is_core));
    let rules = rules.into_iter().map(move |rule| sections.rule(rule));
    unnamed(start).into_iter().chain(rules).chain(options.into_iter().filter_map(unnamed))
}

#[derive(Clone, Copy)]
struct Sections<'a> {
    catalog: &'a Catalog,
    index: &'a Index,
    width: u32,
}

impl Sections<'_> {
    fn rule(self, id: StatedId) -> String {
        let Self { catalog, index, .. } = self;
        let bodies = &catalog.rules[id.index()].bodies;
        let first = bodies.first().and_then(|body| body.listed.as_ref());
        let place = match first.and_then(|listed| listed.location.as_ref()) {
            None => "core rule".into(),
            Some((source, line)) if ["<body>", "<abnf>", "<ebnf>"].contains(&&**source) => {
                format!("line {line}")
            }
            // A page gets passed on, and the folders would mean nothing to its readers.
            Some((source, line)) => {
                format!("{}:{line}", Path::new(source).file_name().unwrap_or_default().display())
            }
        };
        let heading = format!("{} <small>{}</small>", index.link(catalog, id), Html(&place));

        let listed = bodies.iter().filter_map(|body| body.listed.as_ref());
        let mut notes: String =
            listed.map(|listed| format!("<pre>{}</pre>\n", Html(&listed.text))).collect();
        let users = &index.users[id.index()];
        let mut links: Vec<_> =
            users.iter().take(MOST_USERS).map(|&user| index.link(catalog, user)).collect();
        if users.len() > MOST_USERS {
            links.push(format!("and {} more", users.len() - MOST_USERS));
        }
        if !links.is_empty() {
            notes += &format!("<p>Used by {}</p>\n", links.join(", "));
        }
        self.section(&index.anchors[id.index()], &heading, bodies, &notes)
    }

    fn section(self, anchor: &str, heading: &str, bodies: &[Body], notes: &str) -> String {
        let svg = track::svg(bodies, self.width, &|rule| &self.index.anchors[rule.index()]);
        format!(
            "<section class=\"rule\" id=\"{anchor}\">\n<h2>{heading}</h2>\n\
             <div class=\"track\">{svg}</div>\n{notes}</section>\n"
        )
    }
}
