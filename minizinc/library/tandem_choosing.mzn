% Constraints that pick one of several terms.

% index, counted from first, is the first position of the least of xs or, with largest, of the greatest.
predicate tandem_arg_extremum(array[int] of var int: xs, int: first, var int: index, bool: largest);
predicate tandem_arg_extremum_reif(array[int] of var int: xs, int: first, var int: index, bool: largest, var bool: b);

predicate fzn_minimum_arg_int(array[int] of var int: xs, var int: idx) = tandem_arg_extremum(xs, min(index_set(xs)), idx, false);
predicate fzn_maximum_arg_int(array[int] of var int: xs, var int: idx) = tandem_arg_extremum(xs, min(index_set(xs)), idx, true);
predicate fzn_minimum_arg_bool(array[int] of var bool: xs, var int: idx) = tandem_arg_extremum(xs, min(index_set(xs)), idx, false);
predicate fzn_maximum_arg_bool(array[int] of var bool: xs, var int: idx) = tandem_arg_extremum(xs, min(index_set(xs)), idx, true);

% y is the x of the first c that holds. There are at most 16 of each.
predicate tandem_if_then_else(array[int] of var bool: c, array[int] of var int: x, var int: y);
predicate tandem_if_then_else_reif(array[int] of var bool: c, array[int] of var int: x, var int: y, var bool: b);

% A long chain is an element at the first true condition. The last one always is true.
predicate tandem_conditional(array[int] of var bool: c, array[int] of var int: x, var int: y) =
  if length(c) <= 16 then
    tandem_if_then_else(c, x, y)
  else
    let {
      var 1..length(c): taken;
      constraint tandem_arg_extremum(c, 1, taken, true);
    } in y = array1d(x)[taken]
  endif;

predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y) = tandem_conditional(c, x, y);
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x, var int: y) = tandem_conditional(c, x, y);
