package record

import (
	"bytes"
	"math"
	"strconv"

	"github.com/coterie-graph/coterie/internal/graph"
)

// More reports whether anything is left of the record. The tab that Hadoop adds to a
// record without a value is nothing.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// Rest returns all unread fields, tabs included, to be passed on unparsed.
func (r *Reader) Rest() []byte {
	rest := r.rest
	r.rest = nil
	return rest
}

// Peek returns all unread fields, like Rest, but leaves them unread.
func (r *Reader) Peek() []byte { return r.rest }

// Text returns the next field. Past the last one, fields are empty.
func (r *Reader) Text() []byte {
	rest := r.rest
	// Most fields are short, and a plain loop starts faster than IndexByte.
	short := min(len(rest), 12)
	for i, c := range rest[:short] {
		if c == '\t' {
			r.rest = rest[i+1:]
			return rest[:i]
		}
	}
	if i := bytes.IndexByte(rest[short:], '\t'); i >= 0 {
		r.rest = rest[short+i+1:]
		return rest[:short+i]
	}
	r.rest = nil
	return rest
}

// Tag returns the next field, a single character that says what kind of record this is.
func (r *Reader) Tag() byte {
	field := r.Text()
	if len(field) != 1 {
		r.Failf("%.40q is not a one-character tag", field)
		return 0
	}
	return field[0]
}

// Int returns the next field as a whole number, written by Writer.Int or Writer.Key.
func (r *Reader) Int() int64 {
	if value, ok := r.shortNumber(); ok {
		return value
	}
	return r.whole(r.Text())
}

// Node returns the next field as the number of a node or community.
func (r *Reader) Node() int32 {
	if value, ok := r.shortNumber(); ok {
		return int32(value)
	}
	return r.node(r.Text())
}

// shortNumber reads the commonest kind of field, up to nine digits, in one pass.
func (r *Reader) shortNumber() (value int64, ok bool) {
	rest := r.rest
	value, n := digits(rest)
	if n == 0 || n > 9 || n < len(rest) && rest[n] != '\t' {
		return 0, false
	}
	r.rest = rest[min(n+1, len(rest)):]
	return value, true
}

// NodeBelow is Node for a number that will index a list of the given length. It reports
// whether the record is still sound.
func (r *Reader) NodeBelow(length int) (int32, bool) {
	n := r.Node()
	if int(n) >= length {
		r.Failf("%d is not below %d", n, length)
	}
	return n, r.err == nil
}

// Float returns the next field as a real number.
func (r *Reader) Float() float64 { return r.real(r.Text()) }

// Nodes appends the next field's list of node numbers to list.
func (r *Reader) Nodes(list []int32) []int32 { return r.NodesIn(r.Text(), list) }

// NodesIn is Nodes for a field that was read as Text.
func (r *Reader) NodesIn(field []byte, list []int32) []int32 {
	for len(field) > 0 {
		value, n := digits(field)
		if n == 0 || n > 10 || value > math.MaxInt32 || n < len(field) && field[n] != '|' {
			r.Failf("%.40q is not a list of node numbers", field)
			break
		}
		list = append(list, int32(value))
		field = field[min(n+1, len(field)):]
	}
	return list
}

// Ints appends the next field's list of whole numbers to list.
func (r *Reader) Ints(list []int64) []int64 {
	for field := r.Text(); len(field) > 0; {
		value, n := digits(field)
		if 0 < n && n <= safeDigits && n < len(field) && field[n] == '|' { // the commonest case, in one pass
			list, field = append(list, value), field[n+1:]
			continue
		}
		var item []byte
		item, field = cutItem(field)
		list = append(list, r.whole(item))
	}
	return list
}

// Floats appends the next field's list of real numbers to list.
func (r *Reader) Floats(list []float64) []float64 {
	for field := r.Text(); len(field) > 0; {
		var item []byte
		item, field = cutItem(field)
		list = append(list, r.real(item))
	}
	return list
}

// Links appends the next field's list of links to list. Each is "node" or "node:weight".
func (r *Reader) Links(list []graph.Link) []graph.Link {
	for field := r.Text(); len(field) > 0; {
		value, n := digits(field)
		if n == 0 || n > 10 || value > math.MaxInt32 || n < len(field) && field[n] != '|' && field[n] != ':' {
			r.Failf("%.40q is not a list of links", field)
			break
		}
		link := graph.Link{To: int32(value), Weight: 1}
		if n < len(field) && field[n] == ':' {
			var weight []byte
			weight, field = cutItem(field[n+1:])
			link.Weight = r.real(weight)
		} else {
			field = field[min(n+1, len(field)):]
		}
		list = append(list, link)
	}
	return list
}

// Items returns the length of a list field without parsing it.
func Items(field []byte) int {
	if len(field) == 0 {
		return 0
	}
	return bytes.Count(field, []byte{'|'}) + 1
}

func cutItem(list []byte) (item, rest []byte) {
	for i, c := range list {
		if c == '|' {
			return list[:i], list[i+1:]
		}
	}
	return list, nil
}

// digits returns the value and length of the run of digits that text begins with.
func digits(text []byte) (value int64, n int) {
	for ; n < len(text) && text[n]-'0' <= 9; n++ {
		value = 10*value + int64(text[n]-'0')
	}
	return value, n
}

// safeDigits is how many digits cannot overflow an int64.
const safeDigits = 18

func (r *Reader) whole(field []byte) int64 {
	text := field
	if len(text) > 1 && int(text[0]) == 'a'+len(text)-2 {
		text = text[1:]
	}
	if value, n := digits(text); n == len(text) && 0 < n && n <= safeDigits {
		return value
	}
	value, err := strconv.ParseInt(string(text), 10, 64)
	if err != nil {
		r.Failf("%.40q is not a whole number", field)
		return 0
	}
	return value
}

func (r *Reader) node(field []byte) int32 {
	value := r.whole(field)
	if value < 0 || value > math.MaxInt32 {
		r.Failf("%d is not a node's number", value)
		return 0
	}
	return int32(value)
}

func (r *Reader) real(field []byte) float64 {
	if value, n := digits(field); n == len(field) && 0 < n && n <= safeDigits {
		return float64(value)
	}
	value, err := strconv.ParseFloat(string(field), 64)
	if err != nil {
		r.Failf("%.40q is not a number", field)
		return 0
	}
	return value
}
