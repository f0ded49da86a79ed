parser grammar Lists;

list[int[] a] : '(' ( options { greedy = true; } : item | list[a])* ')' ;
item : NUMBER ;
