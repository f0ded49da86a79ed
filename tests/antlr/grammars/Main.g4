/** Imports, and all that is for generated code alone. */
grammar Main;
options { superClass = a.b.Base; language = 'Java'; }
import Lists, Words;
@parser::members { String close = "}"; /* } */ char open = '{'; }

all[int depth] returns [int[] counts] throws A, B locals [String s = "]"]
options { k = 1; }
@init { count(); }
  : ({ready()}?<fail='no'> items+=list[new int[] {1}] { done(); })+ EOF
  ;
  catch [Exception e] { }
  finally { }

item : WORD | LOUD ;

LOUD  : 'up' {shout();} ;
SPACE : '_' -> skip ;
