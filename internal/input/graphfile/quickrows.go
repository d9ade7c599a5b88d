package graphfile

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/coterie-graph/coterie/internal/input/table"

	"github.com/coterie-graph/coterie/internal/input/textfile"
)

// Most large files are rows of two plain numbers and perhaps a weight. This file reads
// those without cutting them into cells, and leaves every other row to edgeParser.line.

func (p *edgeParser) allowsQuickRows() bool {
	return p.From == 0 && p.To == 1 && !p.bipartite && !p.cutter.arrows && !p.Lists && (p.direction != undirected || !p.in.options.Directed) &&
		(p.header == nil || !table.IsInteger(p.header[0])) && !slices.ContainsFunc(p.Missing, table.IsInteger[string])
}

// quickMargin is enough for two numbers of ten digits, read eight bytes at a time.
const quickMargin = 32

// quickRows reads the plain rows that text begins with, and returns the rest.
func (p *edgeParser) quickRows(text []byte) (rest []byte, err error) {
	in, separator, other := p.in, p.cutter.separator, p.cutter.separator
	if separator == ' ' || separator == '\t' && p.cutter.looseNumbers {
		separator, other = ' ', '\t'
	}
	rows, weighted := 0, 0
	for len(text) >= quickMargin && err == nil {
		from, gap := leadingNumber(text)
		if gap == 0 || text[gap] != separator && text[gap] != other {
			break
		}
		to, length := leadingNumber(text[gap+1:])
		idsEnd := gap + 1 + length
		if length == 0 || from == to {
			break
		}
		weight, end := 1.0, idsEnd
		if text[end] != '\n' {
			if p.Weight != 2 || text[end] != separator && text[end] != other {
				break
			}
			weight, length = leadingWeight(text[end+1:])
			if length == 0 {
				break
			}
			end += 1 + length
			weighted++
		}
		if in.shard != nil {
			in.shard.addEdge(from, to, weight)
		} else {
			err = in.sink.Edge(text[:gap], text[gap+1:idsEnd], weight)
		}
		text = text[end+1:]
		rows++
	}
	in.countQuick(rows, weighted, p.direction)
	return text, err
}

// leadingNumber reads the id that text begins with, if plainNumber would accept it, and
// otherwise returns length 0. It looks at up to eleven bytes.
func leadingNumber(text []byte) (number int32, length int) {
	// Eight digits at once, with no branch on their count: each byte becomes its digit,
	// the bytes from the first non-digit on are shifted out, and neighbours are combined
	// in three multiplications.
	digits := binary.LittleEndian.Uint64(text) ^ 0x3030303030303030
	length = bits.TrailingZeros64((digits+0x7676767676767676|digits)&0x8080808080808080) / 8
	if length == 0 || length > 1 && text[0] == '0' {
		return 0, 0
	}
	digits <<= uint(64-8*length) & 63
	digits = (digits * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	digits = (digits * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	digits = digits * (10000<<32 + 1) >> 32
	if length == 8 {
		for ; length < 11 && isDigit(text[length]); length++ {
			digits = digits*10 + uint64(text[length]-'0')
		}
		if digits > maxNodes {
			return 0, 0
		}
	}
	return int32(digits), length
}

// leadingWeight reads a weight such as 3 or 0.25 that is above zero and ends its line, and
// otherwise returns length 0.
func leadingWeight(text []byte) (weight float64, length int) {
	// Up to 15 digits and their power of ten are exact, so one division rounds correctly.
	digits, scale, point := 0, 1.0, false
	for i, b := range text[:min(len(text), 16)] {
		switch {
		case isDigit(b):
			digits = digits*10 + int(b-'0')
			if point {
				scale *= 10
			}
		case b == '.' && !point:
			point = true
		case b == '\n' && digits > 0:
			return float64(digits) / scale, i
		default:
			return 0, 0
		}
	}
	line := textfile.FirstLine(text)
	if weight, ok := table.ParseNumber(line); ok && weight > 0 && weight <= maxWeight && point {
		return weight, len(line)
	}
	return 0, 0
}

// plainNumber returns the value of an id that is a number below 2³¹ in its shortest form.
// Such ids need no table, and their order is that of their values.
func plainNumber(id []byte) (int32, bool) {
	if len(id) > 10 || len(id) > 1 && id[0] == '0' {
		return 0, false
	}
	number, ok := parseCount(id)
	return int32(number), ok && number <= maxNodes
}
