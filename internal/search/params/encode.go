package params

// AscentTurn steers how the engine sat optimises.
var AscentTurn = newInt("encode.ascent-turn", 40_000_000, 0, 1<<40, "work in the first turns of the search from an objective's least value upwards; 0 is off")
