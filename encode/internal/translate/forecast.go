package translate

// forecastTrust is the part of a forecast that is sure enough to refuse a model on.
// Constants, shared gates and grouped terms can make the formula far smaller.
const forecastTrust = 0.25

// forecast refuses a model that is far too large before any clause is made. It blames
// the constraint with which the total passes the limit.
func (t *Translation) forecast(absorbed []bool) {
	var clauses float64
	for i, c := range t.model.Constraints {
		if absorbed[i] {
			continue
		}
		t.spend(workPerItem)
		least := 1.0
		if f, ok := encoderOf(c).(forecaster); ok {
			least = f.leastClauses(t)
		}
		clauses += forecastTrust * least
		if clauses > float64(t.MaxClauses) {
			t.beginConstraint(i)
			t.refuse(clauses / forecastTrust)
		}
	}
	t.reserve(clauses)
}
