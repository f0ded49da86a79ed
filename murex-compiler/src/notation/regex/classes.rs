//! Works out the classes that hold a negation or another class, in place of `regex-syntax`.
//!
//! Its negation takes U+D7FF and U+E000 to have characters between them, and then lets both in.
//! And it folds the case of a whole class again at each level of brackets.

use regex_syntax::ast::{
    self, Ast, ClassBracketed, ClassSet, ClassSetBinaryOpKind, ClassSetItem, ClassSetUnion, Flag,
    GroupKind,
};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::notation::ast::complement;

/// The classes that have been cut out of a pattern. In place of each stands a group, whose
/// number is the class's counted down from the highest.
pub struct Classes<'a> {
    pattern: &'a str,
    classes: Vec<ClassUnicode>,
}

#[derive(Clone, Copy)]
struct Flags {
    unicode: bool,
    folds: bool,
}

impl Flags {
    fn set(&mut self, flags: &ast::Flags) {
        self.unicode = flags.flag_state(Flag::Unicode).unwrap_or(self.unicode);
        self.folds = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.folds);
    }
}

type Outcome<T> = Result<T, Box<hir::Error>>;

impl<'a> Classes<'a> {
    pub fn cut_out(pattern: &'a str, ast: &mut Ast) -> Outcome<Self> {
        let mut classes = Self { pattern, classes: Vec::new() };
        classes.visit(ast, &mut Flags { unicode: true, folds: false })?;
        Ok(classes)
    }

    /// The class for which the group of this number stands, if it stands for one.
    pub fn get(&self, group: u32) -> Option<&ClassUnicode> {
        self.classes.get((u32::MAX - group) as usize)
    }

    fn visit(&mut self, ast: &mut Ast, flags: &mut Flags) -> Outcome<()> {
        let item = match ast {
            Ast::Flags(set) => {
                flags.set(&set.flags);
                return Ok(());
            }
            Ast::Group(group) => {
                let mut inner = *flags;
                group.flags().into_iter().for_each(|own| inner.set(own));
                return self.visit(&mut group.ast, &mut inner);
            }
            Ast::Repetition(repetition) => return self.visit(&mut repetition.ast, flags),
            Ast::Alternation(all) => return self.visit_all(&mut all.asts, flags),
            Ast::Concat(all) => return self.visit_all(&mut all.asts, flags),
            Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
            Ast::ClassPerl(class) => ClassSetItem::Perl((**class).clone()),
            Ast::ClassBracketed(class) => ClassSetItem::Bracketed(class.clone()),
            _ => return Ok(()),
        };
        let is_plain = match &item {
            ClassSetItem::Bracketed(class) => {
                !class.negated && matches!(&class.kind, ClassSet::Item(item) if is_plain(item))
            }
            _ => is_plain(&item),
        };
        if flags.unicode && !is_plain {
            let (span, number) = (*ast.span(), u32::MAX - self.classes.len() as u32);
            self.classes.push(self.item(&item, flags.folds)?);
            // A repetition of what can only be empty would be cut short, so it holds a character.
            let inside = Box::new(Ast::dot(span));
            *ast =
                Ast::group(ast::Group { span, kind: GroupKind::CaptureIndex(number), ast: inside });
        }
        Ok(())
    }

    fn visit_all(&mut self, asts: &mut [Ast], flags: &mut Flags) -> Outcome<()> {
        asts.iter_mut().try_for_each(|ast| self.visit(ast, flags))
    }

    /// Case is folded in the innermost items alone: the operations on sets keep them folded.
    fn item(&self, item: &ClassSetItem, folds: bool) -> Outcome<ClassUnicode> {
        let positive = match item {
            _ if is_plain(item) => return self.translate(item.clone(), folds),
            ClassSetItem::Union(union) => {
                let (plain, others) = union.items.iter().cloned().partition::<Vec<_>, _>(is_plain);
                let plain = ClassSetItem::Union(ClassSetUnion { span: union.span, items: plain });
                let mut class = self.translate(plain, folds)?;
                for other in &others {
                    class.union(&self.item(other, folds)?);
                }
                return Ok(class);
            }
            ClassSetItem::Bracketed(class) if !class.negated => {
                return self.set(&class.kind, folds);
            }
            ClassSetItem::Bracketed(class) => self.set(&class.kind, folds)?,
            ClassSetItem::Unicode(class) => {
                let class = ast::ClassUnicode { negated: !class.negated, ..class.clone() };
                self.translate(ClassSetItem::Unicode(class), folds)?
            }
            ClassSetItem::Perl(class) => {
                let class = ast::ClassPerl { negated: false, ..class.clone() };
                self.translate(ClassSetItem::Perl(class), false)?
            }
            _ => return self.translate(item.clone(), folds),
        };
        Ok(complement(&positive))
    }

    fn set(&self, set: &ClassSet, folds: bool) -> Outcome<ClassUnicode> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item, folds),
            ClassSet::BinaryOp(operation) => operation,
        };
        let (mut left, right) =
            (self.set(&operation.lhs, folds)?, self.set(&operation.rhs, folds)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Ok(left)
    }

    fn translate(&self, item: ClassSetItem, folds: bool) -> Outcome<ClassUnicode> {
        let class =
            ClassBracketed { span: *item.span(), negated: false, kind: ClassSet::Item(item) };
        let mut translator = TranslatorBuilder::new().case_insensitive(folds).build();
        let hir = translator.translate(self.pattern, &Ast::class_bracketed(class))?;
        Ok(match hir.into_kind() {
            HirKind::Class(Class::Unicode(class)) => class,
            HirKind::Literal(only) => {
                let only = String::from_utf8_lossy(&only.0);
                ClassUnicode::new(only.chars().map(|only| ClassUnicodeRange::new(only, only)))
            }
            _ => ClassUnicode::empty(),
        })
    }
}

/// Whether there is no bracket in `item`, and no negation that could slip.
fn is_plain(item: &ClassSetItem) -> bool {
    match item {
        ClassSetItem::Bracketed(_) => false,
        ClassSetItem::Unicode(class) => !class.is_negated(),
        ClassSetItem::Perl(class) => !class.negated,
        ClassSetItem::Union(union) => union.items.iter().all(is_plain),
        _ => true,
    }
}
