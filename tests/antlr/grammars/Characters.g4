grammar Characters;

all     : (greek | capital | sign | escape | snail | pair | other)* EOF ;
greek   : GREEK ;
capital : CAPITAL ;
sign    : SIGN ;
escape  : ESCAPE ;
snail   : SNAIL ;
pair    : PAIR ;
other   : OTHER ;

GREEK   : [\p{Script=Greek}]+ ;
CAPITAL : [\p{Lu}\p{General_Category=Titlecase_Letter}] ;
SIGN    : [-+\]\\^[] | [*/-] | '\'' ;
ESCAPE  : '\t\n\r\b\f' | '\u00e9' | [\u{1F600}-\u{1F602}] ;
SNAIL   : '\uD83D\uDC0C' ;
PAIR    : [\uD800-\uDBFF] [\uDC00-\uDFFF] ;
OTHER   : '_' [\p{InLatin_1_Supplement}\p{Block=Emoticons}] | '.' ~[\P{Alnum}a-c] | ',' ~('a'..'c' | 'x' | [0-9]) ;
