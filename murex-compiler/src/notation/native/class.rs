//! Characters, bytes, their ranges, and classes of them.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::cursor::Cursor;
use super::token::Kind;
use crate::diagnostic::{Diagnostic, Native, Problem, Report};
use crate::notation::ast::{Expr, complement};
use crate::term::ByteSet;

enum Member {
    Chars(char, char),
    Bytes(u8, u8),
    /// Has been reported.
    Invalid,
}

/// Parses the character, byte or range at the cursor.
pub fn single(cursor: &mut Cursor, report: &mut Report) -> Result<Expr, Diagnostic> {
    let is_range = cursor.is(1, '.');
    Ok(match member(cursor, report)? {
        Member::Chars(only, _) if !is_range => Expr::character(only),
        Member::Bytes(only, _) if !is_range => Expr::Literal(vec![only]),
        Member::Chars(first, last) => Expr::char_range(first, last),
        Member::Bytes(first, last) => Expr::Bytes(ByteSet::range(first, last)),
        Member::Invalid => Expr::INVALID,
    })
}

/// Parses the `[…]` at the cursor.
pub fn bracketed(outer: &mut Cursor, report: &mut Report) -> Result<Expr, Diagnostic> {
    let tokens = outer.group();
    let mut cursor = Cursor::new(&tokens);
    let negated = cursor.eat('^');
    let (mut chars, mut bytes) = (Vec::new(), ByteSet::EMPTY);
    let mut more = cursor.peek(0).is_some();
    while more {
        let start = cursor.place(0);
        match member(&mut cursor, report)? {
            Member::Chars(first, last) => chars.push(ClassUnicodeRange::new(first, last)),
            Member::Bytes(first, last) => bytes |= ByteSet::range(first, last),
            Member::Invalid => {}
        }
        if !chars.is_empty() && !bytes.is_empty() {
            return Err(Diagnostic::new(Native::MixedClass, start.to(&cursor.previous())));
        }
        more = cursor.eat('|');
    }
    // rustfmt takes a class for an array, and ends it with a comma when it breaks the line.
    let closing_comma = usize::from(cursor.is(0, ','));
    if cursor.peek(closing_comma).is_some() {
        return Err(Diagnostic::new(Native::ClassSeparator, cursor.place(0)));
    }
    if !bytes.is_empty() {
        return Ok(Expr::Bytes(if negated { ByteSet::ALL - bytes } else { bytes }));
    }
    let class = ClassUnicode::new(chars);
    Ok(Expr::class(&if negated { complement(&class) } else { class }))
}

fn member(cursor: &mut Cursor, report: &mut Report) -> Result<Member, Diagnostic> {
    let start = cursor.place(0);
    let Some(first @ (Kind::Char(_) | Kind::Byte(_) | Kind::Invalid)) = cursor.peek(0) else {
        return Err(Diagnostic::new(Native::ClassMember, start));
    };
    cursor.advance(1);
    let mut last = Some(first);
    if cursor.is(0, '.') && cursor.is(1, '.') {
        let dots = cursor.place(0).to(&cursor.place(1));
        cursor.advance(2);
        if !cursor.eat('=') {
            cursor.eat('.');
            report.add(Native::ExclusiveRange, dots);
        }
        last = cursor.peek(0);
        cursor.advance(1);
    }
    let place = start.to(&cursor.previous());
    let problem = match (first, last) {
        (&Kind::Char(a), Some(&Kind::Char(b))) if a <= b => return Ok(Member::Chars(a, b)),
        (&Kind::Byte(a), Some(&Kind::Byte(b))) if a <= b => return Ok(Member::Bytes(a, b)),
        (Kind::Invalid, Some(Kind::Char(_) | Kind::Byte(_))) | (_, Some(Kind::Invalid)) => {
            return Ok(Member::Invalid);
        }
        (Kind::Char(_), Some(Kind::Char(_))) | (Kind::Byte(_), Some(Kind::Byte(_))) => {
            Problem::ReversedRange
        }
        (_, Some(Kind::Char(_) | Kind::Byte(_))) => Native::MixedClass.into(),
        _ => return Err(Diagnostic::new(Native::RangeEnd, place)),
    };
    report.add(problem, place);
    Ok(Member::Invalid)
}
