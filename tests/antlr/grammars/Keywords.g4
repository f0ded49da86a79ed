grammar Keywords;
options { caseInsensitive = true; }

all     : (keyword | name | exact | shadowed | letter | other)* EOF ;
keyword : 'dye' | 'VAT' | 'été' ;
name    : NAME ;
exact   : EXACT ;
shadowed : SHADOWED ;
letter  : MIXED | NOT_X ;
other   : '+' | MINUS ;
unused  : 'reserved' '*' ;

VAT      : 'VAT' ;
MINUS    : '-' ;
// Only a rule that is just the literal stands for it.
SHADOWED : ('+') ;
EXACT options { caseInsensitive = false; } : '$' [a-c] ANY_CASE ;
NAME     : [a-z]+ ;
MIXED    : '#' [Y-b] ;
NOT_X    : '!' ~'x' ;
SPACE    : ' ' -> channel(HIDDEN) ;
fragment ANY_CASE : 'q'..'s' ;
