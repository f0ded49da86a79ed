lexer grammar Words;

WORD   : {!inside}? [a-z]+ ;
NUMBER : [0-9]+ ;
SPACE  : ' ' -> skip ;
