parser grammar TemplateParser;
options { tokenVocab = TemplateLexer; }

text   : TEXT ;
all    : (text | hole | raw | POP)* EOF ;
hole   : OPEN (name | string | hole | text POP)* '}}' ;
name   : NAME ;
string : STRING ;
raw    : VERBATIM ;
