grammar Loops;

end   : ';'+ | EOF ;
all   : (lazy | other | tail | token)* EOF ;
lazy  : '<' head+? rest?? word*? '>' ;
other : '[' ~(']' | NUMBER)* ']' | '{' .*? '}' ;
tail  : '=' word end ;
head  : word ;
rest  : word ;
word  : WORD ;
token : NESTED | STRING | LINE | CHOICE ;

WORD   : [a-z] ;
NUMBER : [0-9] ;
NESTED : '(*' (NESTED | .)*? '*)' ;
STRING : '"' ('\\"' | .)*? '"' ;
LINE   : '//' .*? ('\n' | EOF) ;
CHOICE : '%' .?? '%' ;
SPACE  : ' ' -> skip ;
