//! Fills the syntax tree of a small language, as a compiler would define it.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;

#[murex::grammar(
    #![lexer]
    #![skip(space | comment)]
    #![keep_skipped(comment)]

    program = binding*;
    binding = "let" name '=' expr ';';

    expr   = binary | call | '(' group:expr ')' | string | number | name;
    binary = #[nonassoc] left:expr op:("==" | '<') right:expr
           | #[left] left:expr op:('+' | '-') right:expr
           | #[left] left:expr op:('*' | '/') right:expr;
    call   = name '(' expr ** ',' ')';

    #[token] name   = regex("[a-z_][a-z0-9_]*");
    #[token] number = ('0'..='9')+;
    #[token] string = '"' ([^ '"' | '\\'] | '\\' _)* '"';
    space   = [' ' | '\n']+;
    comment = "//" [^ '\n']*;
)]
mod ast {
    use std::borrow::Cow;
    use std::ops::Range;

    use murex::Spanned;

    #[derive(Debug)]
    pub struct Program<'a> {
        pub bindings: Vec<Binding<'a>>,
        #[rule(comment)]
        pub comments: Vec<Spanned<&'a str>>,
    }

    #[derive(Debug)]
    pub struct Binding<'a> {
        #[murex(span)]
        pub span: Range<usize>,
        pub name: Spanned<&'a str>,
        pub value: Spanned<Expr<'a>>,
        /// The type checker fills this in.
        #[murex(default)]
        pub ty: Option<Type>,
    }

    /// A second entry point, for a debugger's prompt.
    #[derive(Debug)]
    #[murex(start)]
    pub enum Expr<'a> {
        Binary {
            left: Box<Spanned<Self>>,
            op: Spanned<Operator>,
            right: Box<Spanned<Self>>,
        },
        Call {
            name: Spanned<&'a str>,
            arguments: Vec<Spanned<Self>>,
        },
        Group(Box<Self>),
        #[murex(with = super::unescape)]
        String(Cow<'a, str>),
        Number(i64),
        Name(&'a str),
    }

    #[derive(Debug, PartialEq)]
    #[rule(op)]
    pub enum Operator {
        #[murex(text = "==")]
        Equal,
        #[murex(text = "<")]
        Less,
        #[murex(text = "+")]
        Add,
        #[murex(text = "-")]
        Subtract,
        #[murex(text = "*")]
        Multiply,
        #[murex(text = "/")]
        Divide,
    }

    #[derive(Debug)]
    #[murex(ignore)]
    pub struct Type(pub &'static str);
}

use ast::{Expr, Operator, Program, Type};

#[derive(Debug)]
struct UnknownEscape(char);

impl fmt::Display for UnknownEscape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no escape for {:?}", self.0)
    }
}

impl Error for UnknownEscape {}

/// A string without escapes borrows from the source.
fn unescape(quoted: &str) -> Result<Cow<'_, str>, UnknownEscape> {
    let inner = &quoted[1..quoted.len() - 1];
    if !inner.contains('\\') {
        return Ok(inner.into());
    }
    let (mut text, mut characters) = (String::new(), inner.chars());
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()).flatten() {
            None => character,
            Some('n') => '\n',
            Some(same @ ('"' | '\\')) => same,
            Some(other) => return Err(UnknownEscape(other)),
        });
    }
    Ok(text.into())
}

/// The expression in prefix notation.
fn shown(expr: &Expr) -> String {
    match expr {
        Expr::Binary { left, op, right } => {
            format!("({:?} {} {})", op.value, shown(&left.value), shown(&right.value))
        }
        Expr::Call { name, arguments } => {
            let each: Vec<_> = arguments.iter().map(|argument| shown(&argument.value)).collect();
            format!("({} {})", name.value, each.join(" "))
        }
        Expr::Group(inner) => shown(inner),
        Expr::String(Cow::Borrowed(text)) => format!("&{text:?}"),
        Expr::String(Cow::Owned(text)) => format!("{text:?}"),
        Expr::Number(number) => number.to_string(),
        Expr::Name(name) => (*name).into(),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let source = r#"// Prices.
let cost = 8 * (3 + tax) / 2 - 1;
// A label.
let label = join("Tyrian", "purple\n");
let cheap = cost < 10;
"#;
    let mut program = Program::parse(source)?;
    for binding in &mut program.bindings {
        if let Expr::Binary { op, .. } = &binding.value.value {
            let compares = matches!(op.value, Operator::Equal | Operator::Less);
            binding.ty = Some(Type(if compares { "bool" } else { "number" }));
        }
        let ty = binding.ty.as_ref().map_or("?", |ty| ty.0);
        let (span, name) = (&binding.span, binding.name.value);
        println!("{span:?} {name}: {ty} = {}", shown(&binding.value.value));
    }
    for comment in &program.comments {
        println!("{:?} {}", comment.span, comment.value);
    }

    assert_eq!(shown(&program.bindings[1].value.value), r#"(join &"Tyrian" "purple\n")"#);
    assert_eq!(program.comments.len(), 2);
    assert_eq!(shown(&Expr::parse("1 - 2 - 3")?), "(Subtract (Subtract 1 2) 3)");
    for wrong in ["1 < 2 < 3", r#"say("\q")"#] {
        println!("{wrong}: {}", Expr::parse(wrong).unwrap_err());
    }
    Ok(())
}
