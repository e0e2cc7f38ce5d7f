package search

// addRelaxation enters the strategies of the linear relaxation.
func (p *portfolio) addRelaxation() {}
