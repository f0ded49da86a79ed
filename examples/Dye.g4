// A dyer's script: amounts, and what is done with them.
grammar Dye;
options { caseInsensitive = true; }

script : step* EOF ;

step : 'let' target=NAME '=' value=amount ';'              # Let
     | 'mix' parts+=amount (',' parts+=amount)* ';'        # Mix
     ;

amount : left=amount '*' right=amount                      # Product
       | left=amount '+' right=amount                      # Sum
       | '(' inner=amount ')'                              # Group
       | NUMBER                                            # Grams
       | NAME                                              # Named
       ;

NAME    : [a-z]+ ;
NUMBER  : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
SPACE   : [ \t\r\n]+ -> skip ;
