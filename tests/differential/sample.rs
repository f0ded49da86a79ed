//! Some of the random grammars through the real macro, and many through its syntax as text.

use fastrand::Rng;
use murex::murex;
use murex_compiler::Compiler;

use crate::check::Check;
use crate::expr::System;
use crate::random::Maker;

const ALPHABET: &[u8] = b"abc";

fn system(seed: u64) -> System {
    let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: ALPHABET };
    [Maker::expression, Maker::rules, Maker::shapely][seed as usize % 3](&mut maker)
}

fn check(system: &System, recognizers: Vec<(&'static str, murex::Recognizer)>) {
    let (mut check, rng) = (Check::new(system, ALPHABET, recognizers), &mut Rng::with_seed(0));
    check.short_words(4, rng);
    check.long_words(rng);
}

#[test]
fn through_the_syntax() {
    for system in (0..300).map(system) {
        let compiled = Compiler::from_body(system.to_string()).compile().unwrap();
        check(&system, vec![("text", compiled.recognizer())]);
    }
}

/// Each grammar's tokens, with what the macro makes of them by default and when compact.
macro_rules! sample {
    ($({ $($tokens:tt)* })*) => {
        [$((stringify!($($tokens)*), murex!($($tokens)*), murex!(#![compact] $($tokens)*))),*]
    };
}

#[test]
#[allow(deprecated, reason = "random grammars have rules that are unused or never finish")]
fn through_the_macro() {
    // What `system` prints for the seeds from 0 on.
    let sample = sample! {
        { (mu x0. (x0 | (("" | [b'c' | b'a']) ((([] (mu x1. [b'c']))*)*)))) }
        { x0 = ((x2 x1) | ([b'c'] [b'b'])); x1 = (([b'c'] | [b'a']) | (x1 (([b'a'] | x0) | x0))); x2 = (("" | x1) | ([b'b'] x0)); x0 }
        { x0 = (([b'c' | b'b'] | (x0 [b'b' | b'a'])) ([b'c']*)); x0 }
        { (mu x0. ((((([b'c']+) | (mu x1. [b'c'])) [b'b']) | (mu x1. [b'b'])){1,3})) }
        { x0 = (([b'c']?) | (mu x2. (x0 ("" | ([b'b'] [b'c']))))); x1 = ((mu x2. [b'a' | b'a']) | (x0 | ([b'c' | b'a'] ((mu x2. [b'c']){1,3})))); x0 }
        { x0 = ([b'c'] | (([b'b'] x0) [b'c'])); x0 }
        { (mu x0. ((mu x1. (((x0 | x1){1,3}) (x1 | [b'b']))) ([b'a'] (x0*)))) }
        { x0 = ([b'a'] | (([b'c' | b'c'] | (x1 x1)) | [b'a'])); x1 = (x2 | ([b'c'] x3)); x2 = (x2 | ([b'a'] | [b'a'])); x3 = (("" | [b'b']) | (x2{1,3})); x0 }
        { x0 = (([b'a' | b'b']*) (([b'c'] | ((([b'a' | b'b']*) x0) [b'a'])) | (([b'b'] x0) [b'a']))); x0 }
        { (mu x0. (((x0 [b'b' | b'c']) ([b'a']*)) ((x0 [b'b']) (x0 | [b'c' | b'b'])))) }
        { x0 = (([b'c'] | x0) | (([b'b' | b'b'] (([b'b'] | [b'c' | b'b'])+))+)); x1 = ([b'c'] | ((x2 | x1)?)); x2 = ((mu x4. [b'b' | b'b']) | (x3 [b'c'])); x3 = ("" | (x2 ([b'a' | b'c'] [b'b']))); x0 }
        { x0 = ((([b'a'] | ([b'b'] x1)) | ((x1 [b'c']) x2)) ([b'b']*)); x1 = ((([b'b']*) (([b'b' | b'c'] | (x1 [b'c'])) | ((x2 [b'b' | b'a']) x2))) ([b'b']*)); x2 = (([b'b']*) ((([b'c'] | (([b'c'] x0) x0)) | (([b'c'] (x2*)) [b'c'])) | (x2 [b'b']))); x0 }
        { (mu x0. ((x0 | x0) | (([b'b'] ([b'a' | b'a']{2,})){1,3}))) }
        { x0 = (x1 | ((([b'c'] [b'b']){1,3}) [b'a'])); x1 = ([b'b'] | ((((x3*) | x0) | x1)?)); x2 = ((x0 | [b'c']) | ([b'b'] | [b'a'])); x3 = (x2 | ((([b'b' | b'a'] [b'a']) ("" [b'c'])) [b'a' | b'c'])); x0 }
        { x0 = (([b'a']*) ((([b'c' | b'b'] | ([b'a' | b'a'] (([b'b'] x0)*))) | ((x0 [b'c' | b'c']) x0)) | (([b'c'] x0) [b'c']))); x0 }
        { (mu x0. (([b'a'] [b'a']) | (((mu x1. [b'a']) x0) | x0))) }
        { x0 = (x1 | (([b'c'] "") | [b'a'])); x1 = (([b'b'] x0) | ([b'b'] | ([b'b' | b'c'] [b'b']))); x2 = (x3 | (x1{1,3})); x3 = ((x1{1,3}) | (("" ([] []))*)); x0 }
        { x0 = ((([b'c' | b'a']*) ([b'a'] | (([b'a'] (x0*)) [b'c']))) ([b'c' | b'a']*)); x1 = ((([b'a'] | (x2 [b'a'])) | (([b'c'] x2) x1)) | (([b'a' | b'c'] (x1*)) [b'c'])); x2 = (([b'a'] | ([b'a'] (([b'c'] x0)*))) | ((([b'b'] x0) [b'b']) | ((([b'c'] x2) [b'b']) [b'b']))); x0 }
        { (mu x0. ((((([b'b' | b'c'] [b'a']) x0)*) | (x0 [b'a']))?)) }
        { x0 = ((x0 | [b'a' | b'b']) | (x3 [])); x1 = (x1 | ((x0 | ([b'c']*)) | x1)); x2 = (x3 | ([b'b'] | x1)); x3 = ((x0 | x2) | ([b'c'] (x2 ([]{2,})))); x0 }
        { x0 = ((([b'b'] | (([b'a'] x0) x0)) | (([b'c'] x0) x0)) | ((([b'c'] x0) [b'a']) ([b'b']*))); x0 }
        { (mu x0. ((mu x1. (x0 | [b'c' | b'a'])) (("" | [b'c' | b'a']) x0))) }
        { x0 = ((x2 [b'c']) | ((mu x4. (mu x5. x5))?)); x1 = ((mu x4. [b'c']) | ([b'b'] (x0 [b'b']))); x2 = ([b'b'] | (([b'a'] | x2) | [b'b'])); x3 = (x0 | (((x3 x0)*) (mu x4. [b'c']))); x0 }
        { x0 = (([b'b'] | ((([b'a'] x0) ([b'b'] ("" x0))) [b'a'])) | ((([b'c'] x0) ([b'a'] | (x0 | []))) [b'c'])); x0 }
    };
    for (system, (tokens, default, compact)) in (0..).map(system).zip(sample) {
        let squeezed = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!(squeezed(tokens), squeezed(&system.to_string()), "the sample is out of date");
        check(&system, vec![("macro", default), ("compact macro", compact)]);
    }
}
