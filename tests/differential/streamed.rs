//! The nodes of a stream and the trees of prefixes, against the trees of whole inputs. Those have
//! their own oracles.

use std::ops::Range;

use fastrand::Rng;
use murex::{Children, Error, Node, Parser};

/// The outermost nodes of `rule`, as text.
fn outermost(nodes: Children, rule: &str) -> Vec<String> {
    let inside = |node: Node| match node.name() == rule {
        true => vec![format!("[{node:?}]")],
        false => outermost(node.children(), rule),
    };
    nodes.flat_map(inside).collect()
}

/// The nodes and the verdict for `text`, cut at random.
fn streamed(
    parser: Parser,
    rule: &str,
    text: &[u8],
    rng: &mut Rng,
) -> (Vec<String>, Result<(), Error>) {
    let (mut nodes, mut found, mut rest) =
        (parser.each_in_chunks(rule).unwrap(), Vec::new(), Some(text));
    while let Some(text) = rest {
        let (chunk, after) =
            text.split_at(text.len().min([0, 1, 1, 1, 2, 5, 99][usize::from(rng.u8(..7))]));
        nodes.feed(chunk);
        rest = Some(after).filter(|after| !after.is_empty());
        if rest.is_none() {
            nodes.finish();
        }
        loop {
            match nodes.next() {
                Ok(Some(tree)) => found.push(format!("{tree:?}")),
                Ok(None) => break,
                Err(error) => return (found, Err(error)),
            }
        }
    }
    (found, Ok(()))
}

/// Fails unless a stream of `text` gives what a parse does, for one of the `rules` that is kept.
pub fn assert_streams<'a>(
    parser: Parser,
    rules: impl IntoIterator<Item = &'a str>,
    text: &[u8],
    case: &str,
) {
    let rng = &mut Rng::with_seed(
        text.iter().fold(case.len() as u64, |seed, &byte| seed.wrapping_mul(31) ^ u64::from(byte)),
    );
    let rules: Vec<_> =
        rules.into_iter().filter(|rule| parser.each_in_chunks(rule).is_some()).collect();
    let Some(rule) = rng.choice(rules) else { return };
    let (found, verdict) = streamed(parser, rule, text, rng);
    match parser.parse(text) {
        Ok(tree) => assert_eq!(
            (found, verdict),
            (outermost(tree.children(), rule), Ok(())),
            "{rule}: {case}"
        ),
        Err(error) => {
            let verdict = verdict.map_err(|it| (it.kind(), it.offset(), it.line(), it.column()));
            assert_eq!(
                verdict,
                Err((error.kind(), error.offset(), error.line(), error.column())),
                "{case}"
            );
        }
    }
}

/// Fails unless the answers for the prefixes of `text` fit the lengths of those that are sentences.
/// Gives the first length at which `parse_partial` no longer waits.
pub fn assert_prefixes(
    parser: Parser,
    text: &[u8],
    sentences: &[bool],
    case: &str,
) -> Option<usize> {
    let longest = sentences.iter().rposition(|&is| is).map(|end| 0..end);
    let range = |tree: murex::Tree| -> Range<usize> { tree.range() };
    assert_eq!(parser.parse_prefix(text).ok().map(range), longest, "{case}");
    let answers = (0..=text.len()).map(|end| parser.parse_partial(&text[..end]).transpose());
    let answers: Vec<_> = answers.map(|answer| answer.map(|it| it.ok().map(range))).collect();
    let first = answers.iter().position(Option::is_some)?;
    assert!(answers.iter().flatten().all(|answer| *answer == longest), "{answers:?}: {case}");
    Some(first)
}
