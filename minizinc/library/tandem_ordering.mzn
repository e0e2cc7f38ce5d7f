% Constraints that order lists and values, mostly to break symmetry.

% xs is lexicographically at most ys, which is as long. With strict, it is less.
predicate tandem_lex(array[int] of var int: xs, array[int] of var int: ys, bool: strict);
predicate tandem_lex_reif(array[int] of var int: xs, array[int] of var int: ys, bool: strict, var bool: b);

% Where one list starts with the other, the lengths decide.
predicate tandem_lex_of_any_lengths(array[int] of var int: xs, array[int] of var int: ys, bool: strict) =
  let {
    int: n = min(length(xs), length(ys));
    bool: tie_fails = if length(xs) = length(ys) then strict else length(xs) > length(ys) endif;
  } in if n = 0 then not tie_fails else tandem_lex([array1d(xs)[i] | i in 1..n], [array1d(ys)[i] | i in 1..n], tie_fails) endif;

predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) = tandem_lex_of_any_lengths(xs, ys, true);
predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) = tandem_lex_of_any_lengths(xs, ys, false);
predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) = tandem_lex_of_any_lengths(xs, ys, true);
predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) = tandem_lex_of_any_lengths(xs, ys, false);

% Each of values occurs only after the one before it has.
predicate tandem_precedence(array[int] of var int: xs, array[int] of int: values);
predicate tandem_precedence_reif(array[int] of var int: xs, array[int] of int: values, var bool: b);

predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) = tandem_precedence(xs, [before, after]);
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) = tandem_precedence(xs, order);

% A value above the length of xs cannot have all smaller ones before it.
predicate fzn_seq_precede_chain_int(array[int] of var int: xs) =
  let {
    int: top = max([0] ++ [if has_bounds(x) then min(ub(x), length(xs)) else length(xs) endif | x in xs]);
  } in forall(x in xs)(x <= top) /\ tandem_precedence(xs, [v | v in 1..top]);
