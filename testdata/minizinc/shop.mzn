% Four jobs share one machine, and the third is released late.
include "disjunctive.mzn";

array[1..4] of int: duration = [3, 2, 4, 1];
array[1..4] of var 0..20: start;
var int: makespan;

constraint start[3] >= 7;
constraint disjunctive(start, duration);
constraint forall(j in 1..4)(start[j] + duration[j] <= makespan);

solve minimize makespan;
