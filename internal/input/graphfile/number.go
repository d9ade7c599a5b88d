package graphfile

import (
	"bytes"
	"math"
	"regexp"

	"github.com/coterie-graph/coterie/internal/input/table"
)

const decimalComma remark = "the comma in the weight %s was read as a decimal point; if it marks thousands, save the file without such marks"

const ignoreWeights = "ignore the weights with `Weights=none`"

var groupedNumber = regexp.MustCompile(`^\d{1,3}([.,'\pZ]\d{3})+([.,]\d+)?$`)

// weight returns text as the weight of an edge.
func (in *intake) weight(text []byte) (float64, error) {
	weight, ok := table.ParseNumber(text)
	switch {
	case !ok && groupedNumber.Match(text):
		return 0, badf("the weight %s has marks between its thousands", show(text)).or("save the file without them")
	case !ok:
		return 0, badf("the weight %s is not a plain number", show(text)).or(ignoreWeights)
	case math.IsNaN(weight) || math.IsInf(weight, 0):
		return 0, badf("the weight %s is not a finite number", show(text)).or(ignoreWeights)
	case weight < 0 && in.signed != "":
		in.negatives++
		in.remark(in.signed, text)
		return 1, nil
	case weight < 0:
		return 0, badf("the weight %s is negative", show(text)).or(ignoreWeights)
	case weight > maxWeight:
		return 0, badf("the weight %s is above the limit of %g", show(text), maxWeight).or(ignoreWeights)
	case bytes.IndexByte(text, ',') >= 0:
		in.remark(decimalComma, text)
	}
	return weight, nil
}

// allowSigned lets Options.Describe take effect.
func (in *intake) allowSigned() {
	if in.options.Describe {
		in.signed = "the weight %s is negative, so the weights were left out; other commands refuse this file without `Weights=none` or `SkipBadLines`"
	}
}

func isDigit(b byte) bool { return b-'0' < 10 }

// parseCount reads a whole number without a sign, of at most 18 digits.
func parseCount[T string | []byte](text T) (count int, ok bool) {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		count = count*10 + int(text[i]-'0')
	}
	return count, len(text) > 0 && len(text) <= 18
}

// parseCounts reads the numbers of a header; it returns nil if one is anything else.
func parseCounts[T string | []byte](texts []T) (counts []int) {
	for _, text := range texts {
		count, ok := parseCount(text)
		if !ok {
			return nil
		}
		counts = append(counts, count)
	}
	return counts
}

// parseIndex reads the number of a node in a format that counts them from 1.
func parseIndex(text []byte, nodes int) (int, error) {
	index, ok := parseCount(text)
	if !ok || index < 1 || index > nodes {
		return 0, badf("%s is not a number from 1 to %d, as the header declares", show(text), nodes)
	}
	return index, nil
}

// checkDeclared refuses at once a number of nodes that no graph can have.
func (in *intake) checkDeclared(nodes int) error {
	if nodes > maxNodes {
		return in.fail("the header declares %d nodes, above the limit of %d; correct the header", nodes, maxNodes)
	}
	return nil
}
