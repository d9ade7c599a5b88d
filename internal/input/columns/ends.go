package columns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/input/table"
)

// The two ends of an edge draw on one set of ids. But a sample of a large or a bipartite
// graph may not show it, and ratings or counts can overlap ids by chance. So the usual
// headings, or else the first two columns, stand until the values speak against them.

// clearOverlap is the overlap of two columns that chance does not explain.
const clearOverlap = 0.3

// loops returns the share of rows in which two columns are equal.
func (s *Sample) loops(p pair) float64 {
	equal := count(s.Rows, func(row []string) bool {
		return table.At(row, p.from) != "" && table.At(row, p.from) == table.At(row, p.to)
	})
	return float64(equal) / float64(max(1, len(s.Rows)))
}

// meets reports whether two columns share some ids, without one being a copy of the other.
func (s *Sample) meets(p pair) bool { return s.overlap(p.from, p.to) > 0 && s.loops(p) <= 0.5 }

// links is meets, with more asked of numbers: two ratings overlap too, but are often equal.
func (s *Sample) links(p pair) bool {
	if !s.profile(p.from).numeric() {
		return s.meets(p) && s.loops(p) < 0.2
	}
	return s.overlap(p.from, p.to) >= clearOverlap && s.loops(p) < 0.03 && len(s.profile(p.to).distinct) > 3
}

// isSimple reports whether few rows repeat a pair, as they would if one column were a weight.
func (s *Sample) isSimple(p pair) bool {
	seen := map[[2]string]bool{}
	for _, row := range s.Rows {
		seen[[2]string{table.At(row, p.from), table.At(row, p.to)}] = true
	}
	return len(seen)*10 >= len(s.Rows)*9
}

// isPeriod reports whether two columns are times, as "from" and "to" often are.
func (s *Sample) isPeriod(p pair) bool {
	from, to := s.profile(p.from), s.profile(p.to)
	ordered := all(s.Rows, func(row []string) bool {
		return table.At(row, p.from) <= table.At(row, p.to) || table.At(row, p.to) == ""
	})
	return from.dated() || to.dated() || ordered && (from.matches(year) && to.matches(year) || from.timed() && to.timed() && !s.meets(p))
}

func (s *Sample) bond(p pair) bond {
	return bondOf(wordsOf(table.At(s.Header, p.from)), wordsOf(table.At(s.Header, p.to)))
}

// isCategories reports whether two columns hold a few values each, and are no edges between them.
func (s *Sample) isCategories(p pair) bool {
	return s.profile(p.from).fewValues() && s.profile(p.to).fewValues() && (!s.meets(p) || s.loops(p) >= 0.2)
}

// endsByHeading weighs the usual headings against any others that the table has.
func (s *Sample) endsByHeading(usual pair) (pair, error) {
	if s.bond(usual) != unrelated && !s.isPeriod(usual) && !s.isCategories(usual) {
		return usual, nil
	}
	merit := func(p pair) int {
		switch bonded := min(1, int(s.bond(p))); {
		case s.isPeriod(p) || s.isCategories(p):
			return 0
		case s.meets(p):
			return 3 + bonded
		default:
			return 1 + bonded
		}
	}
	best := usual
	for _, p := range slices.Concat(bonded(s.Header, opposed), bonded(s.Header, twinned)) {
		named := s.bond(p) == opposed || sourceHeadings.has(s.Header[p.from]) && targetHeadings.has(s.Header[p.to])
		if named && merit(p) > merit(best) {
			best = p
		}
	}
	if merit(best) > 1 {
		return best, nil
	}
	// "author,mentioned,from,to", or "author,friend,source"
	rivals := filter(s.pairsAmong(filter(s.filled(), s.couldBeEnd)), func(p pair) bool { return p != best && s.links(p) && !s.isPeriod(p) })
	switch {
	case len(rivals) == 0:
		return best, nil
	case len(rivals) == 1 && (!s.meets(best) || s.profile(best.from).dated()):
		return rivals[0], nil
	}
	return best, s.ambiguous(append(rivals, best)...)
}

// filled returns the columns that have values and, if there is a header, headings.
func (s *Sample) filled() []int {
	return s.columnsWhere(func(c int) bool {
		return c < maxCandidates && (s.Header == nil || table.At(s.Header, c) != "") &&
			slices.ContainsFunc(s.Rows, func(row []string) bool { return table.At(row, c) != "" })
	})
}

// couldBeEnd is false of row numbers, times, measurements and arrows.
func (s *Sample) couldBeEnd(c int) bool {
	p := s.profile(c)
	arrow := len(p.distinct) == 1 && plainHeading(p.cells[0]) == ""
	return !s.isRowNumber(c) && !p.dated() && !p.fractional() && !arrow && p.kind != table.Boolean && plainHeading(p.heading) != "weight"
}

// pairsAmong returns the pairs of columns of which both hold numbers, or neither.
func (s *Sample) pairsAmong(columns []int) (pairs []pair) {
	for i, from := range columns {
		for _, to := range columns[i+1:] {
			if s.profile(from).numeric() == s.profile(to).numeric() {
				pairs = append(pairs, pair{from, to})
			}
		}
	}
	return pairs
}

// endsByValues chooses where the table lacks the usual headings.
func (s *Sample) endsByValues() (pair, error) {
	filled := s.filled()
	switch len(filled) {
	case 0:
		return pair{0, 1}, nil
	case 1:
		return pair{filled[0], filled[0] + 1}, nil
	}
	first, fit := pair{filled[0], filled[1]}, filter(filled, s.couldBeEnd)
	// Dates or fractions that meet each other are ids after all.
	if len(fit) < 2 || !s.couldBeEnd(first.from) && !s.couldBeEnd(first.to) && s.meets(first) && !s.meets(pair{fit[0], fit[1]}) {
		return first, nil
	}
	first = pair{fit[0], fit[1]}
	if named := filter(bonded(s.Header, opposed), func(p pair) bool {
		return slices.Contains(fit, p.from) && slices.Contains(fit, p.to) && !s.isPeriod(p) && !s.isCategories(p)
	}); len(named) > 0 && (!s.meets(first) || s.profile(first.from).unique() || named[0] == pair{first.to, first.from}) {
		return named[0], nil
	}
	if len(fit) == 2 || s.bond(first) != unrelated {
		return first, nil
	}
	if s.profile(first.from).unique() && len(s.profile(first.from).cells) > 2 || s.profile(first.from).timed() {
		if next, isKey, err := s.afterKey(first, pair{fit[1], fit[2]}); isKey || err != nil {
			return next, err
		}
	}
	if s.meets(first) {
		return first, nil
	}
	return s.rivalOf(first, fit)
}

// afterKey tells whether the first column names or dates the rows, so that the next two are the ends.
func (s *Sample) afterKey(first, next pair) (ends pair, isKey bool, err error) {
	key, from, to := s.profile(first.from), s.profile(next.from), s.profile(next.to)
	kept, gained := s.overlap(first.from, first.to), s.overlap(next.from, next.to)
	headed := keyHeadings.has(key.heading) || strings.HasSuffix(plainHeading(key.heading), "id") && key.counter()
	switch {
	case from.numeric() != to.numeric() || weightHeadings.has(to.heading) || to.timed() && !from.timed():
		return first, false, nil
	case s.bond(next) != unrelated, key.numeric() && !from.numeric():
		return next, true, nil
	case !from.numeric() || headed:
		if gained > kept && s.meets(next) || kept == 0 && headed && !to.fewValues() {
			return next, true, nil
		}
	case s.links(next) && len(s.Rows) >= 8 && (kept == 0 || gained > kept && s.isSimple(next)):
		return next, true, nil
	}
	// A row number above a large graph, or a tree whose weights are all different?
	const manyRows = 50
	numbers := key.counter() && kept < 0.8 || key.timed() && !from.timed() && slices.IsSorted(key.cells)
	if numbers && from.numeric() && len(s.Rows) >= manyRows && !to.fewValues() {
		return first, false, s.ambiguous(next, first)
	}
	return first, false, nil
}

// rivalOf looks further when the first two columns share no id.
func (s *Sample) rivalOf(first pair, fit []int) (pair, error) {
	rivals := filter(s.pairsAmong(fit), func(p pair) bool {
		return s.links(p) && !s.isPeriod(p) && !weightHeadings.has(table.At(s.Header, p.to)) && !valueHeadings.has(table.At(s.Header, p.to))
	})
	if named := filter(rivals, func(p pair) bool { return s.bond(p) != unrelated }); len(named) == 1 {
		return named[0], nil
	}
	// One word all the way down, between two columns of one sort, is a relation: "1 knows 2".
	between, around := s.profile(first.to), pair{first.from, fit[2]}
	relation := len(between.distinct) == 1 && len(between.cells) > 2 && !between.numeric() && s.profile(around.from).numeric() == s.profile(around.to).numeric()
	switch {
	case len(rivals) == 0 && relation && (s.profile(around.from).numeric() || !s.profile(around.to).fewValues()):
		return around, nil
	case len(rivals) == 0:
		return first, nil
	case len(rivals) > 1:
		return first, s.ambiguous(rivals...)
	case !s.profile(rivals[0].from).numeric(), relation, !s.profile(first.from).numeric():
		return rivals[0], nil
	case between.numeric() && rivals[0] == around:
		return first, nil // a user, an item and a count
	}
	return first, s.ambiguous(rivals[0], first)
}

// ambiguous shows the first edges of each reading.
func (s *Sample) ambiguous(readings ...pair) error {
	var lines string
	for _, p := range readings[:min(len(readings), 4)] {
		var edges []string
		for _, row := range s.Rows[:min(len(s.Rows), 2)] {
			edges = append(edges, table.Show(table.At(row, p.from))+" - "+table.Show(table.At(row, p.to)))
		}
		lines += fmt.Sprintf("\n  `Columns=%s,%s` gives %s", s.typed(p.from), s.typed(p.to), strings.Join(edges, ", "))
	}
	return fmt.Errorf("more than one pair of columns could be the ends of the edges; choose one, and name any weights with `Weights`:%s", lines)
}
