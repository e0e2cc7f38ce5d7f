% Tables and automata.

% xs is one of the tuples, which lie one after another.
predicate tandem_table(array[int] of var int: xs, array[int] of int: tuples);
predicate tandem_table_reif(array[int] of var int: xs, array[int] of int: tuples, var bool: b);

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  if length(xs) = 0 then true else tandem_table(xs, array1d(tuples)) endif;
predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  if length(xs) = 0 then true else tandem_table(xs, [bool2int(t) | t in tuples]) endif;

% successors has a row for each state from 1 on, and a column for each of letters. State 0 rejects.
predicate tandem_regular(array[int] of var int: xs, array[int] of int: letters, array[int] of int: successors, int: start, set of int: final);
predicate tandem_regular_reif(array[int] of var int: xs, array[int] of int: letters, array[int] of int: successors, int: start, set of int: final,
                              var bool: b);

predicate fzn_regular_set(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  tandem_regular(xs, [s | s in S], array1d(d), q0, F);
predicate fzn_regular(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(xs, Q, S, d, q0, F);
predicate fzn_regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(xs, Q, 1..S, d, q0, F);

% The states are 0..last. Arc i leads from from[i] to to[i] on any of letters[i].
predicate tandem_automaton(array[int] of var int: xs, int: last, array[int] of int: from, array[int] of set of int: letters, array[int] of int: to,
                           int: start, set of int: final);
predicate tandem_automaton_reif(array[int] of var int: xs, int: last, array[int] of int: from, array[int] of set of int: letters, array[int] of int: to,
                                int: start, set of int: final, var bool: b);

predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F) =
  tandem_automaton(xs, Q,
                   [q | q in 1..Q, s in 1..S, r in d[q, s]], [{s} | q in 1..Q, s in 1..S, r in d[q, s]], [r | q in 1..Q, s in 1..S, r in d[q, s]],
                   q0, F);

predicate fzn_mdd(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
                  array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  tandem_automaton(xs, N, from, label, to, 1, {0});
predicate fzn_mdd_nondet(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
                         array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  tandem_automaton(xs, N, from, label, to, 1, {0});
