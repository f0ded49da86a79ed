//! What recovery promises of any input, against an oracle that tells sentences from the rest.

use std::ops::Range;

use murex::{Children, Error, Parser, Repair};

/// Each byte of the repaired text, with its offset in the input unless it is inserted.
fn repaired(input: &[u8], repairs: &[&Repair]) -> Vec<(u8, Option<usize>)> {
    let (mut text, mut done) = (Vec::new(), 0);
    for repair in repairs {
        assert!(done <= repair.range().start, "the repairs overlap");
        text.extend((done..repair.range().start).map(|at| (input[at], Some(at))));
        text.extend(repair.insert_bytes().iter().map(|&byte| (byte, None)));
        done = repair.range().end;
    }
    text.extend((done..input.len()).map(|at| (input[at], Some(at))));
    text
}

/// The nodes `found` lie in order `within` their parent, and have the bytes of the input that the
/// `right` ones have of the repaired text.
fn compare(
    found: Children,
    right: Children,
    mut within: Range<usize>,
    origins: &[Option<usize>],
    case: &str,
) {
    assert_eq!(found.clone().count(), right.clone().count(), "{case}");
    for (found, right) in found.zip(right) {
        let (range, own) = (found.range(), &origins[right.range()]);
        assert_eq!(found.name(), right.name(), "{case}");
        assert!(
            within.start <= range.start && range.start <= range.end && range.end <= within.end,
            "{case}"
        );
        let kept: Vec<_> = own.iter().flatten().collect();
        assert_eq!(
            Vec::from_iter(origins.iter().flatten().filter(|at| range.contains(at))),
            kept,
            "{case}"
        );
        if own.first().is_some_and(Option::is_some) && own.last().is_some_and(Option::is_some) {
            assert_eq!(range, *kept[0]..kept[kept.len() - 1] + 1, "{case}");
        }
        if !own.is_empty() {
            assert_eq!(found.is_repaired(), kept.len() < own.len().max(range.len()), "{case}");
        }
        within.start = range.end;
        compare(found.children(), right.children(), range, origins, case);
    }
}

/// Checks the recovery of `input`, and gives its errors. They may lack a repair, which the caller judges.
pub fn recovered(
    parser: Parser,
    input: &[u8],
    is_sentence: &mut dyn FnMut(&[u8]) -> bool,
    case: &str,
) -> Vec<Error> {
    let ((tree, errors), first) = (parser.parse_recovering(input), parser.parse(input).err());
    let case = &format!(
        "{case} on {}: {:?}",
        input.escape_ascii(),
        Vec::from_iter(errors.iter().map(Error::repair))
    );
    assert_eq!((errors.first(), tree.as_bytes()), (first.as_ref(), input), "{case}");
    assert!(
        first.is_none_or(|first| errors[0].to_string().starts_with(&first.to_string())),
        "{case}"
    );
    assert!(errors.is_sorted_by_key(Error::offset) && errors.len() <= 100, "{case}");
    let Some(repairs) = errors.iter().map(Error::repair).collect::<Option<Vec<_>>>() else {
        assert_eq!(tree.children().count(), 0, "{case}");
        return errors;
    };
    let (text, origins): (Vec<_>, Vec<_>) = repaired(input, &repairs).into_iter().unzip();
    assert!(is_sentence(&text), "{case}");
    compare(
        tree.children(),
        parser.parse(&text).unwrap().children(),
        0..input.len(),
        &origins,
        case,
    );
    errors
}

/// Whether `word` becomes a sentence if one letter is inserted, deleted or replaced.
pub fn is_one_edit_away(
    word: &[u8],
    alphabet: &[u8],
    is_sentence: &mut dyn FnMut(&[u8]) -> bool,
) -> bool {
    let cuts = (0..=word.len()).flat_map(|at| [at..at, at..word.len().min(at + 1)]);
    let mut edits =
        cuts.flat_map(|cut| alphabet.chunks(1).chain([&[][..]]).map(move |put| (cut.clone(), put)));
    edits.any(|(cut, put)| is_sentence(&[&word[..cut.start], put, &word[cut.end..]].concat()))
}

/// Whether there is one error, whose repair deletes and inserts at most one letter beside spaces.
pub fn is_one_edit(errors: &[Error], input: &[u8]) -> bool {
    let is_small = |text: &[u8]| text.iter().filter(|&&byte| byte != b' ').count() <= 1;
    let repair = if let [only] = errors { only.repair() } else { None };
    repair.is_some_and(|repair| is_small(&input[repair.range()]) && is_small(repair.insert_bytes()))
}
