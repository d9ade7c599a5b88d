package pagerank

import (
	"strconv"
	"strings"
)

// Remembered is how many rounds a Mix draws on. More would save hardly any, and lengthen every record.
const Remembered = 10

// Mix says how far to go from the newest round toward each of those before it. A Walk that
// starts its rounds from such mixtures needs far fewer.
type Mix []float64

// Of mixes a node's newest rank with its earlier ones, of which there must be enough.
func (m Mix) Of(newest int64, earlier []int64) int64 {
	var step float64
	for i, weight := range m {
		step += float64(weight * float64(earlier[i]-newest))
	}
	return newest + int64(step)
}

// Join returns the weights as Set takes them.
func (m Mix) Join() string {
	weights := make([]string, len(m))
	for i, weight := range m {
		weights[i] = strconv.FormatFloat(weight, 'g', -1, 64)
	}
	return strings.Join(weights, ",")
}

// Set appends weights that are joined by commas.
func (m *Mix) Set(list string) error {
	for _, text := range strings.FieldsFunc(list, func(c rune) bool { return c == ',' }) {
		weight, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return err
		}
		*m = append(*m, weight)
	}
	return nil
}
