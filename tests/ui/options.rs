use murex::grammar;

#[grammar(s = a; a = 'a';)]
struct Unknown {
    #[murex(spam)]
    a: char,
    #[murex(with = "path")]
    b: char,
    #[murex(span, default)]
    c: char,
    #[rule(a)]
    #[murex(text)]
    d: char,
    #[murex(text, text)]
    e: char,
}

#[grammar(s = a | b; a = 'a'; b = 'b';)]
#[murex(span)]
enum Variants {
    #[murex(text = "a")]
    A(char),
    #[murex(with = str::parse)]
    B,
    #[murex(text)]
    C,
}

#[grammar(s = op; op = '+' | '-' | "**";)]
enum Uncovered {
    #[murex(text = "+")]
    Plus,
    #[murex(text = "+")]
    Again,
    #[murex(text = "-")]
    Minus,
    #[murex(text = "/")]
    Over,
}

#[grammar(#![lexer] #![skip(' ')] s = op:['+' | '-'] test:("not" "in");)]
mod lexed {
    pub struct S(Op, Test);
    pub enum Op {
        #[murex(text = "+")]
        Plus,
    }
    pub enum Test {
        #[murex(text = "not in")]
        NotIn,
    }
}

#[grammar(#![lexer] #![skip(' ')] s = "let" name ('=' name)?; #[token] name = ('a'..='z')+;)]
struct Spelled(#[rule(name)] char);

#[grammar(s = part:'a';)]
mod label {
    pub struct S(Part);
    #[murex(start)]
    pub struct Part;
}

#[grammar(#![skip(comment)] s = 'a'; comment = '#';)]
struct NotKept {
    comment: Vec<char>,
}

#[grammar(#![skip(comment)] #![keep_skipped(comment)] s = 'a'; comment = '#';)]
struct Kept {
    comment: Option<char>,
}

fn length(text: &str) -> Result<usize, ()> {
    Ok(text.len())
}

struct Opaque;

#[grammar(s = a; a = 'a';)]
struct Types {
    #[murex(with = length)]
    a: u8,
    #[murex(default)]
    b: Opaque,
    #[murex(span)]
    c: Opaque,
}

fn main() {
    murex::parser!(s = x: | 'a';);
    murex::parser!(s = 'a' ** ','?;);
    murex::parser!(s = 'a' #[nonassoc] 'b';);
    murex::parser!(e = e '+' e end:"" | 'n';);
}
