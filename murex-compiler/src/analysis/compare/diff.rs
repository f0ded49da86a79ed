//! What two grammars differ in: their sentences, and the trees that the parser gives those.

use std::cell::OnceCell;
use std::fmt;

use murex_runtime::{ErrorKind, OwnedParser};

use super::changes::{changes, joined};
use super::inclusion::Inclusion;
use super::sentences::{Sentences, classes};
use super::{language, readings, texts};
use crate::analysis::finding::{Quoted, Verdict, outline};
use crate::analysis::measures::{Length, Measured};
use crate::analysis::network::{Letters, Network, StateId, Symbols};
use crate::analysis::pairs::Pairs;
use crate::analysis::replay::witness;
use crate::analysis::search::{MOST_STEPS, Outcome, Search, System};
use crate::analysis::tokens::{Tokens, spell};
use crate::analysis::trees::{self, Node};
use crate::analysis::work::{Event, Subject, Work};

/// The steps that each question gets at first, so that a hard one does not hold up an easy one.
const FIRST_QUOTA: u64 = 200_000;
/// The most examples of one search that may turn out to be none.
const MOST_TRIES: usize = 32;

/// What two grammars differ in. `{}` prints the examples and the verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// A shortest input that just the old grammar accepts.
    pub only_old: Option<Vec<u8>>,
    /// A shortest input that just the new grammar accepts.
    pub only_new: Option<Vec<u8>>,
    /// If trees are compared, an input that both accept and that `parse` gives other trees.
    pub other_tree: Option<Vec<u8>>,
    /// The old and the new tree of that input.
    pub trees: [Vec<Node>; 2],
    /// Each example that is missing has no input of up to this many bytes. `None` if none has any
    /// at all, or if not even the empty input has been tried.
    pub checked_length: Option<usize>,
    /// What is known of the three examples.
    verdicts: [Verdict; 3],
}

impl Diff {
    /// Whether there is an example, a proof that there is none, or neither.
    pub fn verdict(&self) -> Verdict {
        let any =
            [Verdict::Found, Verdict::Unknown].into_iter().find(|v| self.verdicts.contains(v));
        any.unwrap_or(Verdict::Proved)
    }

    /// Whether it is proved that the new grammar accepts all that the old one does.
    pub fn new_accepts_all(&self) -> bool {
        self.verdicts[Question::OnlyOld as usize] == Verdict::Proved
    }

    /// Whether it is proved that the old grammar accepts all that the new one does.
    pub fn old_accepts_all(&self) -> bool {
        self.verdicts[Question::OnlyNew as usize] == Verdict::Proved
    }

    /// The smallest part in which the two trees differ, for people. Each line follows a line feed.
    #[doc(hidden)]
    pub fn parts(&self) -> impl fmt::Display {
        fmt::from_fn(|f| {
            let Some(input) = &self.other_tree else { return Ok(()) };
            let (_, parts) = trees::difference([&self.trees[0], &self.trees[1]]);
            for ((heading, tree), part) in ["old", "new"].into_iter().zip(&self.trees).zip(parts) {
                write!(f, "\n  the {heading} one gives")?;
                outline(&tree[part], input, f)?;
            }
            Ok(())
        })
    }

    /// The verdict in a line, for people.
    #[doc(hidden)]
    pub fn summary(&self) -> String {
        let open = match (self.checked_length, self.verdicts.contains(&Verdict::Unknown)) {
            (Some(length), true) => format!("in inputs of up to {length} bytes"),
            (None, true) => "as far as the search has come".into(),
            (_, false) => String::new(),
        };
        match self.verdict() {
            Verdict::Proved => "equal".into(),
            Verdict::Unknown => format!("unknown: they do not differ {open}"),
            Verdict::Found if self.new_accepts_all() && self.only_new.is_some() => {
                "different: the new one accepts all that the old one does".into()
            }
            Verdict::Found if self.old_accepts_all() && self.only_old.is_some() => {
                "different: the old one accepts all that the new one does".into()
            }
            Verdict::Found if open.is_empty() => "different".into(),
            Verdict::Found => format!("different, and in no other way {open}"),
        }
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (word, example) in [("old", &self.only_old), ("new", &self.only_new)] {
            example
                .iter()
                .try_for_each(|text| writeln!(f, "just the {word} one accepts {}", Quoted(text)))?;
        }
        if let Some(text) = &self.other_tree {
            writeln!(f, "the trees of {} differ{}", Quoted(text), self.parts())?;
        }
        f.write_str(&self.summary())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    OnlyOld,
    OnlyNew,
    OtherTree,
}

const QUESTIONS: [Question; 3] = [Question::OnlyOld, Question::OnlyNew, Question::OtherTree];

#[derive(Default)]
struct Answer {
    example: Option<Vec<u8>>,
    /// No example has fewer letters.
    bound: Length,
    /// The example is a shortest one, or there is none.
    is_final: bool,
}

/// The two networks with marks, and what is searched of them.
struct Marked {
    both: Measured,
    classes: Vec<Letters>,
    /// The paths on which the first reading can differ. `None` if that is not known.
    changed: Option<Measured>,
    /// Those with two changes. It takes two operators to show a precedence.
    changed_twice: Option<Measured>,
}

struct Comparison<'a, 'w> {
    subjects: [&'a Subject<'a>; 2],
    tokens: Option<&'a Tokens<'a>>,
    /// Each input is the same row of letters to both, so what holds of rows holds of inputs.
    is_exact: bool,
    answers: [Answer; 3],
    work: &'a mut Work<'w>,
}

pub fn diff(subjects: [&Subject; 2], has_trees: bool, work: &mut Work) -> Diff {
    let lexers = subjects.map(|subject| subject.parsed.lexer.as_ref());
    let tokens = lexers[0].zip(lexers[1]).and_then(|(old, new)| Tokens::new([old, new]));
    let tokens = tokens.as_ref();
    let is_exact = tokens.is_none_or(|tokens| tokens.cut_alike && nest_alike(subjects));
    let mut comparison =
        Comparison { subjects, tokens, is_exact, answers: Default::default(), work };
    comparison.answers[Question::OtherTree as usize].is_final = !has_trees;
    if tokens.is_some() || lexers.iter().all(Option::is_none) {
        comparison.compare_networks();
    }
    comparison.compare_texts();

    let verdicts = comparison.answers.each_ref().map(|answer| match answer {
        Answer { example: Some(_), .. } => Verdict::Found,
        Answer { is_final: true, .. } => Verdict::Proved,
        _ => Verdict::Unknown,
    });
    let open = comparison.answers.iter().zip(verdicts).filter(|(_, v)| *v == Verdict::Unknown);
    let checked_length =
        open.map(|(answer, _)| answer.bound as usize).min().and_then(|b| b.checked_sub(1));
    let [only_old, only_new, other_tree] = comparison.answers.map(|answer| answer.example);
    let trees =
        subjects.map(|subject| other_tree.as_ref().and_then(|text| tree(subject.parser()?, text)));
    Diff {
        only_old,
        only_new,
        other_tree,
        trees: trees.map(Option::unwrap_or_default),
        checked_length,
        verdicts,
    }
}

fn tree(parser: &OwnedParser, text: &[u8]) -> Option<Vec<Node>> {
    Some(trees::from_parser(&parser.parse(text).ok()?))
}

/// Whether the two lexers have the same tokens that nest.
fn nest_alike(subjects: [&Subject; 2]) -> bool {
    match subjects.map(|subject| subject.parsed.lexer.as_ref()?.nested.as_ref()) {
        [Some(old), Some(new)] => language(old, (None, 0))
            .zip(language(new, (None, 0)))
            .and_then(|(a, b)| changes([&a, &b], [old, new], false))
            .is_some_and(|both| both.iter().all(|changes| changes.is_empty())),
        [old, new] => old.is_none() && new.is_none(),
    }
}

impl Comparison<'_, '_> {
    fn compare_networks(&mut self) {
        let written = self.subjects.map(|subject| &subject.parsed.written);
        let languages = [0, 1].map(|side| language(written[side], (self.tokens, side)));
        let [Some(old), Some(new)] = &languages else { return };
        let (networks, found) = ([old, new], changes([old, new], written, false));
        let races = [0, 1].map(|side| {
            let changed = found.as_ref().and_then(|both| both[side].paths(networks[side], 1));
            Measured::new(joined(
                changed.unwrap_or_else(|| networks[side].clone()),
                networks[1 - side],
            ))
        });
        let (marked, mut is_over) = (OnceCell::new(), [false; 3]);
        // Some steps are kept for what just the recognizers can tell.
        self.work.reserve = self.work.left() / 8;
        for quota in [FIRST_QUOTA, MOST_STEPS] {
            for (index, question) in QUESTIONS.into_iter().enumerate() {
                if is_over[index] || self.answers[index].is_final {
                    continue;
                }
                let quota = quota.min(self.work.left() / (3 - index as u64));
                is_over[index] = match races.get(index) {
                    Some(measured) => self.find_sentence(question, measured, quota),
                    None => marked
                        .get_or_init(|| self.marked())
                        .as_ref()
                        .is_none_or(|m| self.find_tree(m, quota)),
                };
            }
        }
        self.work.reserve = 0;
    }

    /// Says whether more steps would be of no use.
    fn find_sentence(&mut self, question: Question, measured: &Measured, quota: u64) -> bool {
        let (mut inclusion, starts) = (Inclusion::new(measured), &measured.network.starts);
        let start = inclusion.start(starts[0], &starts[1..]);
        let plan = Plan { question, quota, is_complete: self.is_exact, gives_each_text: false };
        self.pursue(Search::new(inclusion, start), plan, &|labels| Some(labels.to_vec()), 1)
    }

    fn marked(&self) -> Option<Marked> {
        let (parsed, mut symbols) =
            (self.subjects.map(|subject| subject.parsed), Symbols::default());
        let build = |side: usize| {
            readings(&parsed[side].written, &parsed[side].kept, (self.tokens, side), &mut symbols)
        };
        let [Some(old), Some(new)] = [0, 1].map(build) else { return None };
        let is_ordered = old.is_ordered && new.is_ordered || old.states == new.states;
        let found = changes([&old, &new], parsed.map(|parsed| &parsed.written), true);
        let changed = |count| {
            let [a, b] = found.as_ref()?;
            Some(Measured::new(joined(a.paths(&old, count)?, &b.paths(&new, count)?)))
        };
        let whole: Network = joined(old.clone(), &new);
        Some(Marked {
            classes: classes([&old, &new]),
            changed: is_ordered.then(|| changed(1)).flatten(),
            changed_twice: changed(2),
            both: Measured::new(whole),
        })
    }

    /// Whether the nodes of skipped text, which with a lexer have no marks, are the same.
    fn skip_alike(&self) -> bool {
        let kept = self.subjects.map(|subject| {
            let written = &subject.parsed.written;
            Vec::from_iter(
                written.kept_skipped.iter().map(|&rule| &written.grammar.rule(rule).name),
            )
        });
        self.tokens
            .is_none_or(|tokens| kept[0] == kept[1] && (kept[0].is_empty() || tokens.name_alike))
    }

    fn find_tree(&mut self, marked: &Marked, quota: u64) -> bool {
        let (question, is_complete) = (Question::OtherTree, self.is_exact && self.skip_alike());
        let plan = Plan { question, quota: quota / 3, is_complete, gives_each_text: true };
        let is_done = |this: &Self| this.answers[question as usize].is_final;
        let list = |this: &mut Self, paths: &Option<Measured>, plan| {
            let Some(paths) = paths.as_ref().filter(|_| !is_done(this)) else { return };
            let (sentences, starts) = Sentences::new(paths, &marked.classes);
            this.pursue(Search::new(sentences, starts), plan, &|labels| Some(labels.to_vec()), 1);
        };
        list(self, &marked.changed, plan);
        if !is_done(self) {
            // Any two readings that differ: that is enough where each grammar has just one.
            let (pairs, starts) = (Pairs::new(&marked.both), &marked.both.network.starts);
            let start = pairs.parting(StateId::DEAD, [starts[0], starts[1]]).into_iter().collect();
            let letters = |labels: &[_]| Some(witness(&marked.both, labels)?.letters);
            self.pursue(
                Search::new(pairs, start),
                Plan { gives_each_text: false, ..plan },
                &letters,
                2,
            );
        }
        if self.answers[question as usize].example.is_none() {
            list(self, &marked.changed_twice, Plan { is_complete: false, ..plan });
        }
        is_done(self)
    }

    /// Tries the runs of a search in which a letter costs `price`. Says whether it has ended.
    fn pursue<S: System>(
        &mut self,
        mut search: Search<S>,
        plan: Plan,
        letters: &Row<S>,
        price: u32,
    ) -> bool {
        let (index, mut doubt, mut tries) =
            (plan.question as usize, (!plan.is_complete).then_some(0), 0);
        let (bound, is_over) = loop {
            let (labels, cost) = match self.work.run(&mut search, plan.quota) {
                Outcome::Exhausted => break (None, true),
                Outcome::Beyond(cost) => break (Some(cost.div_ceil(price)), false),
                Outcome::Stuck(cost) => break (Some(cost.div_ceil(price)), true),
                Outcome::Found(labels, cost) => (labels, cost / price),
            };
            let side = usize::from(plan.question == Question::OnlyNew);
            let (text, steps) =
                letters(&labels).map_or((None, 0), |row| spell(self.tokens, side, &row));
            let steps = steps + texts::STEPS + 8 * u64::from(cost);
            search.steps += steps;
            self.work.spend(steps);
            let holds = text.as_ref().and_then(|text| self.holds(plan.question, &text.bytes));
            if let (Some(text), Some(true)) = (text, holds) {
                let is_shortest =
                    doubt.is_none_or(|doubt| doubt >= cost) || self.answers[index].bound >= cost;
                self.found(plan.question, text.bytes, is_shortest);
                break (Some(cost), true);
            }
            if holds.is_none() || !plan.gives_each_text {
                doubt = doubt.or(Some(cost));
                tries += usize::from(!plan.gives_each_text);
            }
            if tries == MOST_TRIES {
                break (Some(cost), true);
            }
        };
        let answer = &mut self.answers[index];
        match doubt.or(bound) {
            Some(bound) => answer.bound = answer.bound.max(bound),
            None => answer.is_final = true,
        }
        is_over
    }

    /// Whether `text` is an example. `None` if it is past a limit of the recognizer or the parser.
    fn holds(&self, question: Question, text: &[u8]) -> Option<bool> {
        let parsers = [self.subjects[0].parser()?, self.subjects[1].parser()?];
        let accepts = |side: usize| match parsers[side].recognizer().validate(text) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => None,
            outcome => Some(outcome.is_ok()),
        };
        Some(match question {
            Question::OnlyOld => accepts(0)? && !accepts(1)?,
            Question::OnlyNew => accepts(1)? && !accepts(0)?,
            Question::OtherTree => match parsers.map(|parser| tree(parser, text)) {
                [Some(old), Some(new)] => old != new,
                _ => (!accepts(0)? || !accepts(1)?).then_some(false)?,
            },
        })
    }

    fn found(&mut self, question: Question, text: Vec<u8>, is_shortest: bool) {
        let answer = &mut self.answers[question as usize];
        if is_shortest || answer.example.as_ref().is_none_or(|old| text.len() < old.len()) {
            answer.example = Some(text);
        }
        if is_shortest {
            self.settle(question);
        }
    }

    fn settle(&mut self, question: Question) {
        let answer = &mut self.answers[question as usize];
        answer.is_final = true;
        let event = [Event::OnlyOld, Event::OnlyNew, Event::OtherTree][question as usize];
        answer.example.iter().for_each(|text| self.work.tell(event(text)));
    }

    /// Tries all short texts, for the questions that are left.
    fn compare_texts(&mut self) {
        let is_open = |this: &Self, question: Question| !this.answers[question as usize].is_final;
        let subjects = self.subjects;
        if QUESTIONS.into_iter().any(|question| is_open(self, question))
            && let [Some(old), Some(new)] = subjects.map(Subject::parser)
        {
            let (grammars, recognizers) =
                (subjects.map(|s| s.parsed), [old, new].map(OwnedParser::recognizer));
            let (mut texts, mut doubt) = (texts::Texts::new(grammars, recognizers), None);
            while QUESTIONS.into_iter().any(|question| is_open(self, question))
                && let Some(text) = texts.next(self.work)
            {
                for question in QUESTIONS {
                    let known = self.answers[question as usize].example.as_ref();
                    match is_open(self, question).then(|| self.holds(question, &text)) {
                        Some(Some(true)) => self.found(question, text.clone(), true),
                        Some(_) if known.is_some_and(|known| known.len() <= text.len()) => {
                            self.settle(question)
                        }
                        Some(None) => doubt = doubt.or(Some(text.len() as Length)),
                        Some(Some(false)) | None => {}
                    }
                }
            }
            for question in QUESTIONS {
                match doubt.or(texts.bound()) {
                    Some(bound) => {
                        let own = &mut self.answers[question as usize].bound;
                        *own = bound.max(*own);
                    }
                    None if is_open(self, question) => self.settle(question),
                    None => {}
                }
            }
        }
        for question in QUESTIONS {
            if is_open(self, question) && self.answers[question as usize].example.is_some() {
                self.settle(question);
            }
        }
    }
}

/// The letters of a run.
type Row<'a, S> = dyn Fn(&[<S as System>::Label]) -> Option<Vec<Letters>> + 'a;

#[derive(Clone, Copy)]
struct Plan {
    question: Question,
    quota: u64,
    /// Each example is on some run.
    is_complete: bool,
    /// A run stands for one text, and not for others as well that lead to the same place.
    gives_each_text: bool,
}
