% Bins. In the last two predicates they count from 0, and other bins are free.

predicate tandem_bin_packing(array[int] of var int: bin, array[int] of int: weight, int: capacity);
predicate tandem_bin_packing_reif(array[int] of var int: bin, array[int] of int: weight, int: capacity, var bool: b);

predicate tandem_bin_packing_capa(array[int] of var int: bin, array[int] of int: weight, array[int] of int: capacity);
predicate tandem_bin_packing_capa_reif(array[int] of var int: bin, array[int] of int: weight, array[int] of int: capacity, var bool: b);

predicate tandem_bin_packing_load(array[int] of var int: bin, array[int] of int: weight, array[int] of var int: load);
predicate tandem_bin_packing_load_reif(array[int] of var int: bin, array[int] of int: weight, array[int] of var int: load, var bool: b);

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) = tandem_bin_packing(bin, weight, capacity);

% Bins that count from 1 get an empty bin 0, so that the items stay plain variables.
predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  forall(b in bin)(b in index_set(capacity)) /\
  if length(capacity) = 0 then
    true
  elseif min(index_set(capacity)) = 1 then
    tandem_bin_packing_capa(bin, weight, [0] ++ capacity)
  else
    tandem_bin_packing_capa([b - min(index_set(capacity)) | b in bin], weight, capacity)
  endif;

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  forall(b in bin)(b in index_set(load)) /\
  if length(load) = 0 then
    true
  elseif min(index_set(load)) = 1 then
    tandem_bin_packing_load(bin, weight, [0] ++ load)
  else
    tandem_bin_packing_load([b - min(index_set(load)) | b in bin], weight, load)
  endif;
