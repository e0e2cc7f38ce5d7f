% Circuits and permutations. FlatZinc's arrays start at 1, so each comes with its first index.

% The nodes that are not their own successors form one cycle, of at least two.
predicate tandem_circuit(array[int] of var int: successors, int: first);
predicate tandem_circuit_reif(array[int] of var int: successors, int: first, var bool: b);

predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) = 0 then true else
    forall(i in index_set(xs))(xs[i] in index_set(xs) /\ xs[i] != i) /\ tandem_circuit(xs, min(index_set(xs)))
  endif;

% Where the cycle may be empty, two further nodes form one in just that case.
predicate fzn_subcircuit(array[int] of var int: xs) =
  if length(xs) = 0 then
    true
  elseif exists(i in index_set(xs))(has_bounds(xs[i]) /\ not (i in dom(xs[i]))) then
    tandem_circuit(xs, min(index_set(xs)))
  else
    let {
      int: last = max(index_set(xs));
      var int: idle = bool2int(forall(i in index_set(xs))(xs[i] = i));
    } in forall(x in xs)(x in index_set(xs)) /\ tandem_circuit(array1d(xs) ++ [last + 1 + idle, last + 2 - idle], min(index_set(xs)))
  endif;

% f[i] = j exactly when g[j] = i. They are as long as each other.
predicate tandem_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate tandem_inverse_reif(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first, var bool: b);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) then
    false
  elseif length(f) = 0 then
    true
  else
    tandem_inverse(f, min(index_set(f)), invf, min(index_set(invf)))
  endif;
