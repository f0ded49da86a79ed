lexer grammar TemplateLexer;
tokens { STRING }
channels { NOTES }

OPEN : '{{' -> pushMode(Hole) ;
RAW  : '{%' -> more, mode(Raw) ;
TEXT : ~'{'+ ;
POP  : '{-' -> popMode ;

mode Hole;
CLOSE  : '}}' -> popMode ;
NESTED : '{{' -> type(OPEN), pushMode(Hole) ;
NAME   : [a-z]+ -> channel(DEFAULT_TOKEN_CHANNEL) ;
SINGLE : '\'' ~'\''* '\'' -> type(STRING) ;
QUOTE  : '"' -> more, pushMode(Quoted) ;
BACK   : '<' -> skip, pushMode(DEFAULT_MODE) ;
NOTE   : '#' [a-z]* -> channel(NOTES) ;
LOUD   : '!' -> skip, type(NAME) ;
SPACE  : ' ' -> skip ;

mode Quoted;
END_QUOTE : '"' -> type(STRING), popMode ;
LETTER    : . -> more ;

mode Raw;
VERBATIM : '%}' -> mode(DEFAULT_MODE) ;
INSIDE   : . -> more ;
