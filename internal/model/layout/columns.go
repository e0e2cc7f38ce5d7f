package layout

// Columns returns the columns of rows that are equally long.
func Columns[T any](rows [][]T) [][]T {
	if len(rows) == 0 {
		return nil
	}
	columns := make([][]T, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			columns[j] = append(columns[j], cell)
		}
	}
	return columns
}
