grammar Operators;

all : e EOF ;

e : e '!'                                # Factorial
  | e '[' e ']'                          # Index
  | <assoc=right> e '^' e                # Power
  | number                               # Literal
  | '-' operand=e                        # Negation
  | left=e op=('*' | '/') right=e        # Product
  | e op=('+' | '-') e                   # Sum
  | e '%' sign?                          # Percent
  | e '%' e                              # Remainder
  | e 'is' 'not' e                       # Differs
  | e 'is' e                             # Same
  | e 'between' e 'and' e                # Between
  | 'not' e                              # Not
  | e 'and' e                            # And
  | e ('@' e)                            # Grouped
  | e ('<' e | '>' e)                    # Factored
  | ('~' e | '#')                        # Either
  | lambda                               # Function
  | e '&' '&'<assoc=right> e             # Old
  | <assoc=right> e '?' e ':' e          # Choice
  | e ';'                                # Done
  | '(' e ')'                            # Brackets
  | NAME                                 # Name
  ;

lambda : NAME '=>' e ;
number : '-'? NUMBER ;
sign   : '-' ;

NAME   : [a-z] ;
NUMBER : [0-9] ;
SPACE  : ' ' -> skip ;
