//! What a token matches, by plain recursion over its expression.

use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, PartialEq)]
pub enum Text {
    Literal(String),
    Class(Vec<char>),
    Seq(Vec<Text>),
    Or(Vec<Text>),
    Repeat(Box<Text>, Count, Greed),
    Without(Box<Text>, Box<Text>),
    Within(Box<Text>, Box<Text>),
    NotAhead(Box<Text>),
    /// The token's own rule, never at its start.
    Itself,
    /// The same as its body, in a rule of its own.
    Fragment(Box<Text>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Optional,
    Any,
    Some,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Greed {
    Greedy,
    Lazy,
}

impl Text {
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Literal(_) | Self::Class(_) | Self::Itself => Vec::new(),
            Self::Seq(parts) | Self::Or(parts) => parts.iter().collect(),
            Self::Repeat(body, ..) | Self::NotAhead(body) | Self::Fragment(body) => vec![body],
            Self::Without(left, side) | Self::Within(left, side) => vec![left, side],
        }
    }

    pub fn has(&self, is_it: fn(&Self) -> bool) -> bool {
        is_it(self) || self.parts().iter().any(|part| part.has(is_it))
    }

    /// The one text that it spells, if it plainly has no other.
    pub fn spelled(&self) -> Option<String> {
        match self {
            Self::Literal(text) => Some(text.clone()),
            Self::Class(letters) => {
                letters.iter().all(|&each| each == letters[0]).then(|| letters[0].into())
            }
            Self::Seq(parts) => parts.iter().map(Self::spelled).collect(),
            Self::Or(parts) if !self.has(|part| matches!(part, Self::Fragment(_))) => {
                let first = parts[0].spelled();
                parts.iter().all(|part| part.spelled() == first).then_some(first)?
            }
            Self::Fragment(body) => body.spelled(),
            _ => None,
        }
    }

    pub fn nests(&self) -> bool {
        self.has(|part| *part == Self::Itself)
    }

    /// The length of the longest match at the start of `input`, which is 0 if there is none. Sets
    /// `saw_end` if more input could change that.
    pub fn longest(&self, input: &[u8], saw_end: &mut bool) -> usize {
        let mut ends = |input, looks_ahead| {
            let known = HashMap::new();
            Matcher { token: self, input, looks_ahead, known, saw_end }.ends()
        };
        if !(self.nests() && self.has(|part| matches!(part, Self::NotAhead(_)))) {
            return ends(input, true).into_iter().max().unwrap_or(0);
        }
        // In a token that nests, `!` sees the token's own text.
        let possible = ends(input, false).into_iter();
        possible.filter(|&end| ends(&input[..end], true).contains(&end)).max().unwrap_or(0)
    }
}

/// One way through an expression.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Path {
    end: usize,
    /// Where it first came to a lazy repetition.
    lazy: Option<usize>,
}

impl Path {
    fn at(end: usize) -> Self {
        Self { end, lazy: None }
    }
}

fn distinct(mut paths: Vec<Path>) -> Vec<Path> {
    if paths.len() > 1 {
        let mut seen = HashSet::new();
        paths.retain(|&path| seen.insert(path));
    }
    paths
}

struct Matcher<'a> {
    token: &'a Text,
    input: &'a [u8],
    /// If not, every `!` holds.
    looks_ahead: bool,
    /// The paths through the whole token from each path so far.
    known: HashMap<Path, Vec<Path>>,
    saw_end: &'a mut bool,
}

impl Matcher<'_> {
    /// As in ANTLR, a path that ends stops those after it that have come to a lazy repetition.
    fn ends(&mut self) -> Vec<usize> {
        let mut ends = Vec::new();
        for Path { end, lazy } in self.paths(self.token, Path::at(0)) {
            if !lazy.is_some_and(|lazy| ends.iter().any(|earlier| (lazy..end).contains(earlier))) {
                ends.push(end);
            }
        }
        ends
    }

    /// The ways to go on `from` a path through `text`, in the order of a backtracking matcher.
    fn paths(&mut self, text: &Text, from: Path) -> Vec<Path> {
        match text {
            Text::Literal(literal) => self.literal(literal, from).into_iter().collect(),
            Text::Class(class) => {
                let read = |letter: &char| self.literal(letter.encode_utf8(&mut [0; 4]), from);
                class.iter().filter_map(read).collect()
            }
            Text::Seq(parts) => parts.iter().fold(vec![from], |paths, part| {
                distinct(paths.into_iter().flat_map(|path| self.paths(part, path)).collect())
            }),
            Text::Or(parts) => {
                distinct(parts.iter().flat_map(|part| self.paths(part, from)).collect())
            }
            Text::Repeat(body, Count::Some, greed) => {
                let first = self.paths(body, from);
                self.turns(body, first, *greed)
            }
            Text::Repeat(body, Count::Any, greed) => self.turns(body, vec![from], *greed),
            Text::Repeat(body, Count::Optional, Greed::Greedy) => {
                [self.paths(body, from), vec![from]].concat()
            }
            Text::Repeat(body, Count::Optional, Greed::Lazy) => {
                let from = Path { lazy: from.lazy.or(Some(from.end)), ..from };
                [vec![from], self.paths(body, from)].concat()
            }
            Text::Without(left, side) | Text::Within(left, side) => {
                let matches: HashSet<_> = self.paths(side, from).iter().map(|p| p.end).collect();
                let mut paths = self.paths(left, from);
                paths
                    .retain(|path| matches.contains(&path.end) == matches!(text, Text::Within(..)));
                paths
            }
            Text::NotAhead(side) if self.looks_ahead && !self.paths(side, from).is_empty() => {
                Vec::new()
            }
            Text::NotAhead(_) => vec![from],
            Text::Fragment(body) => self.paths(body, from),
            Text::Itself => {
                if !self.known.contains_key(&from) {
                    let paths = self.paths(self.token, from);
                    self.known.insert(from, paths);
                }
                self.known[&from].clone()
            }
        }
    }

    fn literal(&mut self, literal: &str, from: Path) -> Option<Path> {
        let (rest, literal) = (&self.input[from.end..], literal.as_bytes());
        *self.saw_end |= rest.len() < literal.len() && literal.starts_with(rest);
        rest.starts_with(literal).then_some(Path { end: from.end + literal.len(), ..from })
    }

    /// Any number of turns of `body` after each of the `first` paths, depth first.
    fn turns(&mut self, body: &Text, first: Vec<Path>, greed: Greed) -> Vec<Path> {
        enum Step {
            Choose(Path),
            Leave(Path),
        }
        let mut steps: Vec<_> = first.into_iter().rev().map(Step::Choose).collect();
        let (mut seen, mut paths) = (HashSet::new(), Vec::new());
        while let Some(step) = steps.pop() {
            match step {
                Step::Leave(path) => paths.push(path),
                Step::Choose(path) if !seen.insert(path) => {}
                Step::Choose(mut path) => {
                    if greed == Greed::Lazy {
                        path.lazy.get_or_insert(path.end);
                        paths.push(path);
                    } else {
                        steps.push(Step::Leave(path));
                    }
                    steps.extend(self.paths(body, path).into_iter().rev().map(Step::Choose));
                }
            }
        }
        paths
    }
}
