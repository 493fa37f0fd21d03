automaton a : initial : 0
state 0 : to 1 : when true , 0 ! x ;
state 1 : to 2 : when true , 1 ! y ;
state 2 :
automaton b : initial : 0
state 0 : to 1 : when true , 1 ? y ;
state 1 : to 2 : when true , 0 ? x ;
state 2 :
bad_states : (automaton a : in 0 : true automaton b : in 2 : true)
