//! The search that the fast one is compared with, here and in `tests/engines`.

use std::ops::Range;

use murex::Recognizer;

/// Tries every start afresh and every end with a stream, which the oracle checks elsewhere.
pub fn plainly(recognizer: Recognizer, text: &[u8]) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let mut stream = recognizer.stream();
        let alive = (start..text.len()).map_while(|at| {
            stream.feed([text[at]]).ok().map(|()| stream.is_accepting().then_some(at + 1))
        });
        let end = alive.flatten().last();
        found.extend(end.map(|end| start..end));
        start = end.unwrap_or(start + 1);
    }
    found
}
