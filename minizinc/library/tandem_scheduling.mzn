% Tasks and boxes. An absent task has the height 0 or the length 0.

predicate tandem_cumulative(array[int] of var int: start, array[int] of var int: duration, array[int] of var int: height, var int: capacity);
predicate tandem_cumulative_reif(array[int] of var int: start, array[int] of var int: duration, array[int] of var int: height, var int: capacity,
                                 var bool: b);

predicate fzn_cumulative(array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity) =
  tandem_cumulative(start, duration, resource, capacity);

predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity) =
  tandem_cumulative([deopt(s) | s in start], duration, [bool2int(occurs(start[i])) * resource[i] | i in index_set(start)], capacity);

% Each two boxes lie apart in some dimension. The arrays hold one box after another.
% Without strict, a box with a side of 0 may lie anywhere.
predicate tandem_no_overlap(array[int] of var int: origin, array[int] of var int: size, int: dimensions, bool: strict);
predicate tandem_no_overlap_reif(array[int] of var int: origin, array[int] of var int: size, int: dimensions, bool: strict, var bool: b);

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\ tandem_no_overlap(start, duration, 1, false);

predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\ tandem_no_overlap(start, duration, 1, true);

predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\
  tandem_no_overlap([deopt(s) | s in start], [bool2int(occurs(start[i])) * duration[i] | i in index_set(start)], 1, false);

% A present task of length 0 must also keep out of the others.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  fzn_disjunctive_opt(start, duration) /\
  forall(i in index_set(start) where not has_bounds(duration[i]) \/ lb(duration[i]) <= 0, j in index_set(start) where j != i)(
    occurs(start[i]) /\ occurs(start[j]) /\ duration[i] = 0 ->
      deopt(start[i]) <= deopt(start[j]) \/ deopt(start[j]) + duration[j] <= deopt(start[i]));

% One task spans itself, so this needs neither the minimum nor the maximum of the standard decomposition.
predicate fzn_alternative(var opt int: span_start, var int: span_duration, array[int] of var opt int: start, array[int] of var int: duration) =
  sum(s in start)(occurs(s)) = occurs(span_start) /\ (absent(span_start) -> span_duration = 0) /\
  forall(i in index_set(start))(occurs(start[i]) -> deopt(start[i]) = deopt(span_start) /\ duration[i] = span_duration);

function array[int] of var int: tandem_pairs(array[int] of var int: first, array[int] of var int: second) =
  [if side = 1 then first[i] else second[i] endif | i in index_set(first), side in 1..2];

predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy) =
  tandem_no_overlap(tandem_pairs(x, y), tandem_pairs(dx, dy), 2, true);

predicate fzn_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy) =
  tandem_no_overlap(tandem_pairs(x, y), tandem_pairs(dx, dy), 2, false);

predicate tandem_boxes(array[int, int] of var int: origin, array[int, int] of var int: size, bool: strict) =
  if length(origin) = 0 then
    card(index_set_1of2(origin)) <= 1
  else
    tandem_no_overlap(array1d(origin), array1d(size), card(index_set_2of2(origin)), strict)
  endif;

predicate fzn_diffn_k(array[int, int] of var int: box_posn, array[int, int] of var int: box_size) = tandem_boxes(box_posn, box_size, true);
predicate fzn_diffn_nonstrict_k(array[int, int] of var int: box_posn, array[int, int] of var int: box_size) =
  tandem_boxes(box_posn, box_size, false);
