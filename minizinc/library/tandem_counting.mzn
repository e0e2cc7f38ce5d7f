% Constraints on how often values occur.

% No two of xs are equal, unless their value is in except.
predicate tandem_all_different(array[int] of var int: xs, set of int: except);
predicate tandem_all_different_reif(array[int] of var int: xs, set of int: except, var bool: b);

predicate fzn_all_different_int(array[int] of var int: xs) = tandem_all_different(xs, {});
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) = tandem_all_different(xs, except);
predicate fzn_alldifferent_except_0(array[int] of var int: vs) = tandem_all_different(vs, {0});

% value occurs n times.
predicate tandem_count(array[int] of var int: xs, var int: value, var int: n);
predicate tandem_count_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);

predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n) = tandem_count(xs, value, n);
% The standard library calls this one by its name.
predicate fzn_count_eq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b) =
  tandem_count_reif(xs, value, n, b);

% n different values occur.
predicate tandem_nvalue(array[int] of var int: xs, var int: n);
predicate tandem_nvalue_reif(array[int] of var int: xs, var int: n, var bool: b);

predicate fzn_nvalue(var int: n, array[int] of var int: xs) = tandem_nvalue(xs, n);

% cover[i] occurs count[i] times.
predicate tandem_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count);
predicate tandem_cardinality_reif(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count, var bool: b);

% The standard bounds the total too, which says more only if cover repeats a value.
predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count) =
  tandem_cardinality(xs, cover, count) /\
  if card({v | v in cover}) < length(cover) then sum(count) <= length(xs) else true endif;

% cover[i] occurs from fewest[i] to most[i] times.
predicate tandem_cardinality_within(array[int] of var int: xs, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most);
predicate tandem_cardinality_within_reif(array[int] of var int: xs, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most,
                                         var bool: b);

predicate fzn_global_cardinality_low_up(array[int] of var int: xs, array[int] of int: cover,
                                        array[int] of int: lower_bound, array[int] of int: upper_bound) =
  tandem_cardinality_within(xs, cover, lower_bound, upper_bound);
