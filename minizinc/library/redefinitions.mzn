% Tandem has no set variables, so the standard library turns them into Booleans.
include "nosets.mzn";
