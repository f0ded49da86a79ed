//! `^…$` around a whole pattern, which says what is so already.

use regex_syntax::ast::{AssertionKind, Ast};

/// Takes the anchors away if every match has both, and at its very ends.
pub fn remove(ast: &mut Ast) {
    if is_anchored(ast, false, false) && is_anchored(ast, true, false) {
        is_anchored(ast, false, true);
        is_anchored(ast, true, true);
    }
}

/// Whether each alternative has an anchor at its start, or `at_end`. May also take them away.
fn is_anchored(ast: &mut Ast, at_end: bool, removes: bool) -> bool {
    match ast {
        Ast::Assertion(assertion) => {
            let fits = match assertion.kind {
                AssertionKind::StartLine | AssertionKind::StartText => !at_end,
                AssertionKind::EndLine | AssertionKind::EndText => at_end,
                _ => false,
            };
            if removes {
                *ast = Ast::empty(assertion.span);
            }
            fits
        }
        Ast::Group(group) => is_anchored(&mut group.ast, at_end, removes),
        Ast::Alternation(all) => all.asts.iter_mut().all(|one| is_anchored(one, at_end, removes)),
        Ast::Concat(concat) => {
            let mut parts = concat.asts.iter_mut().filter(|part| !matches!(part, Ast::Flags(_)));
            let outermost = if at_end { parts.next_back() } else { parts.next() };
            outermost.is_some_and(|part| is_anchored(part, at_end, removes))
        }
        _ => false,
    }
}
