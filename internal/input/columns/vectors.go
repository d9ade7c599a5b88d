package columns

import (
	"errors"

	"github.com/coterie-graph/coterie/internal/input/table"
)

// Vectors says where a table has its keys and their numbers.
type Vectors struct {
	Key     int
	Numbers []int // or one column of lists of them
	Style   ListStyle
}

// Vectors decides the roles in a table of vectors.
func (s *Sample) Vectors() (Vectors, error) {
	isList := func(c int) bool {
		p := s.profile(c)
		return p.kind == table.List || !p.empty() && all(p.cells[:min(len(p.cells), 5)], IsPrinted)
	}
	v := Vectors{Style: ListStyle{Printed: true}}
	if words := s.columnsWhere(func(c int) bool { return !s.profile(c).numeric() && !s.profile(c).empty() && !isList(c) }); len(words) > 0 {
		v.Key = words[0]
	}
	v.Numbers = s.columnsWhere(func(c int) bool { return c != v.Key && isList(c) })
	if len(v.Numbers) == 0 {
		v.Numbers = s.columnsWhere(func(c int) bool { return c != v.Key && s.profile(c).numeric() && !s.isRowNumber(c) })
	}
	if len(v.Numbers) == 0 {
		return v, errors.New("it has no columns of numbers; give each row as a key and then its vector")
	}
	return v, nil
}
